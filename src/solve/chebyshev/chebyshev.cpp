#include "solve/chebyshev/chebyshev.hpp"

#include "arith/expansion.hpp"
#include "arith/status.hpp"
#include "solve/chebyshev/aberth.hpp"
#include "solve/form/form.hpp"
#include "solve/form/matching.hpp"
#include "solve/sure/sure.hpp"

namespace sg::SG_ISA {
namespace {

// (z + 1 / z) / 2, at any range.
Wide from_ellipse(const Wide& z) {
  const Wide inverse = widen(rounded_reciprocal(z.mantissa), -z.exponent);
  const int unit = greater(z.exponent, inverse.exponent);
  return widen(in_units_of(z, unit) + in_units_of(inverse, unit), unit - 1);
}

// Either would do. The choice depends only on their values, so a multiple root stays one value.
Wide chosen_of(const Wide& a, const Wide& b) {
  if (a.exponent != b.exponent) return a.exponent > b.exponent ? a : b;
  if (a.mantissa.im != b.mantissa.im) return a.mantissa.im > b.mantissa.im ? a : b;
  return a.mantissa.re > b.mantissa.re ? a : b;
}

// The sure solver takes the palindromic polynomial of twice the degree. Its roots z and 1 / z stand
// for the same x, so one of each two is kept.
int solve_doubled(Point* roots, const Point* series, int degree) {
  const int twice = 2 * degree;
  const Scratch<Point, 201> poly(twice + 1);
  const Scratch<Wide, 200> found(twice);
  const Scratch<int, 200> partners(twice);
  if (poly == nullptr || found == nullptr || partners == nullptr) return CMPLX_ERROR_NO_MEMORY;
  // The middle coefficient is twice the series' first. If that would overflow, the rest are halved.
  const double factor =
      is_finite(series[0] * 2.0) || larger_part(series[degree]) < 2 * smallest_normal ? 1 : 0.5;
  for (int k = 0; k <= degree; ++k)
    poly[degree + k] = poly[degree - k] = series[k] * (k > 0 ? factor : 2 * factor);
  if (!is_finite(poly[degree])) return CMPLX_ERROR_NO_CONVERGENCE;
  const int status = solve_surely(found, poly, twice, nullptr, true);
  if (status < 0) return status;
  find_partners(partners, twice, [&](int i, int j) {
    const Wide product =
        widen(found[i].mantissa * found[j].mantissa, found[i].exponent + found[j].exponent);
    return i == j ? not_a_number : log_distance(lengthened(product), lengthened({{1, 0}, 0}));
  });
  for (int i = 0, kept = 0; i < twice; ++i)
    if (i < partners[i]) found[kept++] = from_ellipse(chosen_of(found[i], found[partners[i]]));
  round_to_doubles(roots, found, degree);
  // A tiny root is as good as any other near zero.
  return all_finite(roots, degree) ? CMPLX_OK : CMPLX_ROOT_OUT_OF_RANGE;
}

// A root at an end of the interval must not be lost to its last digits, and one at 0 should be
// exact. T_k is 0 or +-1 at these three points, so the series there is a plain sum.
void round_to_ends_and_middle(Point* roots, const Point* series, int degree) {
  for (int x = -1; x <= 1; ++x) {
    Compensated<Point> sum = exactly(Point{});
    double size = 0;
    for (int k = 0; k <= degree; k += x == 0 ? 2 : 1) {
      const bool is_negative = x == 0 ? k % 4 == 2 : x < 0 && k % 2 == 1;
      sum = mul_add(sum, Point{1, 0}, is_negative ? -series[k] : series[k]);
      size += larger_part(series[k]);
    }
    if (!(sum_of_parts(rounded(sum)) <= (x == 0 ? 0 : 0.5 * residual_bound(degree) * size)))
      continue;
    const Point place{static_cast<double>(x), 0};
    int nearest = 0;
    for (int i = 1; i < degree; ++i)
      if (norm(roots[i] - place) < norm(roots[nearest] - place)) nearest = i;
    const Point old = roots[nearest];
    // Far under the least spacing of simple roots there, and only a root with no conjugate.
    if (!(norm(old - place) < square(1e-4 / square(1.0 * degree))) ||
        (old.im != 0 && is_real(series, degree)))
      continue;
    for (int i = 0; i < degree; ++i)
      if (is_zero(roots[i] - old)) roots[i] = place;
  }
}

// For a last coefficient that is not zero.
int solve_proper(Point* roots, const Point* series, int degree) {
  const Scratch<Point> scaled(degree + 1);
  if (scaled == nullptr) return CMPLX_ERROR_NO_MEMORY;
  double largest = 0;
  for (int k = 0; k <= degree; ++k) largest = greater(largest, larger_part(series[k]));
  for (int k = 0; k <= degree; ++k)
    scaled[k] = times_power_of_two(series[k], -exponent_of(largest));
  const int status = solve_series_by_aberth(roots, scaled, degree)
                         ? CMPLX_OK
                         : solve_doubled(roots, series, degree);
  if (status < 0) return status;
  if (is_real(series, degree) && !pair_conjugates(roots, nullptr, degree))
    return CMPLX_ERROR_NO_MEMORY;
  round_to_ends_and_middle(roots, scaled, degree);
  return status;
}

int solve_any(Point* roots, const Point* series, int degree, unsigned flags) {
  const int proper = true_degree(series, degree);
  if (proper < 0) return proper;
  const int status = proper > 0 ? solve_proper(roots, series, proper) : CMPLX_OK;
  if (status < 0) return status;
  fill(roots + proper, degree - proper, Point{infinity, 0});
  if ((flags & CMPLX_ROOTS_SORTED) != 0 &&
      !sort_roots(roots, nullptr, degree, Order::by_imaginary_part))
    return CMPLX_ERROR_NO_MEMORY;
  return worse(status, proper < degree ? CMPLX_DEGREE_REDUCED : CMPLX_OK);
}

}  // namespace

int solve_chebyshev(Point* roots, const Point* series, int degree, unsigned flags) {
  const int status = solve_any(roots, series, degree, flags);
  if (status < 0) fill(roots, degree, unknown_point);
  return status;
}

}  // namespace sg::SG_ISA
