#include "solve/enclose.hpp"

#include "arith/arrays.hpp"
#include "arith/wide_horner.hpp"

namespace sg::SG_ISA {
namespace {

// a_n prod (z_i - z_j)
Wide product_of_gaps(const Wide* roots, int i, const Point& lead, int degree) {
  Wide product = widen(lead);
  for (int j = 0; j < degree; ++j) {
    if (j == i) continue;
    const int unit = greater(roots[i].exponent, roots[j].exponent);
    product.mantissa =
        product.mantissa * (in_units_of(roots[i], unit) - in_units_of(roots[j], unit));
    product.exponent += unit;
    const double size = larger_part(product.mantissa);
    if (size < 0x1p-100 || size > 0x1p100) product = widen(product.mantissa, product.exponent);
  }
  return widen(product.mantissa, product.exponent);
}

// Covers the rounding of a distance, and of a sum of two lengths.
constexpr double round_up = 1 + 8 * unit_roundoff;

int representative(int* parent, int i) {
  while (parent[i] != i) i = parent[i] = parent[parent[i]];
  return i;
}

// The discs of radius n |W_i| hold all the roots, and a connected set of k discs holds k of them
// (by Gerschgorin's theorem). One disc of such a set may hold none, so each grows to cover its
// whole set.
bool cover_clusters(double* radii, const Point* centres, int degree) {
  const Scratch<int> parent(degree);
  const Scratch<double> own(degree);
  if (parent == nullptr || own == nullptr) return false;
  copy<double>(own, radii, degree);
  bool touching = false;
  for (int i = 0; i < degree; ++i) {
    parent[i] = i;
    for (int j = 0; j < i; ++j) {
      const Point apart = centres[i] - centres[j];
      const double reach = (own[i] + own[j]) * round_up;
      if (larger_part(apart) > reach || !is_finite(apart) || modulus(apart) > reach) continue;
      parent[representative(parent, j)] = representative(parent, i);
      touching = true;
    }
  }
  for (int i = 0; touching && i < degree; ++i)
    for (int j = 0; j < degree; ++j)
      if (j != i && representative(parent, i) == representative(parent, j))
        radii[i] = greater(radii[i], (modulus(centres[i] - centres[j]) + own[j]) * round_up);
  return true;
}

}  // namespace

Correction weierstrass_correction(const Wide* roots, int i, const Point* poly, int degree) {
  const WideValue value = wide_compensated_horner(poly, degree, roots[i]);
  const Wide gaps = product_of_gaps(roots, i, poly[degree], degree);
  const int exponent = value.exponent - gaps.exponent - roots[i].exponent;
  const double residual = modulus(value.at.p) + compensated_noise(degree) * value.term_sum;
  const double bound = residual / modulus(gaps.mantissa) * (1 + residual_bound(degree + 1));
  return {times_power_of_two(value.at.p / gaps.mantissa, exponent),
          times_power_of_two(bound, exponent), backward_error(value)};
}

bool enclose_roots(double* radii, const Wide* roots, const Point* poly, int degree) {
  const Scratch<Point> centres(degree);
  if (centres == nullptr) return false;
  for (int i = 0; i < degree; ++i) {
    centres[i] = narrow(roots[i]);
    const double radius = degree * weierstrass_correction(roots, i, poly, degree).bound;
    // The last term covers the rounding of a subnormal centre or radius.
    radii[i] = is_finite(centres[i]) ? times_power_of_two(radius, roots[i].exponent) + 0x1p-1072
                                     : infinity;
  }
  return cover_clusters(radii, centres, degree);
}

}  // namespace sg::SG_ISA
