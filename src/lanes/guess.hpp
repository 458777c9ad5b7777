// Roots and reciprocals to a few percent, in a few cycles. They steer a search, and never a check.
#pragma once
#include "lanes/scalar.hpp"

namespace sg::SG_ISA {

// A double's bits are nearly a linear function of its logarithm. Halving or negating them gives a
// square root to 4% or a reciprocal to 5%. For normal x > 0.
constexpr std::uint64_t square_root_offset = 0x1FF7A3BEA0000000,
                        reciprocal_offset = 0x7FDE623800000000;

struct Guessed {
  static SG_INLINE double root(double x) {
    return bit_cast<Pair>((bits_of(x) >> 1U) + square_root_offset)[0];
  }
  static SG_INLINE double quotient(double a, double b) {
    return a * bit_cast<Pair>(reciprocal_offset - bits_of(b))[0];
  }

 private:
  // In a vector register, a number need not travel to the integer unit and back.
  static SG_INLINE PairBits bits_of(double x) { return bit_cast<PairBits>(Pair{x, x}); }
};

// For x^power, the constant term of that linear function, given the format's exponent bias and the
// mantissa bits in its upper 32.
constexpr double power_offset(double power, int bias, int mantissa_bits) {
  return (1 - power) * (bias - 0.052) * (1 << mantissa_bits);
}

// x^power to 5%, for normal x > 0 and |power| <= 1/3. Down to a power of -1, it is within 15%.
SG_INLINE double guess_power(double x, double power) {
  const auto upper = static_cast<std::int32_t>(bit_cast<std::uint64_t>(x) >> 32U);
  return bit_cast<double>(static_cast<std::uint64_t>(static_cast<std::int32_t>(
                              mul_add(upper, power, power_offset(power, 1023, 20))))
                          << 32U);
}

}  // namespace sg::SG_ISA
