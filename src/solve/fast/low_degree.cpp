#include "solve/fast/low_degree.hpp"

#include "arith/arrays.hpp"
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
  return right && (N == 1 || norm(roots[0] - roots[N - 1]) > 1e-13 * norm(roots[0]));
}

template <int N>
SG_OUTLINE bool polish_all(Point* roots, const Point* poly, bool in_place) {
  RootsInLanes<N> lanes;
  const bool certified = lanes.template polish_from<Distances::before_last_step>(roots, poly) &&
                         (!in_place || lanes.kept_places(N));
  if (certified) copy(roots, lanes.points(), N);
  return certified;
}

template <int N, Ending ending>
SG_OUTLINE bool solve(Point* roots, const Point* poly) {
  estimate_roots<N, ending>(roots, poly);
  if constexpr (N == 2)
    return accept_formula<2>(roots, poly);
  else
    return polish_all<N>(roots, poly, false);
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

bool polish_low_degree(Point* roots, const Point* poly, int degree) {
  return is_tuned(degree) &&
         with_degree(degree, [&](auto n) { return polish_all<n.value>(roots, poly, true); });
}

}  // namespace sg::SG_ISA
