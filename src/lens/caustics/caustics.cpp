#include "lens/caustics/caustics.hpp"

#include "iterate/aberth.hpp"
#include "lanes/pack.hpp"

namespace sg::SG_ISA {

using Lanes = Pack<1>;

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

// Steps in phase, in radians.
constexpr double longest_step = 0.75, shortest_step = 1e-12;
constexpr int step_limit = 4000;
// A step times the root of its rate would be 1 if two curves met within it. Fitted: up to the
// longest, cubics follow an arc's z and speed well enough to show every cusp in the tests. Steps
// aim at the usual one, and are refused at the margin, so that polishing cannot take them over.
constexpr double usual_relative_step = 0.34, longest_relative_step = 0.6, step_margin = 0.85;

// Bounds on a Correction's error. Derived: after the first, Halley's step leaves only rounding.
// Fitted: the second is what rounding allows where two curves nearly meet, and within the third a
// point stays on its own branch.
constexpr double exact_enough = 1e-16, near_enough = 1e-6, same_branch = 1e-2;

// Fitted: the level rises by this, times a square, until the curves part. A fold moves by its
// square.
constexpr double level_step = 3e-11;

// All critical points at the first phase, by Aberth's method. Each is measured from mass home[i].
void first_points(Point* z, int* home, const Masses& masses) {
  const Point goal = first_half_turn * first_half_turn;
  const int count = 2 * masses.count;
  for (int k = 0; k < masses.count; ++k) {
    Point rest = goal + conj(masses.shear);
    for (int j = 0; j < masses.count; ++j) {
      const Point inverse = reciprocal(masses.place[k] - masses.place[j]);
      if (j != k) rest = rest - inverse * inverse * masses.mass[j];
    }
    const SquareRoot<double> root = principal_square_root<Exact>(reciprocal(rest));
    z[2 * k] = root.numerator * square_root(masses.mass[k] / root.squared_denominator);
    z[2 * k + 1] = z[2 * k] * Point{-1, 0.01};
    home[2 * k] = home[2 * k + 1] = k;
  }
  const auto from = [&](int i, const Point& place) { return masses.place[home[i]] - place + z[i]; };
  // The polynomial is (S_2 - goal) times each (z - x_k)^2.
  const auto terms = [&](int i) {
    Point poles{};
    const auto s = field_of<3, double>(
        masses, [&](const Point& place) { return from(i, place); }, &poles);
    return AberthTerms<double>{s[2] - goal, s[3] * -2.0, poles * 2.0, s.proximity};
  };
  iterate_aberth<double, 2 * max_masses>(
      count, 0.03, 200, 200 * count, terms,
      [&](int i, int j) { return from(i, masses.place[home[j]]) - z[j]; },
      [&](int i, const Point& step) { z[i] = z[i] - step; });
  for (int i = 0; i < count; ++i) {
    const Point old_home = masses.place[home[i]];
    home[i] = nearest_mass(masses, old_home, z[i]);
    z[i] = old_home - masses.place[home[i]] + z[i];
  }
}

SG_OUTLINE Correction<Lanes> correct_lanes(Knot<Lanes>& knot, const CriticalEquation& critical) {
  return correct(knot, critical);
}

Knot<double> knot_of(const Knot<Lanes>& knot, int lane) {
  return {lane_of(knot.phase, lane), lane_of(knot.half_turn, lane),   lane_of(knot.home, lane),
          lane_of(knot.z, lane),     lane_of(knot.velocity, lane),    lane_of(knot.point, lane),
          lane_of(knot.speed, lane), lane_of(knot.acceleration, lane)};
}

}  // namespace

Caustics::Caustics() = default;
Caustics::~Caustics() = default;

int Caustics::trace(const Masses& masses) {
  last_move_ = 0;
  if (are_equal(masses, critical_.masses)) return status_;
  const bool may_follow = status_ == CMPLX_OK && masses.count == critical_.masses.count;
  critical_.masses = masses;
  if (may_follow && polish(same_branch)) return status_;
  last_move_ = infinity;
  double relative_step = usual_relative_step;
  for (int attempt = 0; attempt < 4; ++attempt, relative_step /= 2) {
    critical_.level = 1 + level_step * attempt * attempt;
    if (trace_afresh(relative_step)) return status_ = CMPLX_OK;
    fill(starts_, 2 * max_masses + 1, 0);
    if (!knots_.has_memory()) return status_ = CMPLX_ERROR_NO_MEMORY;
  }
  return status_ = CMPLX_ERROR_NO_CONVERGENCE;
}

bool Caustics::trace_afresh(double relative_step) {
  Point starts[2 * max_masses];
  first_points(starts, home_, critical_.masses);
  knots_.clear();
  for (int first = 0; first < branch_count(); first += Lanes::width) {
    if (!trace_group(first, starts, relative_step)) return false;
    starts_[first / Lanes::width + 1] = knots_.size();
  }
  return knots_.has_memory() && polish(infinity) && link();
}

// Each lane takes steps of its own length. One that is refused a step, or is done, stands still.
bool Caustics::trace_group(int first_branch, const Point* starts, double relative_step) {
  const auto branch = [&](int lane) { return lesser(first_branch + lane, branch_count() - 1); };
  KnotsInLanes entry{};
  Knot<Lanes>& knot = entry.knot;
  knot.phase = first_phase;
  knot.half_turn = to_lanes<Lanes>(first_half_turn);
  knot.home = gather<Lanes>([&](int lane) { return critical_.masses.place + home_[branch(lane)]; });
  knot.z = gather<Lanes>([&](int lane) { return starts + branch(lane); });
  Correction<Lanes> last = correct_lanes(knot, critical_);
  const auto step_for = [&](const Lanes& rate) {
    return lesser(relative_step / square_root(rate), Lanes(longest_step));
  };
  Lanes step = step_for(last.rate);
  for (int steps = 0; steps < step_limit; ++steps) {
    knots_.push(entry);
    const Lanes left = last_phase - knot.phase;
    const MaskOf<Lanes> going = 0.0 < left;
    if (!any(going)) return true;
    if (!all(!going || shortest_step < step)) return false;
    const MaskOf<Lanes> is_last = left < step * 1.1;
    step = select(is_last, left, step);
    // As if z'' / z' were constant.
    const Complex<Lanes> turned = last.log_slope * step, one = from_real(Lanes(1.0)),
                         move = knot.velocity * step *
                                mul_add(turned, scale_add(turned, Lanes(1.0 / 6), one * 0.5), one);
    Knot<Lanes> trial = knot;
    trial.half_turn = knot.half_turn * turn_by<0>(Lanes(step * 0.5));
    trial.z = knot.z + move;
    const Correction<Lanes> found = correct_lanes(trial, critical_);
    const MaskOf<Lanes> taken =
        going && found.error < same_branch &&
        found.rate * square(step) < square(step_margin * longest_relative_step);
    knot.phase = select(taken, select(is_last, last_phase, knot.phase + step), knot.phase);
    knot.half_turn = select(taken, trial.half_turn, knot.half_turn);
    knot.z = select(taken, trial.z, knot.z);
    knot.velocity = select(taken, trial.velocity, knot.velocity);
    last.log_slope = select(taken, found.log_slope, last.log_slope);
    step = select(taken, lesser(step_for(found.rate), step * 2.5), step * 0.5);
  }
  return false;
}

// Makes every knot exact for the present masses, and checks that the steps are still short enough.
bool Caustics::polish(double worst_first_error) {
  MaskOf<Lanes> sound = all_lanes<Lanes>();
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
    Lanes rate_before = 0.0;
    for (int i = starts_[group]; i < starts_[group + 1] && all(sound); ++i) {
      Knot<Lanes>& knot = knots_[i].knot;
      Correction<Lanes> last = correct_lanes(knot, critical_);
      for (int steps = 0; steps < 3 && !all(last.error < exact_enough); ++steps)
        last = correct_lanes(knot, critical_);
      const Knot<Lanes>& before = knots_[greater(i - 1, starts_[group])].knot;
      const Lanes width = knot.phase - before.phase;
      sound = sound && last.error < near_enough &&
              greater(rate_before, last.rate) * square(width) < square(longest_relative_step);
      rate_before = last.rate;
      knots_[i].centre = (before.point + knot.point) * 0.5;
      knots_[i].radius = select(
          0.0 < width, square_root(norm(knot.point - before.point)) * 0.5 + sagitta(before, knot),
          -infinity);
    }
  }
  last_move_ = greater(last_move_, greatest_lane(moved));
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

void Caustics::arcs_near(Growing<Arc>& arcs, const Point& centre, double distance,
                         double ridge) const {
  const Complex<Lanes> at = to_lanes<Lanes>(centre);
  for (int group = 0; group * Lanes::width < branch_count(); ++group) {
    const unsigned in_use =
        first_lanes(lesser(branch_count() - group * Lanes::width, Lanes::width));
    for (int i = starts_[group] + 1; i < starts_[group + 1]; ++i) {
      const Knot<Lanes>&from = knots_[i - 1].knot, &to = knots_[i].knot;
      Lanes within = knots_[i].radius + distance;
      if (ridge > 0) {
        // At a distance d from its cusp, a ridge's width is d times the lesser of the arc's angle
        // and sqrt(d / acceleration).
        const Lanes length =
            greater(guess_power(to.phase - from.phase + 1e-20, -1) * ridge,
                    guess_power(magnitude(to.acceleration) * square(ridge), 1.0 / 3));
        within = within + select(from.speed * to.speed < 0.0, length, 0.0);
      }
      const MaskOf<Lanes> near = norm(knots_[i].centre - at) < within * magnitude(within);
      for_each_lane(lane_bits(near) & in_use, [&](int lane) {
        arcs.push({knot_of(from, lane), knot_of(to, lane)});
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
