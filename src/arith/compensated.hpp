// Error-free sums and products, and the compensated Horner step that is built from them.
#pragma once
#include "arith/complex.hpp"

namespace sg::SG_ISA {

// A rounded result and what the rounding lost.
template <class T>
struct Compensated {
  T value, error;
};

template <class L>
SG_INLINE Compensated<L> two_sum(const L& a, const L& b) {
  const L sum = a + b, b_share = sum - a;
  return {sum, (a - (sum - b_share)) + (b - b_share)};
}

// Exact unless it underflows, for |a| and |b| under 1e299.
template <class L>
SG_INLINE Compensated<L> two_product(const L& a, const L& b) {
  const L product = a * b;
  if constexpr (has_fma) return {product, mul_add(a, b, -product)};
  const auto upper_half = [](const L& x) {
    const L spread = x * (0x1p27 + 1);
    return spread - (spread - x);
  };
  const L a_high = upper_half(a), a_low = a - a_high, b_high = upper_half(b), b_low = b - b_high;
  return {product, ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low};
}

// a b + c d + e
template <class L>
SG_INLINE Compensated<L> two_products_plus(const L& a, const L& b, const L& c, const L& d,
                                           const L& e) {
  const Compensated<L> ab = two_product(a, b), cd = two_product(c, d);
  const Compensated<L> partial = two_sum(ab.value, cd.value), total = two_sum(partial.value, e);
  return {total.value, (ab.error + cd.error) + (partial.error + total.error)};
}

template <class L>
SG_INLINE Compensated<Complex<L>> exactly(const Complex<L>& z) {
  return {z, from_real(L(0.0))};
}

template <class L>
SG_INLINE Complex<L> rounded(const Compensated<Complex<L>>& z) {
  return z.value + z.error;
}

// a z + c. After n such Horner steps the error is under u |p| + (8 n u)^2 S.
template <class L>
SG_INLINE Compensated<Complex<L>> mul_add(const Compensated<Complex<L>>& a, const Complex<L>& z,
                                          const Compensated<Complex<L>>& c) {
  const Compensated<L> re = two_products_plus(a.value.re, z.re, -a.value.im, z.im, c.value.re);
  const Compensated<L> im = two_products_plus(a.value.re, z.im, a.value.im, z.re, c.value.im);
  return {{re.value, im.value}, mul_add(a.error, z, Complex<L>{re.error, im.error} + c.error)};
}

// 1/z with a relative error of u, where the plain form has 4u.
template <class L>
SG_INLINE Complex<L> rounded_reciprocal(const Complex<L>& z) {
  const Complex<L> inverse = reciprocal(z);
  const Complex<L> excess = rounded(mul_add(exactly(inverse), z, exactly(from_real(L(-1.0)))));
  return inverse - inverse * excess;
}

}  // namespace sg::SG_ISA
