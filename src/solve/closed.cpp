#include "solve/closed.hpp"

#include "arith/arrays.hpp"
#include "arith/range.hpp"
#include "solve/form/form.hpp"

namespace sg::SG_ISA {

namespace {

// Each order of the roots has its own resolvent x0 + w x1 + w^2 x2, which is 3 a.
void put_in_resolvent_order(Point* roots) {
  constexpr int orders[6][3] = {{0, 1, 2}, {2, 0, 1}, {1, 2, 0}, {0, 2, 1}, {1, 0, 2}, {2, 1, 0}};
  constexpr Point w{-0.5, 0.8660254037844386};
  const Point first = roots[1] * 0.25 - roots[0] * 0.25, second = roots[2] * 0.25 - roots[0] * 0.25;
  const double unit =
      two_to_the(-binary_exponent(greater(larger_part(first), larger_part(second))));
  const Point a = mul_add(first * unit, w, times_conj(second * unit, w)),
              b = mul_add(second * unit, w, times_conj(first * unit, w));
  const Point resolvents[] = {a, a * w, times_conj(a, w), b, b * w, times_conj(b, w)};
  // Real coefficients bring ties, which the authors' code breaks by its rounding. This follows the
  // commoner outcome: a is above the axis, but for three real roots with a^3 + b^3 < 0.
  const bool below = magnitude(norm(a) - norm(b)) < 1e-12 && (a * a * a + b * b * b).re < -1e-9;
  const auto merit = [&](int k) {
    const Point& z = resolvents[k];
    return norm(z) + 1e-8 * z.re + (below ? -1e-13 : 1e-13) * z.im;
  };
  int best = 0;
  for (int k = 1; k < 6; ++k) best = merit(k) > merit(best) ? k : best;
  Point spare[3];
  permute(roots, orders[best], 3, spare);
}

}  // namespace

int solve_quadratic(Point* roots, const Point* poly) {
  const int status = solve_in_form(roots, nullptr, poly, 2, 0);
  bool swap = modulus(roots[0]) < modulus(roots[1]);
  if (is_real(poly, 2) && (roots[0].im != 0 || is_zero(poly[1]))) {
    // On a tie, the formula has -(b + sign(b) sqrt(D)) / (2 a) first.
    const Point gap = roots[0] * 0.5 - roots[1] * 0.5;
    swap = (gap.re + gap.im > 0) == ((poly[2].re < 0) == (poly[1].re < 0));
  }
  if (swap) exchange(roots[0], roots[1]);
  return status;
}

int solve_cubic(Point* roots, const Point* poly) {
  const int status = solve_in_form(roots, nullptr, poly, 3, 0);
  if (all_finite(roots, 3)) put_in_resolvent_order(roots);
  return status;
}

}  // namespace sg::SG_ISA
