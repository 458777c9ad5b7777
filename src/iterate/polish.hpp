// The polishing step and its certificate: the cheap check that every fast path ends with.
// docs/accuracy.md derives the constants.
#pragma once
#include "arith/compensated.hpp"
#include "iterate/steps.hpp"

namespace sg::SG_ISA {

// Squares above this have lost nothing to underflow, and nor have their products.
constexpr double least_trusted_norm = 1e-200;

// What the certificate allows at one degree. N is Newton's step, and all of these are squares.
struct Allowance {
  double disc;    // Of the clearance that a root needs, over |N|.
  double noise;   // Of the clearance that the rounding in p adds, over sqrt(Q) / |p'|.
  double step;    // Of the longest |N| / |z| whose third-order remainder is within the bound.
  double half_f;  // Of the weight on |F / 2| that does the same for the second-order remainder.

  constexpr Allowance() : disc(), noise(), step(), half_f() {}
  constexpr explicit Allowance(int degree)
      : disc(32.0 * degree * degree),
        noise(disc * square(3.5 * degree * unit_roundoff) * (degree + 1)),
        step(square(cube_root(7 * unit_roundoff / square(degree - 1.0)))),
        half_f(square(step * (degree - 1) / (2 * unit_roundoff))) {}

 private:
  // From below, to 1%, for 0 < x < 1e-15.
  static constexpr double cube_root(double x) {
    double root = 1e-5;
    while (root * root * root > 8 * x) root *= 0.5;
    for (int step = 0; step < 4; ++step) root = (2 * root + x / (root * root)) * (1.0 / 3);
    return 0.99 * root;
  }
};

// Writes the |a_k|^2 that `polish` takes. Returns where it may be trusted.
template <class C>
SG_INLINE MaskOf<C> prepare_norms(C* norms, const Complex<C>* poly, int degree) {
  for (int k = 0; k <= degree; ++k) norms[k] = norm(poly[k]);
  return C(least_trusted_norm) < lesser(norm(poly[0]), norm(poly[degree]));
}

// The contract's bound, shown directly: 4.5 n u, plus the 3.42 n u of this evaluation's rounding.
template <class L, class C>
SG_INLINE MaskOf<L> has_small_residual(const Complex<C>* poly, const C* norms, int degree,
                                       const Complex<L>& z) {
  const L terms = sum_of_squared_terms(norms, degree, norm(z));
  return terms < L(1 / least_trusted_norm) &&
         norm(horner<0>(poly, degree, z).p) < terms * square(4.5 * degree * unit_roundoff);
}

template <class L>
struct Polished {
  Complex<L> z;
  // Where set, z meets the contract's residual bound.
  MaskOf<L> converged;
  // If every root is converged, and its squared distance to each other root exceeds its clearance,
  // then each has a true root to itself: none is doubled, and none is missed.
  L clearance;
  MaskOf<L> hopeless;  // More steps will not certify it soon: another root, or noise, is too near.
};

template <class L>
struct Improved {
  Complex<L> z;
  MaskOf<L> stray;  // It was too far off to tell its root from another.
};

// A step without a certificate, for a start that is seldom close enough for one. It is Halley's,
// p p' / (p'^2 - p p'' / 2). That agrees with the SG step to second order, and its one division
// comes last, so it is ready sooner. |p'|^4 must be in range.
template <class L>
SG_INLINE Improved<L> unchecked_polish(const Taylor<L>& at, const Complex<L>& z, double largest_f) {
  const Complex<L> slope_squared = at.dp * at.dp,
                   bottom = neg_mul_add(at.p, at.half_d2p, slope_squared);
  const L bottom_norm = norm(bottom);
  return {scale_add(times_conj(at.p * at.dp, bottom), L(-1.0) / bottom_norm, z),
          bottom_norm * square(largest_f / 2) < norm(slope_squared - bottom)};
}

// One SG step from the values at z. Taylor's theorem bounds the residual at the new point, so the
// extra step of section 2.4 is certified without another evaluation. For degree >= 2.
template <class L, class C>
SG_INLINE Polished<L> certified_step(const NewtonTerms<L>& newton, const C* norms, int degree,
                                     const Allowance& allowed, const Complex<L>& z) {
  const L z_norm = norm(z), terms = sum_of_squared_terms(norms, degree, z_norm);
  const L weight = mul_add(norm(newton.half_f), allowed.disc * allowed.half_f, allowed.disc);
  const L exact_clearance = mul_add(norm(newton.step), weight, least_trusted_norm);
  const L clearance = mul_add(terms * allowed.noise, newton.inverse_slope_norm, exact_clearance);
  const MaskOf<L> converged =
      mul_add(exact_clearance, 1 / (allowed.disc * allowed.step), clearance) < z_norm &&
      L(least_trusted_norm) < newton.inverse_slope_norm;
  return {z - sg_step(newton.step, newton.half_f), converged, clearance,
          !(norm(newton.half_f) < L(square(0.05)) &&
            clearance - exact_clearance < z_norm * square(0.01))};
}

template <class L, class C>
SG_INLINE Polished<L> polish(const Complex<C>* poly, const C* norms, int degree,
                             const Allowance& allowed, const Complex<L>& z) {
  return certified_step(newton_terms(horner<2>(poly, degree, z)), norms, degree, allowed, z);
}

// Newton's method with a compensated residual, on roots that hold a certificate. It does for a
// double what section 5.3 does in quadruple precision. Returns the lanes that have stopped moving.
template <class L, class C>
SG_OUTLINE MaskOf<L> sharpen(Complex<L>& z, const Complex<C>* poly, int degree) {
  MaskOf<L> done = no_lanes<L>();
  for (int iteration = 0; iteration < 6 && !all(done); ++iteration) {
    Compensated<Complex<L>> p = exactly(to_lanes<L>(poly[degree]));
    Complex<L> dp = from_real(L(0.0));
    for (int k = degree - 1; k >= 0; --k) {
      dp = mul_add(dp, z, p.value);
      p = mul_add(p, z, to_lanes<L>(poly[k]));
    }
    const Complex<L> step = rounded(p) / dp;
    z = select(done, z, z - step);
    done = done || norm(step) < norm(z) * square(4 * unit_roundoff);
  }
  return done;
}

}  // namespace sg::SG_ISA
