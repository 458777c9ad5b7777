// Aberth's iteration for a small polynomial that is known by a formula, and not by coefficients.
// Nothing here is trusted: the caller checks the roots.
#pragma once
#include "iterate/steps.hpp"

namespace sg::SG_ISA {

// The polynomial is g times factors that clear its poles, so p'/p = g'/g + poles.
template <class L>
struct AberthTerms {
  Complex<L> g, dg, poles;
  L proximity;  // The sum of 1 / distance^2 over the poles.
};

// terms(i) is for root i, gap(i, j) is z_i - z_j, and move(i, step) subtracts a step. A root stops
// once its step is under `precision` times the distance to its neighbours. There are at most
// `sweeps` steps for each root and `most_steps` in all. Returns how many it took.
template <class L, int Capacity, class Terms, class Gap, class Move>
SG_INLINE int iterate_aberth(int count, double precision, int sweeps, int most_steps, Terms terms,
                             Gap gap, Move move) {
  int moving[Capacity], left = count, taken = 0;
  for (int i = 0; i < count; ++i) moving[i] = i;
  for (; sweeps > 0 && left > 0 && taken + left <= most_steps; --sweeps) {
    Complex<L> steps[Capacity];
    L lengths[Capacity];
    for (int m = 0; m < left; ++m) {
      const int i = moving[m];
      const AberthTerms<L> at = terms(i);
      Complex<L> repulsion = -at.poles;
      L proximity = at.proximity;
      for (int j = 0; j < count; ++j) {
        if (j == i) continue;
        const Complex<L> apart = gap(i, j);
        const L inverse = L(1.0) / norm(apart);
        repulsion = scale_add(conj(apart), inverse, repulsion);
        proximity = proximity + inverse;
      }
      const Complex<L> step = aberth_step(at.g, at.dg, repulsion);
      lengths[m] = norm(step) * proximity;
      steps[m] = select(lengths[m] < L(1e300), step, from_real(L(0.0)));
      if (is_scalar<L>) move(i, steps[m]);
    }
    // In lanes, all steps are found before any is taken, so that their chains overlap.
    const int found = left;
    left = 0;
    for (int m = 0; m < found; ++m) {
      if (!is_scalar<L>) move(moving[m], steps[m]);
      if (any(L(square(precision)) < lengths[m])) moving[left++] = moving[m];
    }
    taken += found;
  }
  return taken;
}

}  // namespace sg::SG_ISA
