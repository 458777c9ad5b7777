// The zeros of a smooth function along an arc of a caustic: cusps, nearest points and crossings.
#pragma once
#include "lens/caustics/caustics.hpp"

namespace sg::SG_ISA {

// A function at a knot, and its derivative by the phase.
struct ValueAndSlope {
  double value, slope;
};

SG_INLINE ValueAndSlope speed_at(const Knot<double>& knot) {
  return {knot.speed, knot.acceleration};
}

// Hermite's cubic through two knots' values, on [0, 1].
class HermiteCubic {
 public:
  SG_INLINE HermiteCubic(const ValueAndSlope& a, const ValueAndSlope& b, double width)
      : control_{a.value, a.value + a.slope * width / 3, b.value - b.slope * width / 3, b.value} {}

  // Among its Bezier coefficients. It has no more zeros than this.
  SG_INLINE int sign_changes() const {
    int changes = 0;
    for (int i = 0; i < 3; ++i) changes += (control_[i] < 0) != (control_[i + 1] < 0) ? 1 : 0;
    return changes;
  }

  // For ends of opposite signs. Each step goes to the zero of the local quadratic, so that a zero
  // beside a flat end is no slower than another.
  double zero() const {
    const double sign = control_[0] < 0 ? 1 : -1, c0 = sign * control_[0],
                 c1 = 3 * sign * (control_[1] - control_[0]),
                 c2 = 3 * sign * (control_[2] - 2 * control_[1] + control_[0]),
                 c3 = sign * (control_[3] - control_[0] + 3 * (control_[1] - control_[2]));
    double low = 0, high = 1, t = magnitude(control_[0]) < magnitude(control_[3]) ? 0 : 1;
    for (int steps = 0; steps < 30; ++steps) {
      const double value = ((c3 * t + c2) * t + c1) * t + c0,
                   slope = (3 * c3 * t + 2 * c2) * t + c1, half_curve = 3 * c3 * t + c2;
      (value < 0 ? low : high) = t;
      const double step =
          2 * value / (slope + square_root(greater(0.0, slope * slope - 4 * value * half_curve)));
      const bool inside = t - step >= low && t - step <= high;
      t = inside ? t - step : 0.5 * (low + high);
      if (inside && magnitude(step) <= 0.01 * lesser(t, 1 - t)) break;
    }
    return t;
  }

 private:
  double control_[4];
};

// Where f changes sign between a and b, to within `resolution` along the caustic.
template <class Function>
Knot<double> zero_between(const Caustics& caustics, Knot<double> a, Knot<double> b, Function f,
                          double resolution) {
  ValueAndSlope at_a = f(a), at_b = f(b);
  for (int steps = 1;; ++steps) {
    const double width = b.phase - a.phase;
    const Knot<double> knot =
        caustics.between(a, b, steps % 5 == 0 ? 0.5 : HermiteCubic(at_a, at_b, width).zero());
    const ValueAndSlope at = f(knot);
    const double miss = lesser(magnitude(at.value / at.slope), width);
    const double distance = miss * (magnitude(knot.speed) + magnitude(knot.acceleration) * miss);
    if (!(distance > resolution + Caustics::noise(knot)) || miss < 1e-15 || steps == 40)
      return knot;
    const bool like_a = (at.value < 0) == (at_a.value < 0);
    (like_a ? a : b) = knot;
    (like_a ? at_a : at_b) = at;
  }
}

// Cuts an arc at the zeros of f, and calls take(a, b, whether b is a zero) for each piece in order.
// It leaves out those for which matters(a, b) is false.
template <class Function, class Matters, class Take>
void split_at_zeros(const Caustics& caustics, const Knot<double>& a, const Knot<double>& b,
                    Function f, double resolution, Matters matters, Take take, int depth = 0) {
  if (!matters(a, b)) return;
  const double width = b.phase - a.phase;
  const int changes = HermiteCubic(f(a), f(b), width).sign_changes();
  const auto is_unresolved = [&] {
    return sum_of_parts(b.point - a.point) + sagitta(a, b) < resolution + Caustics::noise(a);
  };
  if (changes >= 2 && depth < 12 && !is_unresolved()) {
    const Knot<double> middle = caustics.between(a, b, 0.5);
    split_at_zeros(caustics, a, middle, f, resolution, matters, take, depth + 1);
    split_at_zeros(caustics, middle, b, f, resolution, matters, take, depth + 1);
  } else if (changes % 2 == 1) {
    const Knot<double> zero = zero_between(caustics, a, b, f, resolution);
    take(a, zero, true);
    take(zero, b, false);
  } else {
    take(a, b, false);
  }
}

}  // namespace sg::SG_ISA
