// One step toward a root, by each method. Each is the quantity to subtract from z.
#pragma once
#include "arith/horner.hpp"
#include "lanes/guess.hpp"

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

// Section 2.2.2, with E = f^2 f''' / f'^3.
SG_INLINE Point third_order_step(const Point& newton, const Point& f, const Point& e) {
  const Point series = (f + f * f) * 0.5 - e * (1.0 / 6) + e * (e - f * 5.0) * (1.0 / 12);
  return mul_add(newton, series, newton);
}

// Equation 1. With d = 1 - n F / (n - 1), sqrt(d) is a numerator over sqrt(2 (|d| + |Re d|)), and
// the one division takes that in. For degree >= 2, and |F|^2 in range.
template <class Arithmetic, class L>
SG_INLINE Complex<L> laguerre_step(const NewtonTerms<L>& newton, double n) {
  const Complex<L> d{mul_add(newton.half_f.re, -2 * n / (n - 1), 1.0),
                     newton.half_f.im * (-2 * n / (n - 1))};
  const SquareRoot<L> root = principal_square_root<Arithmetic>(d);
  const L one = Arithmetic::root(root.squared_denominator) * (1 / (n - 1));
  const Complex<L> bottom{root.numerator.re + one, root.numerator.im};
  return times_conj(newton.step, bottom) * Arithmetic::quotient(one * n, norm(bottom));
}

// At a distance from m close roots, F = 1 - 1/m. Laguerre's step for degree m goes straight to
// them, where that for the whole degree closes in only linearly.
SG_INLINE double local_degree(const NewtonTerms<double>& newton, int degree) {
  return nearest_whole(lesser(greater(1 / (1 - 2 * newton.half_f.re), 2.0), 1.0 * degree));
}

// Newton's step on p divided by the other roots' factors. repulsion is the sum of 1 / (z - z_j).
template <class L>
SG_INLINE Complex<L> aberth_step(const Complex<L>& p, const Complex<L>& dp,
                                 const Complex<L>& repulsion) {
  return p / neg_mul_add(p, repulsion, dp);
}

// |gap|^2 + floor. With it, a point's own term in the repulsion is zero, and not 0 / 0.
template <class L>
SG_INLINE L floored_norm(const Complex<L>& gap, const L& floor) {
  return mul_add(gap.im, gap.im, mul_add(gap.re, gap.re, floor));
}

// Some root lies within |p(z) / a_n|^(1/n) of z. This is that distance to 5%, for degree >= 2.
template <class L>
SG_INLINE L nearest_root_bound(const Complex<L>& p, const Complex<L>& lead, int degree) {
  return guess_power(norm(p) / norm(lead), 0.5 / degree);
}

// Section 2.1 breaks cycles by shortening every tenth step. The golden ratio never repeats.
SG_INLINE double cycle_breaker(int iteration) {
  if (iteration % 10 != 0) return 1;
  const double turns = 0.0618033988749895 * iteration;
  return 0.1 + 0.8 * (turns - static_cast<int>(turns));
}

}  // namespace sg::SG_ISA
