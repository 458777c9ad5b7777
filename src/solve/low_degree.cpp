#include "solve/low_degree.hpp"

#include "arith/arrays.hpp"
#include "solve/degree.hpp"
#include "solve/estimate.hpp"
#include "solve/roots_in_lanes.hpp"

namespace sg::SG_ISA {
namespace {

// The linear and quadratic formulas give the whole set by construction, a double root included.
// So only their residuals need a check: 4.5 n u, plus the 3.42 n u of its own rounding.
template <int N>
bool accept_formula(Point* roots, const Point* candidates, const Point* poly) {
  double norms[N + 1];
  bool right = prepare_norms(norms, poly, N);
  for (int i = 0; i < N; ++i) {
    const double terms = sum_of_squared_terms(norms, N, norm(candidates[i]));
    const double residual = norm(horner<0>(poly, N, candidates[i]).p);
    right = right && terms < 1 / least_trusted_norm &&
            residual < square(4.5 * N * unit_roundoff) * terms;
  }
  if (right) copy(roots, candidates, N);
  return right;
}

template <int N>
SG_OUTLINE bool accept_estimates(Point* roots, const Point* estimates, const Point* poly) {
  RootsInLanes<N> lanes;
  if (!lanes.template polish_from<Distances::before_last_step>(estimates, poly)) return false;
  copy(roots, lanes.points(), N);
  return true;
}

template <int N, Ending ending>
SG_OUTLINE bool solve(Point* roots, const Point* poly) {
  Point estimates[N];
  estimate_roots<N, ending>(estimates, poly);
  if constexpr (N == 2)
    return accept_formula<2>(roots, estimates, poly);
  else
    return accept_estimates<N>(roots, estimates, poly);
}

template <int N>
SG_OUTLINE bool polish_in_place(Point* roots, const Point* poly) {
  RootsInLanes<N> lanes;
  if (!lanes.template polish_from<Distances::before_last_step>(roots, poly) ||
      !lanes.kept_places(N))
    return false;
  copy(roots, lanes.points(), N);
  return true;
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
  const Point root = -poly[0] / poly[1];
  return accept_formula<1>(roots, &root, poly);
}

bool polish_low_degree(Point* roots, const Point* poly, int degree) {
  return is_tuned(degree) &&
         with_degree(degree, [&](auto n) { return polish_in_place<n.value>(roots, poly); });
}

}  // namespace sg::SG_ISA
