// Newton's method on the lens equation, and what each step proves.
//
// By Kantorovich's theorem, a step that is short beside the bending of the equation has a solution
// next to it. Two solutions are then at least about 1 / sqrt(sensitivity) apart.
#pragma once
#include "lens/equation.hpp"

namespace sg::SG_ISA {

template <class L>
inline constexpr double rounding_of = 2 * unit_roundoff;

template <class L>
struct Step {
  Complex<L> move;
  L inverse_jacobian;
  L sensitivity;
  L stiffness;  // Times a shift of the source squared, it is the error that the shift would make.
  L rounding;   // The share of `error` that no further step can remove.
  // The step's length squared, rounding included, times the sensitivity. This is the square of
  // Kantorovich's number, and it bounds the relative error of magnification_after.
  L error;
};

template <class L>
SG_INLINE L error_limit(const Aim& aim, const Step<L>& step) {
  return lesser(mul_add(step.rounding, L(16.0), L(aim.wanted)), L(aim.allowed));
}

SG_INLINE bool is_for_points(const Aim& aim) { return aim.allowed <= point_aim.allowed; }

constexpr double false_root_limit = 1e-4;  // A false root need only be shown to exist.
constexpr int newton_limit = 6;

template <class L>
SG_INLINE Step<L> judged(const Complex<L>& move, const L& inverse_jacobian, const Field<L>& own,
                         const L& response) {
  const L response_norm = square(response);
  const L sensitivity = mul_add(response_norm * 8.0, own.bend_bound,
                                mul_add(response * 6.0, own.twist_bound, own.closeness));
  const L stiffness = response_norm * sensitivity,
          rounding = stiffness * own.term_norms * square(rounding_of<L>);
  return {move,      inverse_jacobian, sensitivity,
          stiffness, rounding,         mul_add(norm(move), sensitivity, rounding)};
}

template <class L>
SG_INLINE Step<L> image_step(const Field<L>& field, const Complex<L>& residual) {
  const L inverse = inverse_jacobian(field.shear);
  return judged(step_times_jacobian(residual, residual, field.shear) * inverse, inverse, field,
                field.gain * magnitude(inverse));
}

// A false root's step, where it and its partner are each measured by the way to the nearest mass.
// That costs more than `judged`, but holds up as a source nears a mass and one root goes to
// infinity.
template <class L>
SG_INLINE Step<L> judged_in_proportion(const Complex<L>& move, const Complex<L>& inverse,
                                       const Field<L>& own, const Field<L>& partner) {
  const L response = norm(inverse), carried = norm(partner.shear);
  const L bend =
      carried * own.bend_bound + partner.bend_bound * square(own.closeness / partner.closeness);
  const L sensitivity = response * bend * 16.0 + own.closeness,
          stiffness = response * (carried + 1.0) * sensitivity * 2.0,
          rounding = response * (partner.term_norms + carried * own.term_norms) * sensitivity *
                     square(rounding_of<L>);
  return {move, inverse.re, sensitivity, stiffness, rounding, norm(move) * sensitivity + rounding};
}

// For root i of two, which are both true images or are each other's partners.
template <class L>
SG_INLINE Step<L> couple_step(int i, const MaskOf<L>& both_true, const Field<L>* fields,
                              const Complex<L>* residuals) {
  const Complex<L> partner_shear = select(both_true, fields[i].shear, fields[1 - i].shear),
                   partner_residual = select(both_true, residuals[i], residuals[1 - i]);
  const Complex<L> inverse =
      reciprocal(from_real(L(1.0)) - times_conj(fields[i].shear, partner_shear));
  const Complex<L> move =
      step_times_jacobian(residuals[i], partner_residual, partner_shear) * inverse;
  if constexpr (rounding_of<L> < unit_roundoff) {
    if (!both_true) return judged_in_proportion(move, inverse, fields[i], fields[1 - i]);
  }
  return judged(move, inverse.re, fields[i],
                select(both_true, fields[i].gain, fields[1 - i].gain) * sum_of_parts(inverse));
}

// 1 / J, carried along a short step.
template <class L>
SG_INLINE L magnification_after(const Step<L>& step, const Field<L>& field) {
  const L change = dot(field.shear, field.half_bend * step.move) * (step.inverse_jacobian * -4.0);
  return mul_add(step.inverse_jacobian, mul_add(change, change, change), step.inverse_jacobian);
}

// Two copies of one solution would be far closer than this.
template <class L>
SG_INLINE MaskOf<L> is_apart(const Complex<L>& gap, const L& sensitivity) {
  return L(1e-2) < norm(gap) * sensitivity;
}

// Whether every solution, true or false, goes on alone while the source moves this far. Then no
// caustic is within that distance.
template <class L>
SG_INLINE MaskOf<L> is_clear_within(double distance, const L& greatest_stiffness) {
  return greatest_stiffness * square(distance) < L(square(0.2));
}

}  // namespace sg::SG_ISA
