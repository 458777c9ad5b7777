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

template <class L>
SG_INLINE Compensated<Complex<L>> operator*(const Compensated<Complex<L>>& z,
                                            const L& power_of_two) {
  return {z.value * power_of_two, z.error * power_of_two};
}

// a z + c. After n such Horner steps the error is under u |p| + (8 n u)^2 S.
template <class L>
SG_INLINE Compensated<Complex<L>> mul_add(const Compensated<Complex<L>>& a, const Complex<L>& z,
                                          const Complex<L>& c) {
  const Compensated<L> re = two_products_plus(a.value.re, z.re, -a.value.im, z.im, c.re);
  const Compensated<L> im = two_products_plus(a.value.re, z.im, a.value.im, z.re, c.im);
  return {{re.value, im.value}, mul_add(a.error, z, Complex<L>{re.error, im.error})};
}
template <class L>
SG_INLINE Compensated<Complex<L>> mul_add(const Compensated<Complex<L>>& a, const Complex<L>& z,
                                          const Compensated<Complex<L>>& c) {
  const Compensated<Complex<L>> sum = mul_add(a, z, c.value);
  return {sum.value, sum.error + c.error};
}

template <class L, class C>
SG_INLINE Complex<L> compensated_horner(const Complex<C>* poly, int degree, const Complex<L>& z) {
  Compensated<Complex<L>> value = exactly(to_lanes<L>(poly[degree]));
  for (int k = degree - 1; k >= 0; --k) value = mul_add(value, z, to_lanes<L>(poly[k]));
  return rounded(value);
}

// The contract's bound on |p| / S, which is the backward error of a root.
SG_INLINE constexpr double residual_bound(int degree, double roundoff = unit_roundoff) {
  return 8 * degree * roundoff;
}

// The bound on the error of a compensated p, over S.
SG_INLINE constexpr double compensated_noise(int degree) { return square(residual_bound(degree)); }

// 1/z with a relative error of u, where the plain form has 4u.
template <class L>
SG_INLINE Complex<L> rounded_reciprocal(const Complex<L>& z) {
  const Complex<L> inverse = reciprocal(z);
  const Complex<L> excess = rounded(mul_add(exactly(inverse), z, from_real(L(-1.0))));
  return inverse - inverse * excess;
}

}  // namespace sg::SG_ISA
