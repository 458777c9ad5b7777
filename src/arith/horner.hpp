// Horner's rule: values, derivatives, bounds, and division or multiplication by (z - p).
// A polynomial's coefficients are either lanes, or points that all lanes share.
#pragma once
#include "arith/complex.hpp"

namespace sg::SG_ISA {

// The first Taylor coefficients at a point.
template <class L>
struct Taylor {
  Complex<L> p, dp, half_d2p;
};

// Takes in the next lower coefficient. Order is the highest derivative that is wanted.
template <int Order, class L>
SG_INLINE void horner_step(Taylor<L>& at, const Complex<L>& z, const Complex<L>& coefficient) {
  if constexpr (Order >= 2) at.half_d2p = mul_add(at.half_d2p, z, at.dp);
  if constexpr (Order >= 1) at.dp = mul_add(at.dp, z, at.p);
  at.p = mul_add(at.p, z, coefficient);
}

// For degree >= 1. With S = sum |a_k| |z|^k, the error in p is at most 3.42 degree u S.
template <int Order, class L, class C>
SG_INLINE Taylor<L> horner(const Complex<C>* poly, int degree, const Complex<L>& z) {
  const Complex<L> lead = to_lanes<L>(poly[degree]);
  Taylor<L> at{mul_add(lead, z, to_lanes<L>(poly[degree - 1])), lead, from_real(L(0.0))};
  if (degree < 2) return at;
  // The first two steps leave out their products with zero.
  horner_step<lesser(Order, 1)>(at, z, to_lanes<L>(poly[degree - 2]));
  at.half_d2p = lead;
  count_down(degree - 3, 0,
             [&](int k) SG_INLINE_LAMBDA { horner_step<Order>(at, z, to_lanes<L>(poly[k])); });
  return at;
}

// The same for real coefficients at a real point, in a quarter of the operations. The values have
// the same bits, but for the sign of a zero. For degree >= 2.
template <class L>
SG_INLINE Taylor<L> real_horner(const Complex<L>* poly, int degree, const L& x) {
  L half_d2p = 0.0, dp = poly[degree].re, p = mul_add(dp, x, poly[degree - 1].re);
  count_down(degree - 2, 0, [&](int k) SG_INLINE_LAMBDA {
    half_d2p = mul_add(half_d2p, x, dp);
    dp = mul_add(dp, x, p);
    p = mul_add(p, x, poly[k].re);
  });
  return {from_real(p), from_real(dp), from_real(half_d2p)};
}

// Q = sum |a_k|^2 |z|^2k. It brackets S without a square root: Q <= S^2 <= (degree + 1) Q.
template <class L, class C>
SG_INLINE L sum_of_squared_terms(const C* norms, int degree, const L& z_norm) {
  L sum(norms[degree]);
  for (int k = degree - 1; k >= 0; --k) sum = mul_add(sum, z_norm, L(norms[k]));
  return sum;
}

// Writes the `degree` coefficients of poly / (z - p), and returns the remainder. In place too.
template <class L>
SG_INLINE Complex<L> deflate(Complex<L>* quotient, const Complex<L>* poly, int degree,
                             const Complex<L> p) {
  Complex<L> carry = poly[degree];
  for (int k = degree - 1; k >= 0; --k) {
    const Complex<L> next = mul_add(carry, p, poly[k]);
    quotient[k] = carry;
    carry = next;
  }
  return carry;
}

// Writes the degree + 2 coefficients of poly (z - p). In place too.
SG_INLINE void inflate(Point* product, const Point* poly, int degree, const Point p) {
  product[degree + 1] = poly[degree];
  for (int k = degree; k > 0; --k) product[k] = neg_mul_add(poly[k], p, poly[k - 1]);
  product[0] = -(poly[0] * p);
}

// p(z), and the simplified Adams sum of section 2.4 with each modulus taken by `size`.
template <int Order, class Size>
SG_INLINE Taylor<double> horner_with_adams_sum(double& sum, const Point* poly, int degree,
                                               const Point& z, double z_modulus, Size size) {
  Taylor<double> at{poly[degree], {}, {}};
  sum = size(at.p);
  for (int k = degree - 1; k >= 0; --k) {
    horner_step<Order>(at, z, poly[k]);
    sum = mul_add(sum, z_modulus, size(at.p));
  }
  return at;
}

}  // namespace sg::SG_ISA
