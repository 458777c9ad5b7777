// What the solvers of real roots share: a real polynomial in each lane, and the last step to a
// root.
#pragma once
#include "lanes/pack.hpp"

namespace sg::SG_ISA {

// at(lane) is the address of that lane's coefficients. Neighbouring numbers travel as one point,
// and the last two may overlap those before.
template <class L, class Address>
SG_INLINE void load_real_polys(L* poly, int degree, Address at) {
  count_down(degree / 2, 0, [&](int pair) SG_INLINE_LAMBDA {
    const int k = lesser(2 * pair, degree - 1);
    const Complex<L> two =
        gather<L>([&](int lane) { return reinterpret_cast<const Point*>(at(lane) + k); });
    poly[k] = two.re;
    poly[k + 1] = two.im;
  });
}

// S, at this modulus.
template <class L>
SG_INLINE L real_term_sum(const L* poly, int degree, const L& modulus) {
  L sum = magnitude(poly[degree]);
  count_down(degree - 1, 0,
             [&](int k) SG_INLINE_LAMBDA { sum = mul_add(sum, modulus, magnitude(poly[k])); });
  return sum;
}

// Newton's step N leaves a residual of at most n (n - 1) / 2 (N / x)^2 S. This holds that to 4 n u
// S, beside 2 for the rounding in p and 1 for that of the new point.
template <class L>
SG_INLINE MaskOf<L> is_last_step(const L& newton, const L& x, int degree) {
  return square(newton) < square(x) * (8 * unit_roundoff / (degree - 1));
}

}  // namespace sg::SG_ISA
