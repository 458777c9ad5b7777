#include "solve/fast/low_degree.hpp"

#include "arith/arrays.hpp"
#include "arith/scaling.hpp"
#include "solve/degree.hpp"
#include "solve/fast/estimate.hpp"
#include "solve/fast/roots_in_lanes.hpp"

namespace sg::SG_ISA {
namespace {

// The linear and quadratic formulas give the whole set by construction, so only their residuals
// need a check. What may be a double root is left to the next stage, which can tell.
template <int N>
bool accept_formula(const Point* roots, const Point* poly) {
  double norms[N + 1];
  bool right = prepare_norms(norms, poly, N);
  for (int i = 0; i < N; ++i) right = right && has_small_residual(poly, norms, N, roots[i]);
  return right && (N == 1 || norm(roots[0] - roots[N - 1]) > least_formula_gap * norm(roots[0]));
}

template <int N>
SG_OUTLINE bool polish_all(Point* roots, const Point* poly) {
  RootsInLanes<N> lanes;
  const bool certified =
      lanes.template polish_from<Distances::before_last_step>(roots, poly) == Outcome::certified;
  if (certified) copy(roots, lanes.points(), N);
  return certified;
}

template <int N>
SG_OUTLINE Outcome follow_poor_starts(Point* roots, Point* starts, const Point* poly,
                                      const Point* stepped, Outcome polished) {
  copy(starts, roots, N);
  if (!is_tame(poly, N)) return Outcome::nothing;
  RootsInLanes<N> lanes;
  const Outcome outcome = lanes.follow(roots, poly, stepped, polished);
  if (is_certified(outcome)) copy(roots, lanes.points(), N);
  return outcome;
}

template <int N>
SG_OUTLINE Outcome follow(Point* roots, Point* starts, const Point* poly) {
  RootsInLanes<N> lanes;
  Point stepped[N];
  const Outcome polished =
      lanes.template polish_from<Distances::before_last_step>(roots, poly, stepped);
  if (polished != Outcome::certified)
    return follow_poor_starts<N>(roots, starts, poly, stepped, polished);
  const bool in_place = lanes.kept_places(N);
  if (!in_place) copy(starts, roots, N);
  copy(roots, lanes.points(), N);
  return in_place ? Outcome::in_place : Outcome::certified;
}

template <int N, Ending ending>
SG_OUTLINE bool solve(Point* roots, const Point* poly) {
  estimate_roots<N, ending>(roots, poly);
  if constexpr (N == 2)
    return accept_formula<2>(roots, poly);
  else
    return polish_all<N>(roots, poly);
}

}  // namespace

bool solve_low_degree(Point* roots, const Point* poly, int degree, Ending ending) {
  if (is_tuned(degree)) {
    return with_degree(degree, [&](auto n) {
      return ending == Ending::cubic ? solve<n.value, Ending::cubic>(roots, poly)
                                     : solve<n.value, Ending::quadratic>(roots, poly);
    });
  }
  if (degree != 1) return false;
  roots[0] = -poly[0] / poly[1];
  return accept_formula<1>(roots, poly);
}

Outcome follow_low_degree(Point* roots, Point* starts, const Point* poly, int degree) {
  return with_degree(degree, [&](auto n) { return follow<n.value>(roots, starts, poly); });
}

}  // namespace sg::SG_ISA
