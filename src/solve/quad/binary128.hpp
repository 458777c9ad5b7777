// IEEE binary128 is only a format here. It is taken apart and put together with integers, so the
// library needs no arithmetic of that type from the compiler or its runtime.
#pragma once
#include "arith/expansion.hpp"

namespace sg {

// It needs no more alignment than a double, and may be read whatever type the caller gave it.
struct __attribute__((may_alias)) Binary128 {
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
  std::uint64_t high, low;
#else
  std::uint64_t low, high;
#endif
};

struct __attribute__((may_alias)) QuadPoint {
  Binary128 re, im;
};

namespace SG_ISA {

constexpr std::uint64_t quad_sign = std::uint64_t{1} << 63U,
                        quad_infinity = std::uint64_t{0x7FFF} << 48U;

SG_INLINE Binary128 from_words(std::uint64_t high, std::uint64_t low) {
  Binary128 x{};
  x.high = high;
  x.low = low;
  return x;
}
SG_INLINE QuadPoint unknown_quad() {
  const Binary128 nan = from_words(quad_infinity | std::uint64_t{1} << 47U, 0);
  return {nan, nan};
}

SG_INLINE bool is_zero(const Binary128& x) { return (x.high << 1U | x.low) == 0; }
SG_INLINE bool is_zero(const QuadPoint& z) { return is_zero(z.re) && is_zero(z.im); }
SG_INLINE bool is_finite(const QuadPoint& z) {
  return (z.re.high & quad_infinity) != quad_infinity &&
         (z.im.high & quad_infinity) != quad_infinity;
}

// For finite z. It is exact, unless one part is under 2^-900 of the other.
LongWide widen(const QuadPoint& z);

// Rounds each part, which is never a negative zero. Returns whether z is in the normal range.
bool narrow(QuadPoint& rounded, const LongWide& z);

// By the real part, and then the imaginary part. Neither may be NaN or a negative zero.
bool precedes(const QuadPoint& a, const QuadPoint& b);

}  // namespace SG_ISA
}  // namespace sg
