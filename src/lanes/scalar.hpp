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
using MaskOf = decltype(L{} < L{});

template <class L>
SG_INLINE MaskOf<L> no_lanes() {
  return L(0.0) < L(0.0);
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

template <class To, class From>
SG_INLINE To bit_cast(const From& from) {
  static_assert(sizeof(To) == sizeof(From));
  To to;
  __builtin_memcpy(&to, &from, sizeof to);
  return to;
}

// Two doubles in one vector register, and their bits.
typedef double Pair __attribute__((vector_size(16)));             // NOLINT(modernize-use-using)
typedef std::uint64_t PairBits __attribute__((vector_size(16)));  // NOLINT(modernize-use-using)

SG_INLINE Pair mul_add(Pair a, double b, Pair c) {
#ifdef __FMA__
  return __builtin_ia32_vfmaddpd(a, Pair{b, b}, c);
#else
  return a * b + c;
#endif
}

SG_INLINE bool is_finite(double x) { return magnitude(x) < infinity; }
SG_INLINE bool is_nan(double x) { return __builtin_isnan(x) != 0; }

}  // namespace sg::SG_ISA
