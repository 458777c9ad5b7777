// The natural logarithm in lanes, with no library call.
#pragma once
#include "lanes/scalar.hpp"

namespace sg::SG_ISA {

// For normal x > 0, to a few roundings. With x = 2^e m and m within a factor sqrt(2) of 1, it sums
// ln(m) = 2 atanh(s) for s = (m - 1) / (m + 1). There s^2 < 0.03, so ten terms are enough.
template <class L>
SG_INLINE L logarithm(const L& x) {
  const L exponent = binary_exponent(x * 1.4142135623730951), m = x * two_to_the(-exponent),
          s = (m - 1.0) / (m + 1.0);
  L sum = 0.0;
  SG_UNROLL
  for (int k = 19; k > 0; k -= 2) sum = mul_add(sum, square(s), L(2.0 / k));
  return mul_add(exponent, L(0.6931471805599453), sum * s);
}

}  // namespace sg::SG_ISA
