// Complex arithmetic in extended precision, for the tests' own answers. It shares no code with the
// library.
#pragma once
#include <algorithm>
#include <cfloat>
#include <cmath>
#include <complex>
#include <vector>

#include "support/soft.hpp"

namespace support {

using Complex = std::complex<double>;
using Poly = std::vector<Complex>;
using Roots = std::vector<Complex>;

// Long has at least 64 bits of mantissa and Quad at least 104. Both have 15 or more of exponent.
#if LDBL_MANT_DIG == 113
using Long = long double;
using Quad = long double;
#elif LDBL_MANT_DIG == 64 && defined(__SIZEOF_FLOAT128__)
using Long = long double;
using Quad = __float128;
#else
using Long = Soft;
using Quad = Soft;
#endif

template <class R>
constexpr double epsilon_of = std::is_same_v<R, double> ? 0x1p-52
                              : std::is_same_v<R, Soft> ? 0x1p-104
                              : std::is_same_v<R, Quad> ? 0x1p-112
                                                        : 0x1p-63;

// Unqualified, these find the functions of any of the types.
using std::abs, std::exp, std::ilogb, std::ldexp, std::log, std::sqrt;

constexpr double u = 0x1p-53, infinity = HUGE_VAL;

template <class R>
struct Extended {
  R re = 0, im = 0;

  Extended() = default;
  Extended(R real, R imaginary = 0) : re(real), im(imaginary) {}
  template <class Number, std::enable_if_t<std::is_arithmetic_v<Number>, int> = 0>
  Extended(Number real) : re(static_cast<R>(real)) {}
  Extended(const Complex& z) : re(z.real()), im(z.imag()) {}
  template <class Other>
  explicit Extended(const Extended<Other>& z)
      : re(static_cast<R>(z.re)), im(static_cast<R>(z.im)) {}

  Complex rounded() const { return {static_cast<double>(re), static_cast<double>(im)}; }

  friend Extended operator+(const Extended& a, const Extended& b) {
    return {a.re + b.re, a.im + b.im};
  }
  friend Extended operator-(const Extended& a, const Extended& b) {
    return {a.re - b.re, a.im - b.im};
  }
  friend Extended operator*(const Extended& a, const Extended& b) {
    return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
  }
  friend Extended operator/(const Extended& a, const Extended& b) {
    const Extended top = a * conj(b);
    const R inverse = 1 / norm(b);
    return {top.re * inverse, top.im * inverse};
  }
  friend Extended conj(const Extended& a) { return {a.re, -a.im}; }
  friend R norm(const Extended& a) { return a.re * a.re + a.im * a.im; }
  friend Long abs(const Extended& a) { return sqrt(static_cast<Long>(norm(a))); }
};

using LongComplex = Extended<Long>;
using QuadComplex = Extended<Quad>;
using QuadPoly = std::vector<QuadComplex>;

template <class To, class From>
std::vector<Extended<To>> extend(const std::vector<From>& values) {
  return std::vector<Extended<To>>(values.begin(), values.end());
}

template <class T>
std::vector<T> product(const std::vector<T>& a, const std::vector<T>& b) {
  std::vector<T> result(a.size() + b.size() - 1);
  for (size_t i = 0; i < a.size(); ++i)
    for (size_t j = 0; j < b.size(); ++j) result[i + j] = result[i + j] + a[i] * b[j];
  return result;
}

inline double angle_of(const LongComplex& z) { return std::arg(z.rounded()); }
inline int degree_of(const Poly& poly) { return static_cast<int>(poly.size()) - 1; }
inline bool is_finite(const Complex& z) {
  return std::isfinite(z.real()) && std::isfinite(z.imag());
}
inline bool is_real(const Poly& poly) {
  return std::all_of(poly.begin(), poly.end(), [](const Complex& a) { return a.imag() == 0; });
}
inline Poly real_part(Poly poly) {
  for (Complex& a : poly) a.imag(0);
  return poly;
}
inline bool precedes(const Complex& a, const Complex& b) {
  return std::pair(a.real(), a.imag()) < std::pair(b.real(), b.imag());
}
inline bool is_nan(const Complex& z) { return std::isnan(z.real()) && std::isnan(z.imag()); }

}  // namespace support
