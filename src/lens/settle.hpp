// Newton's method run to its end on one true image, or on a couple of roots, for any lens.
//
// `Equation` has z(i), the unknown of root i; field(i), the Field there; and miss(i, mapped), the
// way from root i to a mapped point.
#pragma once
#include "lens/newton.hpp"

namespace sg::SG_ISA {

template <class L>
struct Settled {
  L magnification;  // Signed, and zero for a false root.
  L sensitivity;
};

// The greatest among the roots so far. The rounding is that of true images.
template <class L>
struct Extremes {
  L stiffness, rounding;
};

// Each returns the lanes that have converged.
template <class L, class Equation>
SG_INLINE MaskOf<L> settle_image(const Equation& equation, int i, const Aim& aim,
                                 Settled<L>& settled, Extremes<L>& extremes) {
  for (int steps = 1;; ++steps) {
    const Field<L> field = equation.field(i);
    const Step<L> step = image_step(field, equation.miss(i, field.mapped));
    const MaskOf<L> converged = step.error < error_limit(aim, step);
    equation.z(i) = equation.z(i) + step.move;
    if (!all(converged) && steps < newton_limit) continue;
    settled = {magnification_after(step, field), step.sensitivity};
    extremes = {greater(extremes.stiffness, step.stiffness),
                greater(extremes.rounding, step.rounding)};
    return converged;
  }
}

// Roots `first` and `first + 1` are both true images, or are each other's partners.
template <class L, class Equation>
SG_INLINE MaskOf<L> settle_couple(const Equation& equation, int first, const MaskOf<L>& both_true,
                                  const Aim& aim, Settled<L>* settled, Extremes<L>& extremes) {
  for (int steps = 1;; ++steps) {
    const Field<L> fields[] = {equation.field(first), equation.field(first + 1)};
    Complex<L> residuals[2];
    for (int i = 0; i < 2; ++i)
      residuals[i] =
          equation.miss(first + i, select(both_true, fields[i].mapped, fields[1 - i].mapped));
    MaskOf<L> converged = !no_lanes<L>();
    Extremes<L> after = extremes;
    SG_UNROLL
    for (int i = 0; i < 2; ++i) {
      const Step<L> step = couple_step(i, both_true, fields, residuals);
      converged =
          converged && step.error < select(both_true, error_limit(aim, step), L(false_root_limit));
      equation.z(first + i) = equation.z(first + i) + step.move;
      settled[i] = {
          any(both_true) ? select(both_true, magnification_after(step, fields[i]), L(0.0)) : L(0.0),
          step.sensitivity};
      after = {greater(after.stiffness, step.stiffness),
               greater(after.rounding, select(both_true, step.rounding, L(0.0)))};
    }
    if (!all(converged) && steps < newton_limit) continue;
    extremes = after;
    return converged;
  }
}

}  // namespace sg::SG_ISA
