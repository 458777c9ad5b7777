// One step toward a root, by each method. Each is the quantity to subtract from z.
#pragma once
#include "arith/horner.hpp"

namespace sg::SG_ISA {

// The regimes of section 2.2.3, as bounds on |F|^2.
constexpr double laguerre_regime = 0.5 * 0.5, newton_regime = 0.05 * 0.05;

// Equation 2: Newton's step p / p', and F / 2 = p p'' / (2 p'^2).
template <class L>
struct NewtonTerms {
  Complex<L> step, half_f;
  L inverse_slope_norm;  // 1 / |p'|^2
};

template <class L>
SG_INLINE NewtonTerms<L> newton_terms(const Taylor<L>& at) {
  const L inverse = L(1.0) / norm(at.dp);
  const Complex<L> step = times_conj(at.p, at.dp) * inverse;
  return {step, step * (times_conj(at.half_d2p, at.dp) * inverse), inverse};
}

// Equation 6, the second-order general (SG) method.
template <class L>
SG_INLINE Complex<L> sg_step(const Complex<L>& newton, const Complex<L>& half_f) {
  return mul_add(newton, half_f, newton);
}

// z after Halley's step, p p' / (p'^2 - p p'' / 2). It agrees with the SG step to second order, and
// its one division comes last, so it is ready sooner. Valid for 1e-75 < |p'| < 1e75.
template <class L>
SG_INLINE Complex<L> after_halley_step(const Complex<L>& z, const Taylor<L>& at) {
  const Complex<L> bottom = neg_mul_add(at.p, at.half_d2p, at.dp * at.dp);
  return scale_add(times_conj(at.p * at.dp, bottom), L(-1.0) / norm(bottom), z);
}

// Section 2.2.2, with E = f^2 f''' / f'^3.
SG_INLINE Point third_order_step(const Point& newton, const Point& f, const Point& e) {
  const Point series = (f + f * f) * 0.5 - e * (1.0 / 6) + e * (e - f * 5.0) * (1.0 / 12);
  return mul_add(newton, series, newton);
}

// Equation 1. With d = 1 - n F / (n - 1), sqrt(d) is a numerator over sqrt(2 (|d| + |Re d|)), and
// the one division takes that in. For degree >= 2, and |F|^2 in range.
template <class Arithmetic, class L>
SG_INLINE Complex<L> laguerre_step(const NewtonTerms<L>& newton, int degree) {
  const double n = degree;
  const Complex<L> d{mul_add(newton.half_f.re, -2 * n / (n - 1), 1.0),
                     newton.half_f.im * (-2 * n / (n - 1))};
  const SquareRoot<L> root = principal_square_root<Arithmetic>(d);
  const L one = Arithmetic::root(root.squared_denominator) * (1 / (n - 1));
  const Complex<L> bottom{root.numerator.re + one, root.numerator.im};
  return times_conj(newton.step, bottom) * Arithmetic::quotient(one * n, norm(bottom));
}

// Newton's step on p divided by the other roots' factors. repulsion is the sum of 1 / (z - z_j).
template <class L>
SG_INLINE Complex<L> aberth_step(const Complex<L>& p, const Complex<L>& dp,
                                 const Complex<L>& repulsion) {
  return p / neg_mul_add(p, repulsion, dp);
}

// Section 2.1 breaks cycles by shortening every tenth step. The golden ratio never repeats.
SG_INLINE double cycle_breaker(int iteration) {
  if (iteration % 10 != 0) return 1;
  const double turns = 0.0618033988749895 * iteration;
  return 0.1 + 0.8 * (turns - static_cast<int>(turns));
}

}  // namespace sg::SG_ISA
