#include "solve/quintic.hpp"

#include "arith/arrays.hpp"
#include "arith/range.hpp"
#include "arith/scaling.hpp"
#include "solve/all_roots.hpp"
#include "solve/fast/estimate.hpp"
#include "solve/fast/roots_in_lanes.hpp"
#include "solve/form/separation.hpp"

namespace sg::SG_ISA {
namespace {

using Five = RootsInLanes<5>;

// Two pairs can be equally close, as conjugates are. Sorting may then part them.
SG_RARE void sort_with_ties(Point* roots) {
  int order[5];
  Point sorted[5];
  order_by_separation(order, roots);
  for (int i = 0; i < 5; ++i) sorted[i] = roots[order[i]];
  const ClosestPair pair = find_closest_pair(sorted);
  for (int i = 0, place = 0; i < 5; ++i)
    if (i != pair.first && i != pair.second) roots[place++] = sorted[i];
  roots[3] = sorted[pair.first];
  roots[4] = sorted[pair.second];
}

// A root's place is the number of roots that are more isolated. Counting them takes no branch.
SG_INLINE void store_by_separation(Point* roots, const Five& five) {
  const Spread<Five::Lanes> nearest(five.nearest()), second(five.second_nearest());
  Five::Lanes ahead = 0.0, not_behind = 0.0;
  SG_UNROLL
  for (int j = 0; j < 5; ++j) {
    const auto level = !(nearest[j] < five.nearest());
    const auto beaten = five.nearest() < nearest[j] || (level && five.second_nearest() < second[j]);
    ahead = select(beaten, ahead + 1.0, ahead);
    not_behind = select(level, not_behind + 1.0, not_behind);
  }
  const Spread<Five::Lanes> place(ahead);
  unsigned taken = 0;
  SG_UNROLL
  for (int i = 0; i < 5; ++i) {
    const int to = static_cast<int>(place[i]);
    roots[to] = five.points()[i];
    taken |= 1U << to;
  }
  const unsigned closest = lane_bits(Five::Lanes(4.5) < not_behind) & first_lanes(5);
  if (taken == first_lanes(5) && __builtin_popcount(closest) == 2) return;
  copy(roots, five.points(), 5);
  sort_with_ties(roots);
}

// `margin` is on the squared distances.
SG_INLINE bool last_two_are_closest(const Five& five, double margin) {
  const double last_gap = norm(five.points()[3] - five.points()[4]);
  return (lane_bits(five.nearest() < last_gap * margin) & first_lanes(3)) == 0;
}

// Stores polished roots. Returns whether they had to be reordered.
SG_INLINE bool store_polished(Point* roots, Five& five) {
  bool reordered = !five.kept_places(3);
  // The distances are from before the last step. They are measured again if that could matter.
  if (reordered || !last_two_are_closest(five, 1.2)) {
    five.measure_distances();
    reordered = reordered || !last_two_are_closest(five, 1);
  }
  if (reordered)
    store_by_separation(roots, five);
  else
    copy(roots, five.points(), 5);
  return reordered;
}

// The fail-safe of section 4.3: solve() is one of the general routines. `starts` may be null.
template <class Solve>
SG_OUTLINE int solve_in_general(Point* roots, bool& reordered, const Point* starts, Solve solve) {
  const int status = solve();
  if (status < 0) return status;
  bool in_range = true;
  for (int i = 0; i < 5; ++i)
    in_range = in_range && (is_safe_square(square(norm(roots[i]))) || is_zero(roots[i]));
  Five five;
  five.adopt(starts != nullptr ? starts : roots, roots);
  if (!in_range)
    sort_with_ties(roots);
  else if (starts != nullptr)
    reordered = store_polished(roots, five);
  else
    store_by_separation(roots, five);
  return status;
}

SG_OUTLINE int solve_robustly(Point* roots, bool& reordered, const Point* poly) {
  if (!is_tame(poly, 5))
    return solve_in_general(roots, reordered, nullptr, [&] { return solve_cold(roots, poly, 5); });
  estimate_roots<5, Ending::cubic>(roots, poly);
  Five five;
  if (five.polish_from<Distances::final>(roots, poly) != Outcome::certified)
    return solve_in_general(roots, reordered, nullptr,
                            [&] { return solve_from_estimates(roots, poly, 5); });
  store_by_separation(roots, five);
  return CMPLX_OK;
}

// After polish_from has failed with this outcome.
SG_OUTLINE int follow(Point* roots, bool& reordered, const Point* poly, const Point* stepped,
                      Outcome outcome) {
  Point starts[5];
  copy(starts, roots, 5);
  if (!is_tame(poly, 5))
    return solve_in_general(roots, reordered, starts, [&] { return solve_warm(roots, poly, 5); });
  Five five;
  outcome = five.follow(roots, poly, stepped, outcome);
  if (outcome == Outcome::nothing) return solve_robustly(roots, reordered, poly);
  if (outcome == Outcome::guesses)
    return solve_in_general(roots, reordered, starts,
                            [&] { return solve_from_estimates(roots, poly, 5); });
  reordered = store_polished(roots, five);
  return CMPLX_OK;
}

}  // namespace

int solve_quintic(Point* roots, bool& reordered, const Point* poly, bool polish_only) {
  reordered = true;
  if (!polish_only) return solve_robustly(roots, reordered, poly);
  Five five;
  Point stepped[5];
  const Outcome outcome = five.polish_from<Distances::before_last_step>(roots, poly, stepped);
  if (outcome != Outcome::certified) return follow(roots, reordered, poly, stepped, outcome);
  reordered = store_polished(roots, five);
  return CMPLX_OK;
}

}  // namespace sg::SG_ISA
