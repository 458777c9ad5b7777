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

SG_OUTLINE int finish_widely(const Problem& problem, double* radii, Outcome outcome) {
  const auto [roots, poly, degree, accurate] = problem;
  if (!all_finite(poly, degree + 1)) return CMPLX_ERROR_NOT_FINITE;
  const Scratch<Wide> wide(degree);
  if (wide == nullptr) return CMPLX_ERROR_NO_MEMORY;
  int status = CMPLX_OK;
  if (is_certified(outcome)) {
    for (int i = 0; i < degree; ++i) wide[i] = widen(roots[i]);
  } else {
    status =
        solve_surely(wide, poly, degree, outcome == Outcome::guesses ? roots : nullptr, accurate);
    if (status < 0) return status;
    status = round_to_doubles(roots, wide, degree);
  }
  return radii == nullptr || enclose_roots(radii, wide, poly, degree) ? status
                                                                      : CMPLX_ERROR_NO_MEMORY;
}

// What the plain stages have left to do: the sure solver, and the radii.
SG_INLINE int finish(const Problem& problem, double* radii, Outcome outcome) {
  return is_certified(outcome) && radii == nullptr ? CMPLX_OK
                                                   : finish_widely(problem, radii, outcome);
}

SG_OUTLINE int search_any(Point* roots, const Point* poly, int degree, Request request) {
  if (is_proper(poly, degree)) {
    if (degree == 0) return is_finite(poly[0]) ? CMPLX_OK : CMPLX_ERROR_NOT_FINITE;
    const Problem problem{roots, poly, degree, request.accurate};
    return finish(problem, request.radii, search(problem, request.ending));
  }
  const Ends ends(poly, degree);
  if (ends.proper < 0) return CMPLX_ERROR_ZERO_POLYNOMIAL;
  ends.append<Point>(roots, {}, {infinity, 0});
  if (request.radii != nullptr) ends.append(request.radii, 0.0, infinity);
  return worse(solve_cold(roots, poly + ends.zeros, ends.proper, request), ends.status());
}

SG_INLINE int search_or_finish(const Problem& problem, double* radii, Outcome outcome) {
  return outcome == Outcome::nothing
             ? solve_cold(problem.roots, problem.poly, problem.degree, {radii, problem.accurate})
             : finish(problem, radii, outcome);
}

// The way from starting values to the sure solver:
//   1. Good starts are polished. Poor ones are followed, for as long as that beats a search.
//   2. Points that have come near close roots go to the refiner.
//   3. Starts that have led nowhere are dropped, and the call goes on as a cold one.
//   4. Points that are closing in on a cluster go to the sure solver.
//   5. The roots are put in the places of the starts.
// The first two steps have left `outcome`, and this takes the rest.
SG_OUTLINE int finish_warm(const Problem& problem, double* radii, const Point* starts,
                           Outcome outcome) {
  const auto [roots, poly, degree, accurate] = problem;
  // With no starts it is the paper's cold call, in that call's order.
  if (!has_starts(starts, degree))
    return solve_cold(roots, poly, degree, {radii, accurate, Ending::quadratic});
  int status = search_or_finish(problem, radii, outcome);
  if (status >= 0 && outcome != Outcome::in_place && !move_to_places(roots, radii, starts, degree))
    status = CMPLX_ERROR_NO_MEMORY;
  return reported(status, roots, radii, degree);
}

SG_OUTLINE int follow_any(Point* roots, const Point* poly, int degree, Request request) {
  const Ends ends(poly, degree);
  const bool has_any = has_starts(roots, degree);
  // Roots at zero come off with their starts, if it is plain which those are.
  if (ZeroPlaces places; ends.zeros > 0 && has_any && places.take_out(roots, poly, ends)) {
    const int status = solve_warm(roots, poly + ends.zeros, ends.proper, request);
    places.put_back(roots, ends);
    if (request.radii != nullptr) places.put_back(request.radii, ends);
    return reported(status, roots, request.radii, degree);
  }
  const Scratch<Point> starts(degree);
  if (starts == nullptr) return reported(CMPLX_ERROR_NO_MEMORY, roots, request.radii, degree);
  copy<Point>(starts, roots, degree);
  const Problem problem{roots, poly, degree, request.accurate};
  return finish_warm(problem, request.radii, starts,
                     has_any && ends.proper == degree ? follow_starts(problem) : Outcome::nothing);
}

}  // namespace

// The commonest calls go straight to their first stage.

int solve_cold(Point* roots, const Point* poly, int degree, Request request) {
  if (!request.is_plain() || !is_tuned(degree) || !is_tame(poly, degree))
    return reported(search_any(roots, poly, degree, request), roots, request.radii, degree);
  return solve_low_degree(roots, poly, degree, request.ending)
             ? CMPLX_OK
             : solve_from_estimates(roots, poly, degree, request);
}

int solve_warm(Point* roots, const Point* poly, int degree, Request request) {
  if (!request.is_plain() || !is_tuned(degree) || is_zero(poly[0]))
    return follow_any(roots, poly, degree, request);
  Point starts[max_tuned_degree];
  const Outcome outcome = follow_low_degree(roots, starts, poly, degree);
  if (outcome == Outcome::in_place) return CMPLX_OK;
  if (outcome == Outcome::nothing && !is_tame(poly, degree))
    return follow_any(roots, poly, degree, request);
  const Problem problem{roots, poly, degree, false};
  return finish_warm(problem, nullptr, starts, refine_starts(problem, outcome));
}

SG_OUTLINE int solve_from_estimates(Point* roots, const Point* poly, int degree, Request request) {
  const Problem problem{roots, poly, degree, request.accurate};
  return reported(finish(problem, request.radii, refine_estimates(problem)), roots, request.radii,
                  degree);
}

int solve_from_guesses(Point* roots, const Point* poly, int degree, Request request) {
  const Problem problem{roots, poly, degree, request.accurate};
  return reported(
      search_or_finish(problem, request.radii, refine_starts(problem, Outcome::guesses)), roots,
      request.radii, degree);
}

SG_FLAT int solve_general(Point* roots, const Point* poly, int degree, bool warm) {
  return warm ? solve_warm(roots, poly, degree)
              : solve_cold(roots, poly, degree, {nullptr, false, Ending::quadratic});
}

}  // namespace sg::SG_ISA
