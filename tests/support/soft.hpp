// A real of about 104 bits with an exponent of its own, for systems whose long double is a double.
#pragma once
#include <cmath>
#include <ostream>
#include <type_traits>

namespace support {

class Soft {
 public:
  Soft() = default;
  template <class Number, std::enable_if_t<std::is_arithmetic_v<Number>, int> = 0>
  Soft(Number x) : Soft(static_cast<double>(x), 0, 0) {}

  explicit operator double() const { return exponent_ == 0 ? high_ : std::ldexp(high_, exponent_); }

  Soft operator-() const { return {-high_, -low_, exponent_}; }
  friend Soft operator+(const Soft& a, const Soft& b) {
    if (a.exponent_ != b.exponent_) return sum_of_unlike(a, b);
    const auto [high, high_error] = two_sum(a.high_, b.high_);
    if (!std::isfinite(high)) return high;
    const auto [low, low_error] = two_sum(a.low_, b.low_);
    const auto [sum, rest] = two_sum(high, high_error + low);
    return joined(sum, rest + low_error, a.exponent_);
  }
  friend Soft operator-(const Soft& a, const Soft& b) { return a + -b; }
  friend Soft operator*(const Soft& a, const Soft& b) {
    const double high = a.high_ * b.high_;
    if (!std::isfinite(high)) return high;
    return joined(high, std::fma(a.high_, b.high_, -high) + (a.high_ * b.low_ + a.low_ * b.high_),
                  a.exponent_ + b.exponent_);
  }
  friend Soft operator/(const Soft& a, const Soft& b) {
    const Soft first(a.high_ / b.high_, 0, a.exponent_ - b.exponent_);
    if (!first.is_ordinary()) return first;
    const Soft rest = a - first * b;
    return first + Soft(rest.high_ / b.high_, 0, rest.exponent_ - b.exponent_);
  }
  Soft& operator+=(const Soft& b) { return *this = *this + b; }
  Soft& operator-=(const Soft& b) { return *this = *this - b; }
  Soft& operator*=(const Soft& b) { return *this = *this * b; }
  Soft& operator/=(const Soft& b) { return *this = *this / b; }

  friend bool operator==(const Soft& a, const Soft& b) { return excess(a, b) == 0; }
  friend bool operator!=(const Soft& a, const Soft& b) { return !(a == b); }
  friend bool operator<(const Soft& a, const Soft& b) { return excess(a, b) < 0; }
  friend bool operator<=(const Soft& a, const Soft& b) { return excess(a, b) <= 0; }
  friend bool operator>(const Soft& a, const Soft& b) { return b < a; }
  friend bool operator>=(const Soft& a, const Soft& b) { return b <= a; }

  friend Soft abs(const Soft& a) { return a.high_ < 0 ? -a : a; }
  friend Soft ldexp(const Soft& a, int by) { return {a.high_, a.low_, a.exponent_ + by}; }
  friend int ilogb(const Soft& a) { return std::ilogb(a.high_) + a.exponent_; }
  friend Soft sqrt(const Soft& a) {
    const Soft root(std::sqrt(a.exponent_ % 2 == 0 ? a.high_ : 2 * a.high_), 0,
                    (a.exponent_ - (a.exponent_ % 2 == 0 ? 0 : 1)) / 2);
    return root.is_ordinary() ? root + (a - root * root) / ldexp(root, 1) : root;
  }

  // These two have only a double's precision.
  friend Soft log(const Soft& a) { return std::log(a.high_) + a.exponent_ * M_LN2; }
  friend Soft exp(const Soft& a) {
    const auto x = static_cast<double>(a);
    const int twos = std::abs(x) < 1e6 ? static_cast<int>(x / M_LN2) : 0;
    return {std::exp(x - twos * M_LN2), 0, twos};
  }

  friend std::ostream& operator<<(std::ostream& out, const Soft& a) {
    return out << static_cast<double>(a);
  }

 private:
  struct Pair {
    double sum, error;
  };

  // The parts stay where no product of them can overflow or lose bits.
  Soft(double high, double low, int exponent) : high_(high), low_(low), exponent_(exponent) {
    if (!(std::abs(high) > 0x1p-300 && std::abs(high) < 0x1p300)) rescale();
  }

  void rescale() {
    if (!is_ordinary()) {
      exponent_ = 0;
      return;
    }
    const int shift = std::ilogb(high_);
    high_ = std::ldexp(high_, -shift);
    low_ = std::ldexp(low_, -shift);
    exponent_ += shift;
  }

  bool is_ordinary() const { return high_ != 0 && std::isfinite(high_); }

  static Pair two_sum(double a, double b) {
    const double sum = a + b, from_b = sum - a;
    return {sum, (a - (sum - from_b)) + (b - from_b)};
  }

  static Soft joined(double high, double low, int exponent) {
    const auto [sum, error] = two_sum(high, low);
    return {sum, error, exponent};
  }

  static Soft sum_of_unlike(const Soft& a, Soft b) {
    if (a.high_ == 0 || !std::isfinite(b.high_)) return b;
    if (b.high_ == 0 || !std::isfinite(a.high_)) return a;
    if (ilogb(a) < ilogb(b)) return sum_of_unlike(b, a);
    b.high_ = std::ldexp(b.high_, b.exponent_ - a.exponent_);
    b.low_ = std::ldexp(b.low_, b.exponent_ - a.exponent_);
    b.exponent_ = a.exponent_;
    return a + b;
  }

  // It has the sign of a - b.
  static double excess(const Soft& a, const Soft& b) {
    if (a.exponent_ != b.exponent_) return (a - b).high_;
    return a.high_ == b.high_ ? a.low_ - b.low_ : a.high_ - b.high_;
  }

  double high_ = 0, low_ = 0;
  int exponent_ = 0;
};

}  // namespace support
