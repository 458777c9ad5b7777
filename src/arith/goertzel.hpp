// Evaluation by Goertzel's recurrence, which divides by the real quadratic (x - z)(x - conj(z)).
// Each step waits for one multiplication where Horner's waits for two. Its rounding error can be n
// times larger, so it serves the search and never a check.
#pragma once
#include "arith/horner.hpp"

namespace sg::SG_ISA {

// For degree >= 3.
SG_INLINE Taylor<double> goertzel(const Point* poly, int degree, const Point& z) {
  const double trace = z.re + z.re, determinant = norm(z);
  // Coefficient k's share in the Taylor coefficient of this order.
  const auto share = [&](int order, int k, double power) {
    return bit_cast<Pair>(poly[k]) * (order == 0   ? 1
                                      : order == 1 ? power
                                                   : 0.5 * power * (power - 1));
  };
  double power = degree;
  Pair last[3], next[3];
  SG_UNROLL
  for (int order = 0; order < 3; ++order) {
    last[order] = share(order, degree, power);
    next[order] = share(order, degree - 1, power - 1);
  }
  power -= 2;
  const auto take = [&](int k, int orders) SG_INLINE_LAMBDA {
    SG_UNROLL
    for (int order = 0; order < orders; ++order) {
      const Pair before = last[order];
      last[order] = mul_add(before, trace, next[order]);
      next[order] = mul_add(before, -determinant, share(order, k, power));
    }
    power -= 1;
  };
  count_down(degree - 2, 2, [&](int k) SG_INLINE_LAMBDA { take(k, 3); });
  take(1, 2);
  take(0, 1);
  const auto sum = [&](int order) {
    return mul_add(Point{last[order][0], last[order][1]}, z, Point{next[order][0], next[order][1]});
  };
  return {sum(0), sum(1), sum(2)};
}

}  // namespace sg::SG_ISA
