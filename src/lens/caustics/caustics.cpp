#include "lens/caustics/caustics.hpp"

#include "iterate/steps.hpp"
#include "lens/solver.hpp"

namespace sg::SG_ISA {

struct KnotsInLanes {
  Knot<Lanes> knot;
  // A circle round the arc that ends here. Its radius is -infinity where there is no such arc.
  Complex<Lanes> centre;
  Lanes radius;
};

namespace {

// No symmetry of a lens puts a cusp, or a meeting of two curves, at this phase.
constexpr double first_phase = 1.1, last_phase = first_phase + 2 * pi;
constexpr Point first_half_turn{0.8525245220595057, 0.5226872289306592};

// A step in phase, in radians. Times the root of the pace, it aims at `stride` and may not pass
// `longest_stride`. A meeting of two curves within a step would make that 1.
constexpr double longest_step = 0.75, shortest_step = 1e-12, usual_stride = 0.34,
                 longest_stride = 0.6;
constexpr int step_limit = 4000;

constexpr double exact_enough = 1e-16, near_enough = 1e-6;

// All critical points at the first phase, by Aberth's method. Each is measured from mass home[i].
void first_points(Point* z, int* home, const Masses& masses) {
  const Point goal = first_half_turn * first_half_turn;
  const int count = 2 * masses.count;
  for (int k = 0; k < masses.count; ++k) {
    Point rest = goal;
    for (int j = 0; j < masses.count; ++j) {
      const Point inverse = reciprocal(masses.place[k] - masses.place[j]);
      if (j != k) rest = rest - inverse * inverse * masses.mass[j];
    }
    const SquareRoot<double> root = principal_square_root<Exact>(reciprocal(rest));
    z[2 * k] = root.numerator * square_root(masses.mass[k] / root.squared_denominator);
    z[2 * k + 1] = z[2 * k] * Point{-1, 0.01};
    home[2 * k] = home[2 * k + 1] = k;
  }
  unsigned moving = first_lanes(count);
  for (int sweep = 0; sweep < 200 && moving != 0; ++sweep) {
    for_each_lane(moving, [&](int i) {
      const auto from = [&](int k) { return masses.place[home[i]] - masses.place[k] + z[i]; };
      const auto s = moments_at<3, double>(
          masses.count, [&](int k) { return masses.mass[k]; }, from);
      // The polynomial is (S_2 - goal) times each (z - x_k)^2.
      Point repulsion{};
      double crowding = s.closeness;
      for (int j = 0; j < count; ++j) {
        if (j < masses.count) repulsion = repulsion - reciprocal(from(j)) * 2.0;
        if (j == i) continue;
        const Point inverse = reciprocal(from(home[j]) - z[j]);
        repulsion = repulsion + inverse;
        crowding += norm(inverse);
      }
      const Point step = aberth_step(s[2] - goal, s[3] * -2.0, repulsion);
      if (is_finite(step)) z[i] = z[i] - step;
      if (norm(step) * crowding < 1e-3) moving &= ~(1U << i);
    });
  }
  for (int i = 0; i < count; ++i) {
    const Point old_home = masses.place[home[i]];
    home[i] = nearest_mass(masses, old_home, z[i]);
    z[i] = old_home - masses.place[home[i]] + z[i];
  }
}

SG_OUTLINE Correction<Lanes> correct_lanes(Knot<Lanes>& knot, const Critical& critical) {
  return correct(knot, critical);
}

Knot<double> knot_of(const Knot<Lanes>& knot, int lane) {
  return {lane_of(knot.phase, lane), lane_of(knot.half_turn, lane),   lane_of(knot.home, lane),
          lane_of(knot.z, lane),     lane_of(knot.velocity, lane),    lane_of(knot.point, lane),
          lane_of(knot.speed, lane), lane_of(knot.acceleration, lane)};
}

bool are_equal(const Masses& a, const Masses& b) {
  bool equal = a.count == b.count;
  for (int k = 0; equal && k < a.count; ++k)
    equal = a.mass[k] == b.mass[k] && is_zero(a.place[k] - b.place[k]);
  return equal;
}

}  // namespace

Caustics::Caustics() = default;
Caustics::~Caustics() = default;

int Caustics::trace(const Masses& masses) {
  last_move_ = 0;
  if (are_equal(masses, critical_.masses)) return status_;
  const bool may_follow = status_ == CMPLX_OK && masses.count == critical_.masses.count;
  critical_.masses = masses;
  if (may_follow && polish(square(0.1))) return status_;
  last_move_ = infinity;
  double stride = usual_stride;
  for (int attempt = 0; attempt < 4; ++attempt, stride /= 2) {
    critical_.level = 1 + 3e-11 * attempt * attempt;
    if (trace_afresh(stride)) return status_ = CMPLX_OK;
    fill(starts_, 2 * max_masses + 1, 0);
    if (!knots_.is_whole()) return status_ = CMPLX_ERROR_NO_MEMORY;
  }
  return status_ = CMPLX_ERROR_NO_CONVERGENCE;
}

bool Caustics::trace_afresh(double stride) {
  Point starts[2 * max_masses];
  first_points(starts, home_, critical_.masses);
  knots_.clear();
  for (int first = 0; first < branch_count(); first += Lanes::width) {
    if (!trace_group(first, starts, stride)) return false;
    starts_[first / Lanes::width + 1] = knots_.size();
  }
  return knots_.is_whole() && polish(infinity) && link();
}

// Each lane takes steps of its own length. One that is refused a step, or is done, stands still.
bool Caustics::trace_group(int first_branch, const Point* starts, double stride) {
  const auto branch = [&](int lane) { return lesser(first_branch + lane, branch_count() - 1); };
  KnotsInLanes entry{};
  Knot<Lanes>& knot = entry.knot;
  knot.phase = first_phase;
  knot.half_turn = to_lanes<Lanes>(first_half_turn);
  knot.home = gather<Lanes>([&](int lane) { return critical_.masses.place + home_[branch(lane)]; });
  knot.z = gather<Lanes>([&](int lane) { return starts + branch(lane); });
  Correction<Lanes> last = correct_lanes(knot, critical_);
  const auto step_for = [&](const Lanes& pace) {
    return lesser(stride / square_root(pace), Lanes(longest_step));
  };
  Lanes step = step_for(last.pace);
  for (int steps = 0; steps < step_limit; ++steps) {
    knots_.push(entry);
    const Lanes left = last_phase - knot.phase;
    const MaskOf<Lanes> going = 0.0 < left;
    if (!any(going)) return true;
    if (!all(!going || shortest_step < step)) return false;
    const MaskOf<Lanes> is_last = left < step * 1.1;
    step = select(is_last, left, step);
    // As if the bend were constant.
    const Complex<Lanes> turned = last.bend * step, one = from_real(Lanes(1.0)),
                         move = knot.velocity * step *
                                mul_add(turned, scale_add(turned, Lanes(1.0 / 6), one * 0.5), one);
    Knot<Lanes> trial = knot;
    trial.half_turn = knot.half_turn * turn_by<0>(Lanes(step * 0.5));
    trial.z = knot.z + move;
    const Correction<Lanes> found = correct_lanes(trial, critical_);
    const MaskOf<Lanes> taken = going && found.error < square(0.1) &&
                                found.pace * square(step) < square(0.85 * longest_stride);
    knot.phase = select(taken, select(is_last, last_phase, knot.phase + step), knot.phase);
    knot.half_turn = select(taken, trial.half_turn, knot.half_turn);
    knot.z = select(taken, trial.z, knot.z);
    knot.velocity = select(taken, trial.velocity, knot.velocity);
    last.bend = select(taken, found.bend, last.bend);
    step = select(taken, lesser(step_for(found.pace), step * 2.5), step * 0.5);
  }
  return false;
}

// Makes every knot exact for the present masses, and checks that the steps are still short enough.
bool Caustics::polish(double worst_first_error) {
  MaskOf<Lanes> sound = !no_lanes<Lanes>();
  Lanes moved = 0.0;
  for (int group = 0; group * Lanes::width < branch_count(); ++group) {
    const Complex<Lanes> home = gather<Lanes>([&](int lane) {
      return critical_.masses.place +
             home_[lesser(group * Lanes::width + lane, branch_count() - 1)];
    });
    // Each knot takes one step before any takes a second, so that their chains overlap.
    for (int i = starts_[group]; i < starts_[group + 1]; ++i) {
      Knot<Lanes>& knot = knots_[i].knot;
      const Complex<Lanes> old_point = knot.point;
      knot.home = home;
      sound = correct_lanes(knot, critical_).error < worst_first_error && sound;
      moved = greater(moved, sum_of_parts(knot.point - old_point));
    }
    Lanes pace_before = 0.0;
    for (int i = starts_[group]; i < starts_[group + 1] && all(sound); ++i) {
      Knot<Lanes>& knot = knots_[i].knot;
      Correction<Lanes> last = correct_lanes(knot, critical_);
      for (int steps = 0; steps < 3 && !all(last.error < exact_enough); ++steps)
        last = correct_lanes(knot, critical_);
      const Knot<Lanes>& before = knots_[greater(i - 1, starts_[group])].knot;
      const Lanes width = knot.phase - before.phase;
      sound = sound && last.error < near_enough &&
              greater(pace_before, last.pace) * square(width) < square(longest_stride);
      pace_before = last.pace;
      knots_[i].centre = (before.point + knot.point) * 0.5;
      knots_[i].radius = select(
          0.0 < width, square_root(norm(knot.point - before.point)) * 0.5 + bulge(before, knot),
          -infinity);
    }
  }
  for (int lane = 0; lane < Lanes::width; ++lane)
    last_move_ = greater(last_move_, lane_of(moved, lane));
  return all(sound);
}

// Each branch must end where another starts, and no two at the same start.
bool Caustics::link() {
  Point homes[2 * max_masses], starts[2 * max_masses], ends[2 * max_masses];
  for (int branch = 0; branch < branch_count(); ++branch) {
    const int group = branch / Lanes::width, lane = branch % Lanes::width;
    homes[branch] = critical_.masses.place[home_[branch]];
    starts[branch] = lane_of(knots_[starts_[group]].knot.z, lane);
    ends[branch] = lane_of(knots_[starts_[group + 1] - 1].knot.z, lane);
  }
  unsigned reached = 0;
  for (int branch = 0; branch < branch_count(); ++branch) {
    double least = infinity;
    for (int other = 0; other < branch_count(); ++other) {
      const double gap = norm(homes[branch] - homes[other] + ends[branch] - starts[other]);
      if (gap < least) next_[branch] = other;
      least = lesser(gap, least);
    }
    reached |= 1U << next_[branch];
  }
  return reached == first_lanes(branch_count());
}

void Caustics::arcs_near(Growing<Arc>& arcs, const Point& centre, double reach) const {
  const Complex<Lanes> at = to_lanes<Lanes>(centre);
  for (int group = 0; group * Lanes::width < branch_count(); ++group) {
    const unsigned in_use =
        first_lanes(lesser(branch_count() - group * Lanes::width, Lanes::width));
    for (int i = starts_[group] + 1; i < starts_[group + 1]; ++i) {
      const Lanes within = knots_[i].radius + reach;
      const MaskOf<Lanes> near = norm(knots_[i].centre - at) < within * magnitude(within);
      for_each_lane(lane_bits(near) & in_use, [&](int lane) {
        arcs.push({knot_of(knots_[i - 1].knot, lane), knot_of(knots_[i].knot, lane)});
      });
    }
  }
}

void Caustics::arcs_of_branch(Growing<Arc>& arcs, int branch) const {
  const int group = branch / Lanes::width, lane = branch % Lanes::width;
  for (int i = starts_[group] + 1; i < starts_[group + 1]; ++i)
    if (lane_of(knots_[i].radius, lane) >= 0)
      arcs.push({knot_of(knots_[i - 1].knot, lane), knot_of(knots_[i].knot, lane)});
}

Knot<double> Caustics::between(const Knot<double>& a, const Knot<double>& b,
                               double fraction) const {
  Knot<double> knot = knot_between(a, b, fraction);
  for (int steps = 0; steps < 4; ++steps)
    if (correct(knot, critical_).error < exact_enough) break;
  return knot;
}

}  // namespace sg::SG_ISA
