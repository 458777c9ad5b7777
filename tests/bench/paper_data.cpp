// Prints the numbers behind the figures of docs/paper.md, for docs/figures/plot.py.
#include <cmplx_roots_sg.h>

#include <cstdio>

#include "support/error_laws.hpp"

namespace {

using namespace support;

// |p(z)| over the simplified Adams criterion.
double over_criterion(const Poly& poly, const Complex& z) {
  Complex value;
  double sum = 0;
  eval_poly(&value, &z, poly.data(), degree_of(poly), &sum);
  return std::abs(value) / (2e-15 * sum);
}

int derivatives(cmplx_t* values, const cmplx_t* z, int order, void* context) {
  Poly rest = *static_cast<const Poly*>(context);
  for (int k = 0; k <= order; ++k)
    divide_poly_1(rest.data(), &values[k], z, rest.data(), degree_of(rest) - k);
  return 0;
}

// Figure 1: Newton's method, one step at a time, from near a root of each lens quintic.
void print_stopping_criterion() {
  Random random(1);
  const Poly polys = yardstick::lens_cold(20000, 1);
  for (auto first = polys.begin(); first != polys.end(); first += 6) {
    Poly poly(first, first + 6);
    Roots roots(5);
    cmplx_roots_gen(roots.data(), poly.data(), 5, true, false);
    const Complex start = roots[random.bits() % 5] * (1.0 + random.of_size(1e-4, 1e-1));
    Complex z = start, ours = start;
    int iter = 0;
    bool success = false;
    const auto after = [&](int steps) {
      for (; steps > 0; --steps) cmplx_find_root(&z, &iter, derivatives, &poly, 1, 0, 1);
      return over_criterion(poly, z);
    };
    for (int step = 0; step < 100 && after(1) > 1;) ++step;
    const double met = after(0), one_more = after(1), ten_more = after(9);
    cmplx_newton_spec(poly.data(), 5, &ours, &iter, &success);
    std::printf("criterion %.3e %.3e %.3e %.3e\n", met, one_more, ten_more,
                over_criterion(poly, ours));
  }
}

void print_errors(const char* name, Route route, int close, double distance) {
  for (int step = -28; step <= -2; ++step) {
    const double c = std::pow(10.0, 0.5 * step);
    std::printf("%s %d %g %g %.3e\n", name, close, distance, c,
                median_error(route, close, c, distance, 201));
  }
}

}  // namespace

int main() {
  print_stopping_criterion();
  for (const int close : {2, 3}) {
    print_errors("divided", Route::divided, close, 0);
    print_errors("solve", Route::solve, close, 1);
    for (const double distance : {1.0, 1e-2, 1e-4, 1e-6}) {
      print_errors("undivided", Route::undivided, close, distance);
      print_errors("accurate", Route::accurate, close, distance);
    }
  }
}
