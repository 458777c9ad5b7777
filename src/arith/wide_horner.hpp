// Horner's rule with a running exponent. It neither overflows nor underflows, for any finite
// coefficients and any point.
#pragma once
#include "arith/horner.hpp"
#include "arith/range.hpp"

namespace sg::SG_ISA {

// All in units of 2^exponent. Derivatives are with respect to the point's mantissa.
struct WideValue {
  Taylor<double> at;
  double term_sum;  // S = sum |a_k| |z|^k
  int exponent;
};

// Both need z and the leading coefficient to be other than zero.
WideValue wide_horner(const Point* poly, int degree, const Wide& z);
// p and p' as if in twice the precision, and no second derivative.
WideValue wide_compensated_horner(const Point* poly, int degree, const Wide& z);

// The contract's bound on |p| / S, which is the backward error of a root.
SG_INLINE constexpr double residual_bound(int degree, double roundoff = unit_roundoff) {
  return 8 * degree * roundoff;
}

// The bound on the error of a compensated p, over S.
SG_INLINE constexpr double compensated_noise(int degree) { return square(residual_bound(degree)); }

SG_INLINE double backward_error(const WideValue& value) {
  return modulus(value.at.p) / value.term_sum;
}

}  // namespace sg::SG_ISA
