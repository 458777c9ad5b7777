// One step for two close roots at once. With their points at m + h and m - h, and Weierstrass's
// corrections V and V' there, the roots m + x solve
//   x^2 - h^2 + V (x + h) + V' (x - h) = 0.
// This converges as fast to a double root as to two simple ones.
#pragma once
#include "arith/compensated.hpp"

namespace sg::SG_ISA {

// The corrections need distinct points. A pair's keep this half gap, relative to their modulus.
constexpr double least_half_gap = 0x1p-32;

// z turned off both axes.
template <class L>
SG_INLINE Complex<L> slanted(const Complex<L>& z) {
  return z * Complex<L>{0.6, 0.8};
}

// The square of half the gap between the roots, for the point m + h.
template <class L>
SG_INLINE Complex<L> squared_half_gap(const Complex<L>& h, const Complex<L>& own,
                                      const Complex<L>& other) {
  const Complex<L> both = own + other;
  return mul_add(both * 0.25, both, h * (h + (other - own)));
}

// Each point takes the root on its own side. The slant decides where a real pair turns complex.
template <class L>
SG_INLINE Complex<L> side_of(const Complex<L>& h) {
  return scale_add(slanted(h), L(0x1p-10), h);
}

// The square root on the side of h.
template <class L>
SG_INLINE Complex<L> root_toward(const Complex<L>& h, const Complex<L>& squared) {
  const SquareRoot<L> root = principal_square_root<Exact>(squared);
  return root.numerator * times_sign(L(1.0) / square_root(root.squared_denominator),
                                     dot(root.numerator, side_of(h)));
}

template <class L>
struct PairStep {
  Complex<L> root;  // A double root is the same value for both points.
  Complex<L> next;  // The same, but apart from its partner's.
};

// For the point z. `noise` is the square of the rounding in a correction.
template <class L>
SG_INLINE PairStep<L> pair_step(const Complex<L>& z, const Complex<L>& partner,
                                const Complex<L>& own, const Complex<L>& other, const L& noise) {
  using Points = Complex<L>;
  const Points h = (z - partner) * 0.5, both = own + other;
  const Compensated<L> re = two_sum(z.re, partner.re), im = two_sum(z.im, partner.im);
  const Points centre = (Points{re.value, im.value} + (Points{re.error, im.error} - both)) * 0.5;
  const Points squared = squared_half_gap(h, own, other), half_gap = root_toward(h, squared),
               least = slanted(centre);
  const L size = norm(centre);
  // A gap that the rounding could hide is none.
  const MaskOf<L> merged = norm(squared) < mul_add(norm(h) * 64.0, noise, square(size * 0x1p-90));
  return {select(merged, without_parts_under(mul_add(size, 0x1p-120, noise), centre),
                 centre + half_gap),
          centre + select(merged || norm(half_gap) < size * square(least_half_gap),
                          least * times_sign(L(least_half_gap), dot(least, side_of(h))), half_gap)};
}

}  // namespace sg::SG_ISA
