// e^(i angle) in lanes, with no library call.
#pragma once
#include "arith/complex.hpp"

namespace sg::SG_ISA {

// For |angle| <= 0.4 * 2^Doublings. The error is about 2^Doublings roundings.
template <int Doublings, class L>
SG_INLINE Complex<L> turn_by(const L& angle) {
  const L x = angle * (1.0 / (1 << Doublings)), x2 = square(x), x4 = square(x2), x8 = square(x4);
  // Taylor's series in x^2, with the terms paired to shorten the chain.
  const auto series = [&](double c1, double c2, double c3, double c4, double c5, double c6) {
    return mul_add(x8, mul_add(x4, L(c6), mul_add(x2, L(c5), L(c4))),
                   mul_add(x4, mul_add(x2, L(c3), L(c2)), mul_add(x2, L(c1), L(1.0))));
  };
  Complex<L> turn{
      series(-1.0 / 2, 1.0 / 24, -1.0 / 720, 1.0 / 40320, -1.0 / 3628800, 1.0 / 479001600),
      series(-1.0 / 6, 1.0 / 120, -1.0 / 5040, 1.0 / 362880, -1.0 / 39916800, 1.0 / 6227020800) *
          x};
  SG_UNROLL
  for (int i = 0; i < Doublings; ++i) turn = turn * turn;
  return turn;
}

}  // namespace sg::SG_ISA
