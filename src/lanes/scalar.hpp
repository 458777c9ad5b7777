// The lane operations on plain double, whose mask is bool. pack.hpp has the same for SIMD packs.
#pragma once
#include <cstdint>

#include "lanes/types.hpp"

namespace sg::SG_ISA {

#if defined(__FMA__) || defined(__ARM_FEATURE_FMA)
constexpr bool has_fma = true;
SG_INLINE double mul_add(double a, double b, double c) { return __builtin_fma(a, b, c); }
#else
constexpr bool has_fma = false;
SG_INLINE double mul_add(double a, double b, double c) { return a * b + c; }
#endif
// c - a b
SG_INLINE double neg_mul_add(double a, double b, double c) { return mul_add(-a, b, c); }

SG_INLINE double square_root(double x) { return __builtin_sqrt(x); }
SG_INLINE double magnitude(double x) { return __builtin_fabs(x); }
// x, negated where `sign` has its sign bit set.
SG_INLINE double times_sign(double x, double sign) { return x * __builtin_copysign(1.0, sign); }

// Both give b if either is NaN.
template <class T>
SG_INLINE constexpr T lesser(T a, T b) {
  return a < b ? a : b;
}
template <class T>
SG_INLINE constexpr T greater(T a, T b) {
  return a > b ? a : b;
}

SG_INLINE double select(bool mask, double yes, double no) { return mask ? yes : no; }
SG_INLINE bool all(bool mask) { return mask; }
SG_INLINE bool any(bool mask) { return mask; }
SG_INLINE unsigned lane_bits(bool mask) { return mask ? 1U : 0U; }

template <class L>
inline constexpr bool is_scalar = false;
template <>
inline constexpr bool is_scalar<double> = true;

template <class L>
using MaskOf = decltype(L{} < L{});

template <class L>
SG_INLINE MaskOf<L> no_lanes() {
  return L(0.0) < L(0.0);
}

template <class L>
SG_INLINE MaskOf<L> all_lanes() {
  return !no_lanes<L>();
}

template <class T>
SG_INLINE constexpr T square(const T& x) {
  return x * x;
}

// Keeps a sum from being zero, and is lost beside any term whose square is in range.
template <class L>
inline constexpr double negligible = 1e-200;

// Keeps the least two of a series of distances.
template <class L>
SG_INLINE void note_distance(L& least, L& second_least, const L& distance) {
  second_least = lesser(second_least, greater(least, distance));
  least = lesser(least, distance);
}

template <class T>
SG_INLINE void exchange(T& a, T& b) {
  const T kept = a;
  a = b;
  b = kept;
}

// Calls step(k) from high down to low. It is unrolled where those are constants, and only there.
template <class Step>
SG_INLINE void count_down(int high, int low, Step step) {
  if (__builtin_constant_p(high - low)) {
    SG_UNROLL
    for (int k = high; k >= low; --k) step(k);
  } else {
    for (int k = high; k >= low; --k) step(k);
  }
}

template <class To, class From>
SG_INLINE To bit_cast(const From& from) {
  static_assert(sizeof(To) == sizeof(From));
  To to;
  __builtin_memcpy(&to, &from, sizeof to);
  return to;
}

// Exponents as lanes hold them: whole numbers, in doubles. Word has the bits of Real.
// Adding 2^52 moves a whole number to the low bits of the mantissa.
template <class Word, class Real>
SG_INLINE Real exponent_in_bits(Real x) {
  return bit_cast<Real>(bit_cast<Word>(x) >> 52U | 0x4330000000000000U) - (0x1p52 + 1023);
}
template <class Word, class Real>
SG_INLINE Real power_in_bits(Real exponent) {
  return bit_cast<Real>(bit_cast<Word>(exponent + (0x1p52 + 1023)) << 52U);
}

// floor(log2 x) for normal x > 0. Zero and subnormals give -1023, and what is not finite 1024.
SG_INLINE double binary_exponent(double x) { return exponent_in_bits<std::uint64_t>(x); }
// For a whole exponent from -1022 to 1023.
SG_INLINE double two_to_the(double exponent) { return power_in_bits<std::uint64_t>(exponent); }

// For |x| < 2^51.
template <class L>
SG_INLINE L nearest_whole(const L& x) {
  return (x + 0x1.8p52) - 0x1.8p52;
}

// Two doubles in one vector register, and their bits.
typedef double Pair __attribute__((vector_size(16)));             // NOLINT(modernize-use-using)
typedef std::uint64_t PairBits __attribute__((vector_size(16)));  // NOLINT(modernize-use-using)

// GCC has no portable way to fuse a vector's halves at once. Clang joins these two by itself.
SG_INLINE Pair mul_add(Pair a, Pair b, Pair c) {
#if defined(__FMA__) && defined(__clang__)
  return Pair{__builtin_fma(a[0], b[0], c[0]), __builtin_fma(a[1], b[1], c[1])};
#elif defined(__FMA__)
  return __builtin_ia32_vfmaddpd(a, b, c);
#else
  return a * b + c;
#endif
}
SG_INLINE Pair neg_mul_add(Pair a, Pair b, Pair c) { return mul_add(a, -b, c); }

SG_INLINE bool is_finite(double x) { return magnitude(x) < infinity; }
SG_INLINE bool is_nan(double x) { return __builtin_isnan(x) != 0; }

}  // namespace sg::SG_ISA
