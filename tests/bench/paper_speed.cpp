// Measures the two speed-ups that the paper claims, and checks every result that it times.
#include <cmplx_roots_sg.h>

#include <cstdio>

#include "bench/checked_workload.hpp"
#include "support/families.hpp"

namespace {

using namespace support;

// Section 2.2.3: one search from the origin, by the dynamic method and by Laguerre's alone.
size_t time_dynamic_method(const bench::Workload& w) {
  Roots roots[2] = {Roots(w.count()), Roots(w.count())};
  const auto search = [&](bool dynamic) {
    for (size_t i = 0; i < w.count(); ++i) {
      Complex& root = roots[dynamic ? 1 : 0][i] = 0;
      int iter = 0;
      bool success = false;
      if (dynamic) cmplx_laguerre2newton(w.poly(i), w.degree, &root, &iter, &success, 2);
      if (!success) cmplx_laguerre(w.poly(i), w.degree, &root, &iter, &success);
    }
  };
  const auto seconds = yardstick::best_seconds({[&] { search(false); }, [&] { search(true); }});
  std::printf("| dynamic method over Laguerre's, %s | 1.3 | %.2f |\n", w.name,
              seconds[0] / seconds[1]);
  size_t wrong = 0;
  for (size_t i = 0; i < w.count(); ++i)
    for (const Residual& residual :
         residuals({w.poly(i), w.poly(i + 1)}, {roots[0][i], roots[1][i]}))
      wrong += residual.backward_error <= 8 * w.degree * u ? 0 : 1;
  return wrong;
}

// Section 4.4: thirteen quintics from nothing, or twelve of them polished from the first.
size_t time_hexadecapole() {
  constexpr double rho = 1e-3;
  Random random(1);
  bench::Workload w{"", 5, {}};
  for (int disc = 0; disc < 3000; ++disc) {
    const Scene centre{random.log_between(0.5, 2), random.log_between(1e-5, 1),
                       random.in_square(0.5)};
    for (int k = -1; k < 12; ++k) {
      const Complex offset = k < 0   ? 0
                             : k < 8 ? std::polar(rho, k * M_PI_4)
                                     : std::polar(rho / 2, k * M_PI_2);
      yardstick::append_lens_quintic(w.polys, centre.s, centre.q, centre.source + offset);
    }
  }
  Roots roots[2] = {Roots(5 * w.count()), Roots(5 * w.count())};
  const auto solve = [&](bool polish) {
    Roots& out = roots[polish ? 1 : 0];
    for (size_t i = 0; i < w.count(); ++i) {
      const bool warm = polish && i % 13 != 0;
      bool changed = false;
      if (warm) std::copy_n(&out[5 * (i - i % 13)], 5, &out[5 * i]);
      cmplx_roots_5(&out[5 * i], &changed, w.poly(i), warm);
    }
  };
  const auto seconds = yardstick::best_seconds({[&] { solve(false); }, [&] { solve(true); }});
  std::printf("| hexadecapole's roots, polished over cold | 2 to 3 | %.2f |\n",
              seconds[0] / seconds[1]);
  return w.count_wrong(roots[0]) + w.count_wrong(roots[1]);
}

}  // namespace

int main() {
  std::printf("Kernels: %s.\n\n| speed-up | paper | measured |\n| --- | --- | --- |\n",
              cmplx_instruction_set());
  size_t wrong = time_dynamic_method({"lens quintics", 5, yardstick::lens_cold(40000, 1)});
  wrong += time_dynamic_method({"random quintics", 5, yardstick::random_polys(5, 40000, 1)});
  wrong += time_hexadecapole();
  std::printf("\n%zu results were wrong.\n", wrong);
  return wrong == 0 ? 0 : 1;
}
