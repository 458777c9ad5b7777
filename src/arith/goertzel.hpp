// Evaluation by Goertzel's recurrence, which divides by the real quadratic (x - z)(x - conj(z)).
// Each step waits for one multiplication where Horner's waits for two. Its rounding error can be n
// times larger, so it serves the search and never a check.
#pragma once
#include "arith/horner.hpp"

namespace sg::SG_ISA {

// The Taylor coefficient of this order at z.
template <int Degree, int Order>
SG_INLINE Point goertzel_term(const Point* poly, const Point& z) {
  const auto coefficient = [&](int k) {
    const double binomial = Order == 0 ? 1 : Order == 1 ? k : 0.5 * k * (k - 1);
    return bit_cast<Pair>(poly[k]) * binomial;
  };
  const double trace = z.re + z.re, determinant = norm(z);
  Pair last = coefficient(Degree), next = coefficient(Degree - 1);
  SG_UNROLL
  for (int k = Degree - 2; k >= Order; --k) {
    const Pair before = last;
    last = mul_add(last, trace, next);
    next = mul_add(before, -determinant, coefficient(k));
  }
  return mul_add(Point{last[0], last[1]}, z, Point{next[0], next[1]});
}

// For Degree >= 3.
template <int Degree>
SG_INLINE Taylor<double> goertzel(const Point* poly, const Point& z) {
  return {goertzel_term<Degree, 0>(poly, z), goertzel_term<Degree, 1>(poly, z),
          goertzel_term<Degree, 2>(poly, z)};
}

}  // namespace sg::SG_ISA
