#include "solve/all_roots.hpp"

#include "arith/status.hpp"
#include "solve/aberth.hpp"
#include "solve/degree.hpp"
#include "solve/enclose.hpp"
#include "solve/low_degree.hpp"
#include "solve/places.hpp"
#include "solve/polygon.hpp"
#include "solve/sure.hpp"

namespace sg::SG_ISA {
namespace {

// Scales by a power of two so that the largest coefficient is near 1. Fails if that is inexact.
bool balance(Point* balanced, const Point* poly, int degree) {
  double largest = 0;
  for (int k = 0; k <= degree; ++k) largest = greater(largest, larger_part(poly[k]));
  const int exponent = exponent_of(largest);
  bool exact = true;
  for (int k = 0; k <= degree; ++k) {
    balanced[k] = times_power_of_two(poly[k], -exponent);
    exact = exact && (larger_part(balanced[k]) > 1e-290 || is_zero(poly[k]));
  }
  return exact;
}

enum class Outcome { certified, guesses, nothing };

// The fast paths, on a balanced polynomial. `spare` is working memory.
Outcome solve_plainly(Point* roots, Wide* spare, const Point* poly, int degree,
                      const Point* starts) {
  if (solve_low_degree(roots, poly, degree, Ending::quadratic)) return Outcome::certified;
  if (degree < 2) return Outcome::nothing;
  if (degree > max_tuned_degree && starts != nullptr && all_finite(starts, degree)) {
    copy(roots, starts, degree);
    if (solve_by_aberth(roots, poly, degree)) return Outcome::certified;
  }
  if (!polygon_starts(spare, poly, degree, 0.1)) return Outcome::nothing;
  for (int i = 0; i < degree; ++i) {
    if (spare[i].exponent < -200 || spare[i].exponent > 200) return Outcome::nothing;
    roots[i] = narrow(spare[i]);
  }
  return solve_by_aberth(roots, poly, degree) ? Outcome::certified : Outcome::guesses;
}

int round_to_doubles(Point* roots, const Wide* wide, int degree) {
  int status = CMPLX_OK;
  for (int i = 0; i < degree; ++i) {
    roots[i] = narrow(wide[i]);
    if (is_finite(roots[i]) && modulus(roots[i]) >= smallest_normal) continue;
    status = CMPLX_ROOT_OUT_OF_RANGE;
    // Beside an infinite part, rounding noise would look like a result.
    if (magnitude(wide[i].mantissa.re) < unit_roundoff) roots[i].re = 0;
    if (magnitude(wide[i].mantissa.im) < unit_roundoff) roots[i].im = 0;
  }
  return status;
}

// For a polynomial with no root at zero or infinity.
int solve_proper(Point* roots, double* radii, const Point* poly, int degree, bool accurate,
                 const Point* starts) {
  const Scratch<Point> balanced(degree + 1);
  const Scratch<Wide> wide(degree);
  if (balanced == nullptr || wide == nullptr) return CMPLX_ERROR_NO_MEMORY;
  Outcome outcome = balance(balanced, poly, degree)
                        ? solve_plainly(roots, wide, balanced, degree, starts)
                        : Outcome::nothing;
  // The quadratic formula passes a double root, but sharpening and radii need roots that are apart.
  if (outcome == Outcome::certified && degree == 2 && (accurate || radii != nullptr) &&
      !polish_low_degree(roots, balanced, 2))
    outcome = Outcome::guesses;
  if (outcome == Outcome::certified && accurate && !sharpen_roots(roots, balanced, degree))
    outcome = Outcome::guesses;

  int status = CMPLX_OK;
  if (outcome != Outcome::certified) {
    status = solve_surely(wide, poly, degree, outcome == Outcome::guesses ? roots : nullptr);
    if (status < 0) return status;
    status = round_to_doubles(roots, wide, degree);
  } else if (radii != nullptr) {
    for (int i = 0; i < degree; ++i) wide[i] = widen(roots[i]);
  }
  return radii == nullptr || enclose_roots(radii, wide, poly, degree) ? status
                                                                      : CMPLX_ERROR_NO_MEMORY;
}

// The finite roots come first, ending with those at zero, which the paper's search finds first.
int solve_any(Point* roots, double* radii, const Point* poly, int degree, bool accurate,
              const Point* starts) {
  const int finite = true_degree(poly, degree);
  if (finite < 0) return finite;
  int zeros = 0;
  while (is_zero(poly[zeros])) ++zeros;
  const int proper = finite - zeros;
  for (int i = proper; i < degree; ++i) {
    roots[i] = {i < finite ? 0 : infinity, 0};
    if (radii != nullptr) radii[i] = roots[i].re;
  }
  const int status = proper == 0 ? CMPLX_OK
                                 : solve_proper(roots, radii, poly + zeros, proper, accurate,
                                                proper == degree ? starts : nullptr);
  return worse(status, finite < degree ? CMPLX_DEGREE_REDUCED : CMPLX_OK);
}

int solve_in_places(Point* roots, double* radii, const Point* poly, int degree, bool accurate) {
  const Scratch<Point> starts(degree);
  if (starts == nullptr) return CMPLX_ERROR_NO_MEMORY;
  copy<Point>(starts, roots, degree);
  const int status = solve_any(roots, radii, poly, degree, accurate, starts);
  return status < 0 || move_to_places(roots, radii, starts, degree) ? status
                                                                    : CMPLX_ERROR_NO_MEMORY;
}

// Section 2.5 has callers write zero for an unknown root, so all zeros is a cold call.
bool has_starts(const Point* roots, int degree) {
  for (int i = 0; i < degree; ++i)
    if (is_finite(roots[i]) && !is_zero(roots[i])) return true;
  return false;
}

SG_OUTLINE int solve_in_general(Point* roots, double* radii, const Point* poly, int degree,
                                unsigned flags) {
  const bool accurate = (flags & CMPLX_ROOTS_ACCURATE) != 0;
  const int status = (flags & CMPLX_ROOTS_WARM) != 0 && has_starts(roots, degree)
                         ? solve_in_places(roots, radii, poly, degree, accurate)
                         : solve_any(roots, radii, poly, degree, accurate, nullptr);
  if (status < 0) {
    fill(roots, degree, unknown_point);
    fill(radii, degree, not_a_number);
  }
  return status;
}

}  // namespace

int solve_all_roots(Point* roots, double* radii, const Point* poly, int degree, unsigned flags) {
  if (radii == nullptr) {
    const Ending ending = flags == in_search_order ? Ending::quadratic : Ending::cubic;
    if ((flags & ~in_search_order) == 0 && solve_low_degree(roots, poly, degree, ending))
      return CMPLX_OK;
    if (flags == CMPLX_ROOTS_WARM && polish_low_degree(roots, poly, degree)) return CMPLX_OK;
  }
  return solve_in_general(roots, radii, poly, degree, flags);
}

int solve_quadratic(Point* roots, const Point* poly) {
  const int status = solve_all_roots(roots, nullptr, poly, 2, 0);
  if (modulus(roots[0]) < modulus(roots[1])) exchange(roots[0], roots[1]);
  return status;
}

int solve_cubic(Point* roots, const Point* poly) {
  return solve_all_roots(roots, nullptr, poly, 3, 0);
}

}  // namespace sg::SG_ISA
