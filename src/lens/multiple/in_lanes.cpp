#include "lens/multiple/in_lanes.hpp"

#include "lens/multiple/careful.hpp"
#include "lens/multiple/guesses.hpp"

namespace sg::SG_ISA {
namespace {

// Derived: a point's promise is ten times the binary's, and rounding may use a fifth of its shift.
constexpr double plain_rounding = 10 * rounding_tolerance, rounding_shift = 2e-14;

}  // namespace

MultipleInLanes::MultipleInLanes(const Masses& masses) : roots_{{}, masses, nullptr} {
  mass_count_ = masses.count;
  for (int k = 0; k < masses.count; ++k) {
    masses_[k].mass = masses.mass[k];
    masses_[k].place = to_lanes<Lanes>(masses.place[k]);
  }
  const int count = roots_.count();
  if (!slots_.reserve(count) || !trails_.reserve(count) || !own_images_.reserve(count)) return;
  roots_.slots = slots_.begin();
  images_ = own_images_.begin();
}

bool MultipleInLanes::certify_all(const Complex<Lanes>& y, const Aim& aim) {
  work_.spent += roots_.count() * (4 * mass_count_ + roots_.count());
  return all(solved_ = certify(roots_, y, aim));
}

bool MultipleInLanes::search(const Complex<Lanes>& y, const Aim& aim, bool afresh) {
  constexpr int sweeps = 60;
  if (afresh) start_roots(roots_, y);
  const int steps = improve_roots<Lanes>(roots_, y, 1e-2, sweeps, sweeps * roots_.count());
  work_.spent += steps * (4 * mass_count_ + roots_.count());
  arrange_roots<Lanes>(roots_, y);
  return certify_all(y, aim);
}

Complex<Lanes> MultipleInLanes::advance(const SourceChunk& chunk, const Stride& stride,
                                        const Aim& aim) {
  const Complex<Lanes> y = stride.sources(chunk);
  tracker_.advance(roots_, trails_.begin(), y, stride.step == 0, [&](bool has_guesses) {
    const bool served = has_guesses && certify_all(y, aim);
    if (!served) search(y, aim, true);
    const MaskOf<Lanes> plainly =
        greatest(roots_, &Found<Lanes>::rounding) < square(plain_rounding);
    if (is_for_points(aim) && !all(plainly))
      solved_ =
          solved_ && (plainly || rounding_is_harmless(roots_, y, Lanes(square(rounding_shift))));
    complete(y, aim);
    return served;
  });
  return y;
}

Complex<Lanes> MultipleInLanes::solve_sources(const SourceChunk& chunk, const Stride& stride,
                                              const Aim& aim) {
  const Complex<Lanes> sources = advance(chunk, stride, aim);
  publish(roots_, [&](int i) { return slots_[i].home; });
  return sources;
}

int MultipleInLanes::choose_source(const SourceChunk& /*chunk*/, int /*index*/) {
  if (!is_traced_) trace_status_ = trace_first_lane();
  is_traced_ = true;
  return trace_status_;
}

// A node starts from the last one's roots. Newton's method is enough if no two can meet on the way.
void MultipleInLanes::solve_node(int /*pack*/, const Complex<Lanes>& y, const Aim& aim) {
  const Lanes step = norm(y - last_source_);
  const bool served = all(step * source_lipschitz_ < 1.0)
                          ? certify_all(y, aim)
                          : all(solved_ && step < 1.0) && search(y, aim, false);
  if (!served) search(y, aim, true);
  complete(y, aim);
  publish(roots_, [&](int i) { return slots_[i].home; });
}

void MultipleInLanes::complete(const Complex<Lanes>& y, const Aim& aim) {
  last_source_ = y;
  redone_ = lane_bits(!solved_);
  if (redone_ == 0) return;
  Root<double> slots[max_roots];
  MultipleRoots<double> alone{{}, roots_.masses, slots};
  const double most_work = extent_of(roots_.masses).is_tested ? infinity : untested_work;
  int last = -1;
  for_each_lane(redone_, [&](int lane) {
    // Spare lanes repeat the last source.
    if (last >= 0 && is_zero(lane_of(y, lane) - lane_of(y, last))) {
      statuses_[lane] = statuses_[last];
    } else {
      alone.image_count = lane_of(roots_.image_count, lane);
      for (int i = 0; i < roots_.count(); ++i)
        slots[i] = {lane_of(slots_[i].home, lane), lane_of(slots_[i].z, lane), {}};
      Work own{work_.spent, lesser(work_.limit, work_.spent + most_work)};
      statuses_[lane] = solve_carefully(alone, lane_of(y, lane), aim, own);
      work_.spent = own.spent;
    }
    last = lane;
    set_lane(roots_.image_count, lane, alone.image_count);
    for (int i = 0; i < roots_.count(); ++i) {
      set_lane(slots_[i].home, lane, slots[i].home);
      set_lane(slots_[i].z, lane, slots[i].z);
      set_lane(slots_[i].found.magnification, lane, slots[i].found.magnification);
    }
  });
}

}  // namespace sg::SG_ISA
