// Whether double precision has given a point source's magnification to 1e-11, beyond the effect of
// a tiny shift of the source.
#pragma once
#include "lens/binary/solutions.hpp"

namespace sg::SG_ISA {

constexpr double rounding_tolerance = 4e-12;

// Rounding shifts the source a little, and differently for each image. That is harmless if one
// shift could do as much. At the centre of a small caustic it could not: there the images' large
// gradients cancel, and their rounding errors do not.
template <class L>
class RoundingAsShift {
 public:
  SG_INLINE void add(const Field<L>& field, const L& magnification) {
    const L size = magnitude(magnification);
    const Complex<L> rate =
        times_conj(field.half_bend, field.shear) * (size * square(magnification) * -4.0);
    const Complex<L> own = rate - times_conj(field.shear, rate);
    gradient_ = gradient_ + own;
    errors_ = errors_ + mul_add(norm(own), field.term_norms, square(square(size * field.gain)));
    total_ = total_ + size;
  }

  SG_INLINE MaskOf<L> is_harmless(const L& squared_shift) const {
    return errors_ * square(4 * unit_roundoff) <
           mul_add(norm(gradient_), squared_shift, square(total_ * rounding_tolerance));
  }

 private:
  Complex<L> gradient_ = from_real(L(0.0));
  L errors_ = 0.0, total_ = 0.0;
};

template <class L>
SG_OUTLINE MaskOf<L> rounding_is_harmless(const Solutions<L>& solutions, const Frame<L>& frame,
                                          const Complex<L>& y) {
  RoundingAsShift<L> rounding;
  for (int i = 0; i < 5; ++i)
    rounding.add(field_at(frame, y, solutions.z[i]), solutions.settled[i].magnification);
  const L scale = greater(greater(L(1.0), square(frame.other_x)), norm(frame.global(y)));
  return rounding.is_harmless(scale * square(32 * unit_roundoff));
}

template <class L>
SG_INLINE MaskOf<L> is_precise(const Solutions<L>& solutions, const Frame<L>& frame,
                               const Complex<L>& y) {
  const MaskOf<L> plainly = solutions.extremes.rounding < L(square(rounding_tolerance));
  return all(plainly) ? plainly : plainly || rounding_is_harmless(solutions, frame, y);
}

}  // namespace sg::SG_ISA
