// Newton's step on the lens equation, and what it proves. docs/certificate.md derives every bound
// and constant here. Lengths and Lipschitz constants are squared, so that no root is taken.
#pragma once
#include "lens/equation.hpp"
#include "lens/sources.hpp"

namespace sg::SG_ISA {

// Estimated: the usual rounding in a residual, over the root of its term_norms.
template <class L>
inline constexpr double residual_rounding = 2 * unit_roundoff;
// Derived: the worst rounding is under 33 times that, for ten masses.
constexpr double rounding_margin = 64;

// Derived: each root is shown to lie within box_limit / omega of its point, for the Lipschitz
// constant omega. So two points that are least_gap / omega apart have different roots.
constexpr double box_limit = 0.04, least_gap = 0.1;

// Derived for true images, which are shown to survive up to 2 - sqrt(3).
constexpr double continuation_limit = 0.2;

// Estimated, in roundings: the longest step or residual that is taken for noise, and the gap
// between two roots that have nothing else to show that they differ.
constexpr double noise_ratio = 4, unproved_gap = 30;

constexpr int newton_limit = 6;

// What a step finds out about a root.
template <class L>
struct Found {
  L magnification;     // Signed, carried along the step, and zero for a false root.
  L lipschitz;         // omega^2, for the Jacobian scaled by its inverse.
  L source_lipschitz;  // The same in the source's plane.
  L rounding;          // An image's share of Kantorovich's number that no further step can remove.
};

template <class L>
struct Step {
  Complex<L> move;
  Found<L> found;
  MaskOf<L> converged;
};

template <class L>
SG_INLINE Step<L> select(const MaskOf<L>& mask, const Step<L>& yes, const Step<L>& no) {
  const Found<L>&a = yes.found, &b = no.found;
  return {
      select(mask, yes.move, no.move),
      {select(mask, a.magnification, b.magnification), select(mask, a.lipschitz, b.lipschitz),
       select(mask, a.source_lipschitz, b.source_lipschitz), select(mask, a.rounding, b.rounding)},
      (mask && yes.converged) || (!mask && no.converged)};
}

// At least 1 + |S_2|. The second bound is the sharp one where the masses' shears cancel.
template <class L>
SG_INLINE L gain_of(const Field<3, L>& field) {
  return lesser(field.shear_bound + 1.0, mul_add(norm(field[2]), L(0.5), L(1.5)));
}

// A point whose residual is only rounding is an exact root for a source that close, though its step
// may prove nothing. If the aim allows that, the point stays where it is, and must be far from the
// others beside its uncertainty. That is given times omega.
template <class L>
SG_INLINE void accept_unproved(Step<L>& step, const Complex<L>& residual, const L& term_norms,
                               const L& uncertainty, const L& magnification, const Aim& aim) {
  if (aim.needs_proof || all(step.converged)) return;
  const MaskOf<L> accepted =
      !step.converged && norm(residual) < term_norms * square(noise_ratio * residual_rounding<L>);
  if (!any(accepted)) return;
  Found<L> found = step.found;
  found.magnification = magnification;
  found.lipschitz =
      found.lipschitz / mul_add(uncertainty, L(square(unproved_gap / least_gap)), L(1.0));
  step = select(accepted, Step<L>{from_real(L(0.0)), found, accepted}, step);
}

// A root is mostly far nearer to its point than box_limit / omega. In twice the precision, which is
// the last resort, that is used to tell close roots apart. `share` is the true distance times
// omega.
template <class L>
SG_INLINE void use_true_distance(Step<L>& step, const L& share) {
  if constexpr (residual_rounding<L> < unit_roundoff)
    if (step.converged && share < L(square(box_limit)))
      step.found.lipschitz = step.found.lipschitz * (L(square(box_limit)) / share);
}

// Its square, twice which bounds the relative error of the magnification.
template <class L>
SG_INLINE L kantorovich_number(const Complex<L>& move, const Found<L>& found) {
  return mul_add(norm(move), found.lipschitz, found.rounding);
}

template <class L>
SG_INLINE Step<L> image_step(const Field<3, L>& field, const Complex<L>& residual, const Aim& aim) {
  const L m = inverse_jacobian(field[2]), beta = gain_of(field) * magnitude(m);
  const Complex<L> move = step_times_jacobian(residual, residual, field[2]) * m;
  const L lipschitz =
      mul_add(square(beta), field.second_bound, mul_add(beta, field.third_bound, field.proximity));
  const L source_lipschitz = square(beta) * lipschitz,
          rounding = source_lipschitz * field.term_norms * square(residual_rounding<L>),
          limit = lesser(mul_add(rounding, L(square(noise_ratio)), L(aim.wanted)), L(aim.allowed));
  const L change = dot(field[2], field[3] * move) * (m * -4.0);
  const Found<L> found{mul_add(m, mul_add(change, change, change), m), lipschitz, source_lipschitz,
                       rounding};
  const L kantorovich = kantorovich_number(move, found);
  Step<L> step{move, found, kantorovich < limit};
  use_true_distance(step, kantorovich * square(2 * rounding_margin));
  accept_unproved(step, residual, field.term_norms, rounding, m, aim);
  return step;
}

// The members that false_pair_steps reads. The rest are then never computed.
template <class L>
SG_INLINE void keep_for_false_root(Field<3, L>& kept, const Field<3, L>& field) {
  kept.moments[0] = field.moments[0];
  kept.moments[1] = field.moments[1];
  kept.proximity = field.proximity;
  kept.shear_bound = field.shear_bound;
  kept.second_bound = field.second_bound;
  kept.term_norms = field.term_norms;
}

// Two false roots need only be shown to exist. They do if the simplified Newton map takes a box
// about them into itself.
template <class L>
SG_INLINE void false_pair_steps(Step<L>* steps, const Field<3, L>* fields,
                                const Complex<L>* residuals, const Aim& aim) {
  const Complex<L> jacobian = from_real(L(1.0)) - times_conj(fields[0][2], fields[1][2]);
  const L inverse_norm = L(1.0) / norm(jacobian);
  const Complex<L> inverses[] = {conj(jacobian) * inverse_norm, jacobian * inverse_norm};
  // A root's coupling is the curvature that reaches it from its partner.
  L coupling[2], rounding[2], least_box[2], box[2];
  SG_UNROLL
  for (int i = 0; i < 2; ++i) {
    const Field<3, L>&own = fields[i], &partner = fields[1 - i];
    const L shear_norm = norm(partner[2]), beta = square(gain_of(partner)) * inverse_norm;
    rounding[i] = mul_add(shear_norm, own.term_norms, partner.term_norms) *
                  (inverse_norm * square(residual_rounding<L>));
    steps[i].move = step_times_jacobian(residuals[i], residuals[1 - i], partner[2]) * inverses[i];
    steps[i].found = {0.0, mul_add(shear_norm * inverse_norm, own.second_bound, own.proximity),
                      beta * mul_add(beta, own.second_bound, own.proximity), 0.0};
    coupling[i] = partner.second_bound * inverse_norm * 16.0;
    least_box[i] = mul_add(rounding[i], L(square(rounding_margin)), norm(steps[i].move) * 16.0);
  }
  SG_UNROLL
  for (int i = 0; i < 2; ++i)
    box[i] = mul_add(coupling[i] * 4.0, square(least_box[1 - i]), least_box[i]);
  SG_UNROLL
  for (int i = 0; i < 2; ++i) {
    const L lipschitz = steps[i].found.lipschitz;
    steps[i].converged =
        box[i] * lipschitz < L(square(box_limit)) && coupling[i] * square(box[1 - i]) < box[i];
    use_true_distance(steps[i], box[i] * lipschitz * 4.0);
    accept_unproved(steps[i], residuals[i], fields[1 - i].term_norms, rounding[i] * lipschitz,
                    L(0.0), aim);
  }
}

template <class L>
SG_INLINE MaskOf<L> are_apart(const Complex<L>& gap, const L& lipschitz, const L& other_lipschitz) {
  return L(square(least_gap)) < norm(gap) * lesser(lipschitz, other_lipschitz);
}

// Whether no two roots can meet while the source moves this far. Then no caustic is that near.
template <class L>
SG_INLINE MaskOf<L> is_clear_within(double distance, const L& greatest_source_lipschitz) {
  return greatest_source_lipschitz * square(distance) < L(square(continuation_limit));
}

}  // namespace sg::SG_ISA
