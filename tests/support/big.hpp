// Binary floating point with 320 bits and an unbounded exponent, to judge quadruple precision by.
// It shares no code with the library. Results are truncated.
#pragma once
#include <array>
#include <cstdint>

#include "support/extended.hpp"

namespace support {

class Big {
 public:
  Big() = default;
  // x 2^exponent. Implicit, to mix with constants.
  Big(double x, int exponent = 0);
  // For a finite number in that format.
  static Big from_binary128(const void* number);

  Big operator-() const;
  friend Big operator+(const Big& a, const Big& b);
  friend Big operator-(const Big& a, const Big& b) { return a + -b; }
  friend Big operator*(const Big& a, const Big& b);

  bool is_zero() const { return limbs_.back() == 0; }
  // Of the size, and -infinity for zero.
  double log2() const;

 private:
  static constexpr size_t length = 10;
  using Limbs = std::array<std::uint32_t, length>;

  Limbs shifted_down(int bits) const;
  void normalise();

  // The number is limbs 2^(exponent - 320), with the least limb first and the top bit set.
  Limbs limbs_{};
  int exponent_ = 0;
  bool is_negative_ = false;
};

using BigComplex = Extended<Big>;

double log2_size(const BigComplex& z);
// log2(2^a + 2^b)
double log2_sum(double a, double b);

}  // namespace support
