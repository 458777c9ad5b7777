// First guesses at the binary's five solutions. Nothing here is trusted.
#pragma once
#include "lens/binary/solutions.hpp"

namespace sg::SG_ISA {

// From the quintic's roots in z: the two that miss the lens equation most go last.
template <class L>
SG_INLINE void classify(Solutions<L>& solutions, const Frame<L>& frame, const Complex<L>& y) {
  Complex<L>* z = solutions.z;
  L miss[5];
  for (int i = 0; i < 5; ++i) {
    const Field<L> field = field_at(frame, y, z[i]);
    miss[i] = norm(field.mapped - z[i]) * field.closeness / square(field.gain);
  }
  SG_UNROLL
  for (int last = 4; last >= 3; --last) {
    SG_UNROLL
    for (int i = 0; i < last; ++i) {
      const MaskOf<L> worse = miss[last] < miss[i];
      const Complex<L> kept = z[i];
      z[i] = select(worse, z[last], kept);
      z[last] = select(worse, kept, z[last]);
      const L least = lesser(miss[i], miss[last]);
      miss[last] = greater(miss[i], miss[last]);
      miss[i] = least;
    }
  }
  const Complex<L> mapped = field_at(frame, y, z[4]).mapped;
  solutions.five = norm(mapped - z[4]) < norm(mapped - z[3]);
}

// Far from the lens, a true and a false root lie so close together beside each mass that the
// quintic cannot part them. But there the lens equation gives them nearly in closed form.
template <class L>
SG_INLINE MaskOf<L> is_far(const Frame<L>& frame, const Complex<L>& y) {
  const L s_squared = square(frame.other_x);
  return s_squared * 36.0 < norm(y) && L(36.0) < norm(y) * s_squared;
}

template <class L>
SG_INLINE void guess_far(Solutions<L>& solutions, const MaskOf<L>& lanes, const Frame<L>& frame,
                         const Complex<L>& y) {
  const L a = frame.other_x, zero = 0.0, pulls[] = {-frame.other_mass / a, frame.mass / a};
  const auto beside = [&](const L& x, const L& mass, const L& other_pull, const L& partner_x) {
    return root_beside(x, mass, Complex<L>{partner_x - other_pull - y.re, -y.im});
  };
  const Complex<L> guesses[] = {
      field_at(frame, y, y).mapped, beside(zero, frame.mass, pulls[0], zero),
      beside(a, frame.other_mass, pulls[1], a), beside(zero, frame.mass, pulls[0], a),
      beside(a, frame.other_mass, pulls[1], zero)};
  for (int i = 0; i < 5; ++i) solutions.z[i] = select(lanes, guesses[i], solutions.z[i]);
  solutions.five = solutions.five && !lanes;
}

}  // namespace sg::SG_ISA
