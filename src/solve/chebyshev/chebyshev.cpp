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

// The sum of weight(k) c_k, over that of the terms' sizes.
template <class Weight>
double relative_sum(const Point* series, int degree, Weight weight) {
  Compensated<Point> sum = exactly(Point{});
  double size = smallest_normal;
  for (int k = 0; k <= degree; ++k) {
    const Point term = series[k] * weight(k);
    sum = mul_add(sum, Point{1, 0}, term);
    size += larger_part(term);
  }
  return sum_of_parts(rounded(sum)) / size;
}

// How many of the series and its derivatives vanish at -1 or 1, but for the rounding of the
// coefficients. There the next derivative of T_k is the last one times (k^2 - j^2) / (2 j + 1) end.
int multiplicity_at(double end, const Point* series, int degree, double* weights) {
  for (int k = 0; k <= degree; ++k) weights[k] = k % 2 == 0 ? 1 : end;
  for (int j = 0; j < degree; ++j) {
    if (!(relative_sum(series, degree, [&](int k) { return weights[k]; }) <=
          0.5 * residual_bound(degree)))
      return j;
    const double last = square(1.0 * degree) - square(1.0 * j);
    for (int k = 0; k <= degree; ++k) weights[k] *= (square(1.0 * k) - square(1.0 * j)) / last;
  }
  return degree;
}

// Moves the m roots that are nearest to `place` onto it, for the largest m up to `most` that parts
// no conjugates and no multiple root. They must be far nearer than m simple roots would be at an
// end, where those are most crowded: 1e-4 of that distance for one, and its m-th root for m.
void gather_at(const Point& place, int most, Point* roots, int degree) {
  double reach = -1, gathered = -1;
  for (int count = 0; count < most;) {
    double next = infinity;
    for (int i = 0; i < degree; ++i)
      if (const double own = norm(roots[i] - place); own > reach) next = lesser(own, next);
    if (next == infinity) break;
    reach = next;
    for (int i = 0; i < degree; ++i) count += norm(roots[i] - place) == reach ? 1 : 0;
    if (count <= most &&
        reach < square(__builtin_pow(1e-4, 1.0 / count) * square(1.0 * count / degree)))
      gathered = reach;
  }
  for (int i = 0; i < degree; ++i)
    if (norm(roots[i] - place) <= gathered) roots[i] = place;
}

// A root at an end of the interval must not be lost to its last digits, and one at 0 should be
// exact. Returns false if there is no memory.
bool round_to_ends_and_middle(Point* roots, const Point* series, int degree) {
  const Scratch<double> weights(degree + 1);
  if (weights == nullptr) return false;
  for (int end = -1; end <= 1; end += 2)
    gather_at({1.0 * end, 0}, multiplicity_at(end, series, degree, weights), roots, degree);
  if (relative_sum(series, degree, [](int k) { return k % 2 == 1 ? 0.0 : 1.0 - k % 4; }) != 0)
    return true;
  // An exact multiple root is one value already.
  int nearest = 0, copies = 0;
  for (int i = 1; i < degree; ++i) nearest = norm(roots[i]) < norm(roots[nearest]) ? i : nearest;
  for (int i = 0; i < degree; ++i) copies += is_zero(roots[i] - roots[nearest]) ? 1 : 0;
  gather_at({0, 0}, copies, roots, degree);
  return true;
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
  return round_to_ends_and_middle(roots, scaled, degree) ? status : CMPLX_ERROR_NO_MEMORY;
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
