// Plain complex arithmetic on any lane type. Nothing is scaled: a caller either knows that squares
// stay in range, or checks its result. range.hpp has the safe forms.
#pragma once
#include "lanes/scalar.hpp"

namespace sg::SG_ISA {

template <class L, class From>
SG_INLINE Complex<L> to_lanes(const Complex<From>& z) {
  return {L(z.re), L(z.im)};
}

template <class L>
SG_INLINE Complex<L> from_real(const L& x) {
  return {x, L(0.0)};
}

template <class L>
SG_INLINE Complex<L> operator+(const Complex<L>& a, const Complex<L>& b) {
  return {a.re + b.re, a.im + b.im};
}
template <class L>
SG_INLINE Complex<L> operator-(const Complex<L>& a, const Complex<L>& b) {
  return {a.re - b.re, a.im - b.im};
}
template <class L>
SG_INLINE Complex<L> operator-(const Complex<L>& a) {
  return {-a.re, -a.im};
}
template <class L>
SG_INLINE Complex<L> conj(const Complex<L>& a) {
  return {a.re, -a.im};
}

// Times a real.
template <class L, class Real>
SG_INLINE Complex<L> operator*(const Complex<L>& a, const Real& x) {
  return {a.re * x, a.im * x};
}

template <class L>
SG_INLINE Complex<L> operator*(const Complex<L>& a, const Complex<L>& b) {
  return {neg_mul_add(a.im, b.im, a.re * b.re), mul_add(a.im, b.re, a.re * b.im)};
}

// a b + c. Its rounding error is at most 2u (|a b| + |c|) with FMA, and 3.42u times that without.
template <class L>
SG_INLINE Complex<L> mul_add(const Complex<L>& a, const Complex<L>& b, const Complex<L>& c) {
  return {neg_mul_add(a.im, b.im, mul_add(a.re, b.re, c.re)),
          mul_add(a.im, b.re, mul_add(a.re, b.im, c.im))};
}

// c - a b
template <class L>
SG_INLINE Complex<L> neg_mul_add(const Complex<L>& a, const Complex<L>& b, const Complex<L>& c) {
  return {mul_add(a.im, b.im, neg_mul_add(a.re, b.re, c.re)),
          neg_mul_add(a.im, b.re, neg_mul_add(a.re, b.im, c.im))};
}

// a x + c, for real x.
template <class L>
SG_INLINE Complex<L> scale_add(const Complex<L>& a, const L& x, const Complex<L>& c) {
  return {mul_add(a.re, x, c.re), mul_add(a.im, x, c.im)};
}

// Re(a conj(b))
template <class L>
SG_INLINE L dot(const Complex<L>& a, const Complex<L>& b) {
  return mul_add(a.im, b.im, a.re * b.re);
}

// a conj(b)
template <class L>
SG_INLINE Complex<L> times_conj(const Complex<L>& a, const Complex<L>& b) {
  return {dot(a, b), neg_mul_add(a.re, b.im, a.im * b.re)};
}

// The squared modulus.
template <class L>
SG_INLINE L norm(const Complex<L>& a) {
  return dot(a, a);
}

// Between |a| and 1.42 |a|.
template <class L>
SG_INLINE L sum_of_parts(const Complex<L>& a) {
  return magnitude(a.re) + magnitude(a.im);
}

// Between 0.7 |a| and |a|.
template <class L>
SG_INLINE L larger_part(const Complex<L>& a) {
  return greater(magnitude(a.re), magnitude(a.im));
}

template <class L>
SG_INLINE Complex<L> reciprocal(const Complex<L>& a) {
  return conj(a) * (L(1.0) / norm(a));
}

template <class L>
SG_INLINE Complex<L> operator/(const Complex<L>& a, const Complex<L>& b) {
  return times_conj(a, b) * (L(1.0) / norm(b));
}

template <class L>
SG_INLINE Complex<L> select(const MaskOf<L>& mask, const Complex<L>& yes, const Complex<L>& no) {
  return {select(mask, yes.re, no.re), select(mask, yes.im, no.im)};
}

// Square roots and quotients for a formula that can do with either these or Guessed.
struct Exact {
  template <class L>
  static SG_INLINE L root(const L& x) {
    return square_root(x);
  }
  template <class L>
  static SG_INLINE L quotient(const L& a, const L& b) {
    return a / b;
  }
};

// numerator / sqrt(squared_denominator), so that a caller's own division can absorb this one.
template <class L>
struct SquareRoot {
  Complex<L> numerator;
  L squared_denominator;
};

// The square root with a real part that is not negative. |z|^2 must be in range, or zero.
template <class Arithmetic, class L>
SG_INLINE SquareRoot<L> principal_square_root(const Complex<L>& z) {
  const L large = Arithmetic::root(norm(z)) + (magnitude(z.re) + negligible<L>);
  const MaskOf<L> left = z.re < L(0.0);
  return {{select(left, magnitude(z.im), large), select(left, times_sign(large, z.im), z.im)},
          large + large};
}

// For a point that is only known to within the root of `noise`. It makes a real root real.
template <class L>
SG_INLINE Complex<L> without_parts_under(const L& noise, const Complex<L>& z) {
  return {select(square(z.re) < noise, L(0.0), z.re), select(square(z.im) < noise, L(0.0), z.im)};
}

// Adding zero turns a negative zero positive.
template <class L>
SG_INLINE Complex<L> with_unsigned_zeros(const Complex<L>& z) {
  return {z.re + 0.0, z.im + 0.0};
}

SG_INLINE bool is_zero(const Point& z) {
  return (bit_cast<std::uint64_t>(z.re) | bit_cast<std::uint64_t>(z.im)) << 1U == 0;
}
SG_INLINE bool is_finite(const Point& z) { return is_finite(z.re) && is_finite(z.im); }
SG_INLINE bool is_nan(const Point& z) { return is_nan(z.re) || is_nan(z.im); }

SG_INLINE Point polar(double radius, double angle) {
  return {radius * __builtin_cos(angle), radius * __builtin_sin(angle)};
}

}  // namespace sg::SG_ISA
