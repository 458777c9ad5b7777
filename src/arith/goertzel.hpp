// Evaluation by Goertzel's recurrence, which divides by the real quadratic (x - z)(x - conj(z)).
// Each step waits for one multiplication where Horner's waits for two. Its rounding error can be n
// times larger, so it serves the search and never a check.
#pragma once
#include "arith/horner.hpp"

namespace sg::SG_ISA {

// The factor on a_k in the Taylor coefficient of this order, up to 2.
SG_INLINE double binomial(double k, int order) {
  return order == 0 ? 1 : order == 1 ? k : 0.5 * k * (k - 1);
}

template <class T>
struct Remainder {
  T slope, constant;
};

// Of the polynomial with coefficients `high` down to `low`, over x^2 - trace x + determinant.
template <class T, class Coefficient>
SG_INLINE Remainder<T> divide_by_quadratic(Coefficient coefficient, int high, int low,
                                           const T& trace, const T& determinant) {
  Remainder<T> left{coefficient(high), coefficient(high - 1)};
  count_down(high - 2, low, [&](int k) SG_INLINE_LAMBDA {
    left = {mul_add(left.slope, trace, left.constant),
            neg_mul_add(left.slope, determinant, coefficient(k))};
  });
  return left;
}

// For degree >= 3.
SG_INLINE Taylor<double> goertzel(const Point* poly, int degree, const Point& z) {
  const double trace = z.re + z.re, determinant = norm(z);
  const auto chain = [&](int order) SG_INLINE_LAMBDA {
    const Remainder<Pair> left = divide_by_quadratic<Pair>(
        [&](int k) SG_INLINE_LAMBDA { return bit_cast<Pair>(poly[k]) * binomial(k, order); },
        degree, order, Pair{trace, trace}, Pair{determinant, determinant});
    return mul_add(Point{left.slope[0], left.slope[1]}, z,
                   Point{left.constant[0], left.constant[1]});
  };
  return {chain(0), chain(1), chain(2)};
}

// With real coefficients, in lanes, each step is two multiplications where Horner's is four. For
// degree >= 3.
template <class L>
SG_INLINE Taylor<L> real_goertzel(const L* poly, int degree, const Complex<L>& z) {
  const L trace = z.re + z.re, determinant = norm(z);
  const auto chain = [&](int order) SG_INLINE_LAMBDA {
    const Remainder<L> left = divide_by_quadratic<L>(
        [&](int k) SG_INLINE_LAMBDA { return order == 0 ? poly[k] : poly[k] * binomial(k, order); },
        degree, order, trace, determinant);
    return Complex<L>{mul_add(left.slope, z.re, left.constant), left.slope * z.im};
  };
  return {chain(0), chain(1), chain(2)};
}

}  // namespace sg::SG_ISA
