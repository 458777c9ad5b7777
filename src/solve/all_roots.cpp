#include "solve/all_roots.hpp"

#include "arith/scaling.hpp"
#include "arith/status.hpp"
#include "solve/degree.hpp"
#include "solve/ends.hpp"
#include "solve/fast/low_degree.hpp"
#include "solve/fast/plain.hpp"
#include "solve/form/places.hpp"
#include "solve/sure/enclose.hpp"
#include "solve/sure/sure.hpp"

namespace sg::SG_ISA {
namespace {

constexpr unsigned warm = CMPLX_ROOTS_WARM;

// What the plain stages have left to do.
SG_OUTLINE int finish_widely(Point* roots, double* radii, const Point* poly, int degree,
                             unsigned flags, Outcome outcome) {
  if (!all_finite(poly, degree + 1)) return CMPLX_ERROR_NOT_FINITE;
  const Scratch<Wide> wide(degree);
  if (wide == nullptr) return CMPLX_ERROR_NO_MEMORY;
  int status = CMPLX_OK;
  if (is_certified(outcome)) {
    for (int i = 0; i < degree; ++i) wide[i] = widen(roots[i]);
  } else {
    status = solve_surely(wide, poly, degree, outcome == Outcome::guesses ? roots : nullptr,
                          (flags & CMPLX_ROOTS_ACCURATE) != 0);
    if (status < 0) return status;
    status = round_to_doubles(roots, wide, degree);
  }
  return radii == nullptr || enclose_roots(radii, wide, poly, degree) ? status
                                                                      : CMPLX_ERROR_NO_MEMORY;
}

// For a polynomial with no root at zero or infinity.
SG_INLINE int solve_proper(Point* roots, double* radii, const Point* poly, int degree,
                           unsigned flags, bool& in_place) {
  const Outcome outcome = solve_plainly(roots, poly, degree, flags);
  in_place = outcome == Outcome::in_place;
  return is_certified(outcome) && radii == nullptr
             ? CMPLX_OK
             : finish_widely(roots, radii, poly, degree, flags, outcome);
}

// Runs solve(in_place), and then moves its roots to the places of the starts that were there,
// unless it says that they are.
template <class Solve>
SG_INLINE int in_places(Point* roots, double* radii, int degree, Solve solve) {
  const Scratch<Point> starts(degree);
  if (starts == nullptr) return CMPLX_ERROR_NO_MEMORY;
  copy<Point>(starts, roots, degree);
  bool in_place = false;
  const int status = solve(in_place);
  return status < 0 || in_place || move_to_places(roots, radii, starts, degree)
             ? status
             : CMPLX_ERROR_NO_MEMORY;
}

int solve_without_ends(Point* roots, double* radii, const Point* poly, int degree, unsigned flags) {
  const Ends ends(poly, degree);
  if (ends.proper < 0) return CMPLX_ERROR_ZERO_POLYNOMIAL;
  const auto solve_rest = [&](unsigned how) {
    return solve_all_roots(roots, radii, poly + ends.zeros, ends.proper, how);
  };
  const auto solve_cold = [&] {
    ends.append<Point>(roots, {}, {infinity, 0});
    if (radii != nullptr) ends.append(radii, 0.0, infinity);
    return worse(solve_rest(flags & ~warm), ends.status());
  };
  if ((flags & warm) == 0) return solve_cold();
  ZeroPlaces places;
  if (!places.take_out(roots, poly, ends))
    return in_places(roots, radii, degree, [&](bool& /*in_place*/) { return solve_cold(); });
  const int status = solve_rest(flags);
  places.put_back(roots, ends);
  if (radii != nullptr) places.put_back(radii, ends);
  return status;
}

SG_INLINE int solve_any(Point* roots, double* radii, const Point* poly, int degree,
                        unsigned flags) {
  if ((flags & warm) != 0 && !has_starts(roots, degree))
    flags = (flags & CMPLX_ROOTS_ACCURATE) | in_search_order;
  if (!is_proper(poly, degree))
    return solve_without_ends(roots, radii, poly, degree, flags & ~first_try_failed);
  if (degree == 0) return is_finite(poly[0]) ? CMPLX_OK : CMPLX_ERROR_NOT_FINITE;
  const auto solve = [&](bool& in_place) {
    return solve_proper(roots, radii, poly, degree, flags, in_place);
  };
  bool unused = false;
  return (flags & (warm | in_any_places)) == warm ? in_places(roots, radii, degree, solve)
                                                  : solve(unused);
}

SG_OUTLINE int solve_in_general(Point* roots, double* radii, const Point* poly, int degree,
                                unsigned flags) {
  const int status = solve_any(roots, radii, poly, degree, flags);
  if (status < 0) {
    fill(roots, degree, unknown_point);
    fill(radii, degree, not_a_number);
  }
  return status;
}

}  // namespace

int solve_all_roots(Point* roots, double* radii, const Point* poly, int degree, unsigned flags) {
  if (radii == nullptr && (flags & (CMPLX_ROOTS_ACCURATE | first_try_failed)) == 0 &&
      degree <= max_tuned_degree && ((flags & warm) != 0 || is_tame(poly, degree))) {
    if ((flags & warm) != 0 ? polish_low_degree(roots, poly, degree)
                            : solve_low_degree(roots, poly, degree, ending_for(flags)))
      return CMPLX_OK;
    flags |= first_try_failed;
  }
  return solve_in_general(roots, radii, poly, degree, flags);
}

}  // namespace sg::SG_ISA
