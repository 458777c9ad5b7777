#include "support/error_laws.hpp"

#include <cmplx_roots_sg.h>

#include "support/reference.hpp"

namespace support {
namespace {

void polish(Complex& root, const Poly& poly) {
  int iter = 0;
  bool success = false;
  cmplx_newton_spec(poly.data(), 5, &root, &iter, &success);
}

// The first `close` guesses are the close roots.
Roots find(Route route, Poly poly, Roots guesses, int close) {
  if (route == Route::solve || route == Route::accurate) {
    cmplx_roots_solve(guesses.data(), nullptr, poly.data(), 5,
                      CMPLX_ROOTS_WARM | (route == Route::accurate ? CMPLX_ROOTS_ACCURATE : 0));
    return guesses;
  }
  for (Complex& root : guesses) polish(root, poly);
  if (route == Route::undivided) return guesses;
  Complex remainder;
  for (int degree = 5; degree > close; --degree)
    divide_poly_1(poly.data(), &remainder, &guesses[static_cast<size_t>(degree - 1)], poly.data(),
                  degree);
  if (close == 2)
    solve_quadratic_eq(&guesses.at(0), &guesses.at(1), poly.data());
  else
    solve_cubic_eq(&guesses.at(0), &guesses.at(1), &guesses.at(2), poly.data());
  return guesses;
}

}  // namespace

double median_error(Route route, int close, double c, double distance, int trials) {
  Random random(5);
  std::vector<double> errors;
  for (int trial = 0; trial < trials; ++trial) {
    const Complex direction = random.of_size(1, 1), centre = direction * distance,
                  spoke = random.of_size(c, c);
    Roots roots, guesses;
    for (int i = 0; i < 5; ++i) {
      const Complex far = direction * std::polar(random.between(0.8, 1.2),
                                                 2 * M_PI * (i - close + 1) / (6 - close));
      const Complex offset = i < close ? spoke * std::polar(1.0, 2 * M_PI * i / close) : far;
      roots.push_back(i < close ? centre + offset : far);
      guesses.push_back(roots.back() + offset * random.of_size(1e-3, 1e-2));
    }
    const Poly poly = from_roots(roots);
    const Complex found = find(route, poly, guesses, close).front();
    Long error = INFINITY;
    for (const QuadComplex& root : quad_roots(extend<Quad>(poly)))
      error = std::min(error, abs(root - found));
    errors.push_back(static_cast<double>(error));
  }
  std::sort(errors.begin(), errors.end());
  return errors[errors.size() / 2];
}

}  // namespace support
