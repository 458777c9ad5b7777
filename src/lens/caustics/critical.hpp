// One point of a critical curve, and of its caustic.
//
// The critical points solve S_2(z) = e^(i phase), and the caustic is z - conj(S_1(z)). Its
// derivative by the phase is
//   speed e^(-i phase / 2),   speed = 2 Re(e^(i phase / 2) dz / dphase).
// So a caustic's tangent turns steadily, and its cusps are where the real speed changes sign.
#pragma once
#include "arith/turn.hpp"
#include "lens/equation.hpp"
#include "lens/masses.hpp"

namespace sg::SG_ISA {

template <class L>
struct Knot {
  L phase;
  Complex<L> half_turn;  // e^(i phase / 2)
  Complex<L> home, z;    // z is measured from a mass, so that a tiny curve keeps its digits.
  Complex<L> velocity;   // dz / dphase
  Complex<L> point;      // On the caustic.
  L speed, acceleration;
};

// The equation S_2(z) = level e^(i phase). A level just over 1 steers round a point where two
// critical curves meet, and moves the folds only to second order.
struct CriticalEquation {
  Masses masses;
  double level;
};

template <class L>
struct Correction {
  L error;               // Newton's step over the distance in which S_2' changes, squared.
  Complex<L> log_slope;  // z'' / z'
  L rate;                // 1 / (the change of phase over which the curve stays nearly straight)^2
};

// One step of Halley's method on z. The rest of the knot is then right to about `error`.
template <class L>
SG_INLINE Correction<L> correct(Knot<L>& knot, const CriticalEquation& critical) {
  const Field<4, L> s = field_of<4, L>(critical.masses, [&](const Point& place) SG_INLINE_LAMBDA {
    return knot.home - to_lanes<L>(place) + knot.z;
  });
  const Complex<L> goal = knot.half_turn * knot.half_turn * critical.level,
                   inverse = reciprocal(s[3]) * 0.5;
  const Complex<L> newton = (s[2] - goal) * inverse, curve = s[4] * inverse * 3.0,
                   second = curve * newton, step = mul_add(newton, second, newton);
  const Complex<L> before = goal * Complex<L>{inverse.im, -inverse.re};
  knot.z = knot.z + step;
  knot.point = knot.home + (knot.z - conj(neg_mul_add(s[2], step, s[1])));
  knot.velocity = mul_add(before, second * 2.0, before);
  const Complex<L> turning = curve * knot.velocity * 2.0,
                   along = knot.half_turn * knot.velocity * 2.0;
  knot.speed = along.re;
  knot.acceleration = neg_mul_add(along.im, turning.im + 1.5, along.re * turning.re);
  const Complex<L> log_slope{turning.re, turning.im + 1.0};
  return {norm(newton) * (norm(curve) + s.proximity), log_slope,
          greater(norm(log_slope), norm(knot.velocity) * s.proximity)};
}

// A guess at the knot that is this fraction of the way from a to b, by Hermite's cubic.
SG_INLINE Knot<double> knot_between(const Knot<double>& a, const Knot<double>& b, double t) {
  const double width = b.phase - a.phase;
  const Point chord = b.z - a.z, first = a.velocity * width - chord,
              last = chord - b.velocity * width;
  Knot<double> knot = a;
  knot.phase = mul_add(width, t, a.phase);
  knot.half_turn = a.half_turn * turn_by<0>(0.5 * width * t);
  knot.z = scale_add(scale_add(scale_add(last - first, t, first), 1 - t, chord), t, a.z);
  return knot;
}

// The arc from a to b lies within this distance of its chord. A cubic would lie within 4/27 of the
// two misses, and the factor here is twice that.
template <class L>
SG_INLINE L sagitta(const Knot<L>& a, const Knot<L>& b) {
  const L width = b.phase - a.phase;
  const Complex<L> chord = b.point - a.point;
  const auto miss = [&](const Knot<L>& end) {
    return sum_of_parts(conj(end.half_turn) * (end.speed * width) - chord);
  };
  return (miss(a) + miss(b)) * 0.3;
}

}  // namespace sg::SG_ISA
