// Arithmetic that is safe over the whole range of a double, and beyond it.
#pragma once
#include "arith/complex.hpp"

namespace sg::SG_ISA {

// For -1022 <= exponent <= 1023.
SG_INLINE double power_of_two(int exponent) {
  return bit_cast<double>(static_cast<std::uint64_t>(exponent + 1023) << 52U);
}

// x 2^exponent for any exponent: exact, unless the result leaves the normal range.
SG_INLINE double times_power_of_two(double x, int exponent) {
  if (exponent >= -1022 && exponent <= 1023) return x * power_of_two(exponent);
  const int whole = lesser(greater(exponent, -3000), 3000), third = whole / 3;
  return x * power_of_two(whole - 2 * third) * power_of_two(third) * power_of_two(third);
}

SG_INLINE Point times_power_of_two(const Point& z, int exponent) {
  return {times_power_of_two(z.re, exponent), times_power_of_two(z.im, exponent)};
}

// floor(log2 x), for finite x > 0.
SG_INLINE int exponent_of(double x) {
  const auto bits = bit_cast<std::uint64_t>(x);
  const int biased = static_cast<int>(bits >> 52U);
  return biased != 0 ? biased - 1023 : -1011 - __builtin_clzll(bits | 1U);
}

// mantissa 2^exponent. The mantissa's larger part is in [1, 2), or both parts are zero.
struct Wide {
  Point mantissa;
  int exponent;
};

// For finite z.
SG_INLINE Wide widen(const Point& z, int exponent = 0) {
  if (is_zero(z)) return {z, 0};
  const int own = exponent_of(larger_part(z));
  return {times_power_of_two(z, -own), exponent + own};
}

SG_INLINE Point narrow(const Wide& z) { return times_power_of_two(z.mantissa, z.exponent); }

// z / 2^exponent, held between 2^-200 and 2^200. Beyond that, only "tiny" or "huge" matters.
SG_INLINE Point in_units_of(const Wide& z, int exponent) {
  return z.mantissa * power_of_two(lesser(greater(z.exponent - exponent, -200), 200));
}

// Whether a square is far enough from underflow and overflow to be trusted.
SG_INLINE bool is_safe_square(double x) { return x > 1e-280 && x < 1e280; }

SG_INLINE double modulus(const Point& z) {
  const double squared = norm(z);
  if (is_safe_square(squared)) return square_root(squared);
  if (!is_finite(z)) return sum_of_parts(z);
  const Wide wide = widen(z);
  return times_power_of_two(square_root(norm(wide.mantissa)), wide.exponent);
}

// a / b. It is not finite if b is zero, or if a or b is not finite.
SG_INLINE Point safe_quotient(const Point& a, const Point& b) {
  if (is_safe_square(norm(a)) && is_safe_square(norm(b))) return a / b;
  if (!is_finite(a) || !is_finite(b)) return unknown_point;
  const Wide top = widen(a), bottom = widen(b);
  return times_power_of_two(top.mantissa / bottom.mantissa, top.exponent - bottom.exponent);
}

// For finite z other than zero.
SG_INLINE double log2_modulus(const Point& z) {
  const Wide wide = widen(z);
  return wide.exponent + 0.5 * __builtin_log2(norm(wide.mantissa));
}

// 2^log2_radius e^(i angle)
SG_INLINE Wide wide_polar(double log2_radius, double angle) {
  const double whole = __builtin_floor(log2_radius);
  return widen(polar(__builtin_exp2(log2_radius - whole), angle), static_cast<int>(whole));
}

}  // namespace sg::SG_ISA
