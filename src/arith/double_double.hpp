// A lane type of about 104 bits, so that the lens formulas can be rerun in twice the precision.
#pragma once
#include "arith/compensated.hpp"

namespace sg::SG_ISA {

struct DoubleDouble {
  double high, low;

  DoubleDouble() = default;
  SG_INLINE DoubleDouble(double x) : high(x), low(0) {}  // Implicit, to mix with constants.
  // For |large| >= |small|.
  SG_INLINE DoubleDouble(double large, double small)
      : high(large + small), low(small - (high - large)) {}

  friend DoubleDouble operator-(const DoubleDouble& a) { return {-a.high, -a.low}; }
  friend DoubleDouble operator+(const DoubleDouble& a, const DoubleDouble& b) {
    const Compensated<double> highs = two_sum(a.high, b.high), lows = two_sum(a.low, b.low);
    const DoubleDouble partial(highs.value, highs.error + lows.value);
    return {partial.high, partial.low + lows.error};
  }
  friend DoubleDouble operator-(const DoubleDouble& a, const DoubleDouble& b) { return a + -b; }
  friend DoubleDouble operator*(const DoubleDouble& a, const DoubleDouble& b) {
    const Compensated<double> highs = two_product(a.high, b.high);
    return {highs.value, highs.error + (a.high * b.low + a.low * b.high)};
  }
  friend DoubleDouble operator/(const DoubleDouble& a, const DoubleDouble& b) {
    const double first = a.high / b.high;
    return {first, (a - b * first).high / b.high};
  }
  friend SG_OUTLINE DoubleDouble mul_add(const DoubleDouble& a, const DoubleDouble& b,
                                         const DoubleDouble& c) {
    return a * b + c;
  }
  friend DoubleDouble neg_mul_add(const DoubleDouble& a, const DoubleDouble& b,
                                  const DoubleDouble& c) {
    return mul_add(-a, b, c);
  }

  // The leading parts are enough for every test of a size.
  friend bool operator<(const DoubleDouble& a, const DoubleDouble& b) { return a.high < b.high; }
  friend bool operator>(const DoubleDouble& a, const DoubleDouble& b) { return b < a; }
  friend DoubleDouble magnitude(const DoubleDouble& a) { return a.high < 0 ? -a : a; }
  friend DoubleDouble select(bool mask, const DoubleDouble& yes, const DoubleDouble& no) {
    return mask ? yes : no;
  }
};

SG_INLINE double rounded(const DoubleDouble& x) { return x.high; }
SG_INLINE Point rounded(const Complex<DoubleDouble>& z) { return {z.re.high, z.im.high}; }
// So that a formula can round whichever lane type it has.
template <class L>
SG_INLINE const L& rounded(const L& x) {
  return x;  // NOLINT(bugprone-return-const-ref-from-parameter): it is used at once.
}

}  // namespace sg::SG_ISA
