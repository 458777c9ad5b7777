#include "lens/multiple/in_lanes.hpp"

#include "lens/multiple/careful.hpp"
#include "lens/multiple/guesses.hpp"
#include "lens/precision.hpp"

namespace sg::SG_ISA {

void MultipleInLanes::search(const Complex<Lanes>& y, const Aim& aim) {
  improve_roots(solutions_, y, 1e-2, 60);
  arrange_roots(solutions_, y);
  solved_ = solutions_.settle(y, aim);
}

bool MultipleInLanes::solve(const Complex<Lanes>& sources, const Aim& aim, bool has_guesses) {
  const bool served = has_guesses && all(solved_ = solutions_.settle(sources, aim));
  if (!served) {
    start_roots(solutions_, sources);
    search(sources, aim);
  }
  if (is_for_points(aim)) solved_ = solved_ && is_precise(sources);
  complete(sources, aim);
  return served;
}

// A node starts from the last one's roots. Newton's method is enough if no two can meet on the way.
void MultipleInLanes::solve_node(int /*pack*/, const Complex<Lanes>& y, const Aim& aim) {
  const Lanes stride = norm(y - last_source_);
  bool done = false;
  if (all(solved_ && stride * solutions_.extremes.stiffness < 1.0)) {
    done = all(solved_ = solutions_.settle(y, aim));
  } else if (all(solved_ && stride < 1.0)) {
    search(y, aim);
    done = all(solved_);
  }
  if (!done) {
    start_roots(solutions_, y);
    search(y, aim);
  }
  complete(y, aim);
}

MaskOf<Lanes> MultipleInLanes::is_precise(const Complex<Lanes>& y) const {
  const MaskOf<Lanes> plainly = solutions_.extremes.rounding < square(10 * rounding_tolerance);
  if (all(plainly)) return plainly;
  RoundingAsShift<Lanes> rounding;
  for (int i = 0; any(solutions_.is_true(i)); ++i)
    rounding.add(field_at(solutions_.masses, y, slots_[i].root), slots_[i].settled.magnification);
  return plainly || rounding.is_harmless(square(2e-14));
}

void MultipleInLanes::complete(const Complex<Lanes>& y, const Aim& aim) {
  last_source_ = y;
  redone_ = lane_bits(!solved_);
  if (redone_ == 0) return;
  Slot<double> slots[max_masses * max_masses + 1];
  MultipleSolutions<double> alone{solutions_.masses, slots};
  int last = -1;
  for_each_lane(redone_, [&](int lane) {
    // Spare lanes repeat the last source.
    if (last >= 0 && is_zero(lane_of(y, lane) - lane_of(y, last))) {
      statuses_[lane] = statuses_[last];
    } else {
      alone.image_count = lane_of(solutions_.image_count, lane);
      for (int i = 0; i < root_count(); ++i)
        slots[i].root = {lane_of(slots_[i].root.home, lane), lane_of(slots_[i].root.z, lane)};
      statuses_[lane] = solve_carefully(alone, lane_of(y, lane), aim);
    }
    last = lane;
    set_lane(solutions_.image_count, lane, alone.image_count);
    for (int i = 0; i < root_count(); ++i) {
      set_lane(slots_[i].root.home, lane, slots[i].root.home);
      set_lane(slots_[i].root.z, lane, slots[i].root.z);
      set_lane(slots_[i].settled.magnification, lane, slots[i].settled.magnification);
    }
  });
}

}  // namespace sg::SG_ISA
