// Horner's rule with a running exponent. It neither overflows nor underflows, for any finite
// coefficients and any point other than zero.
#pragma once
#include "arith/compensated.hpp"
#include "arith/horner.hpp"
#include "arith/range.hpp"

namespace sg::SG_ISA {

// As Wide, for a point in each lane.
template <class L>
struct WideLanes {
  Complex<L> mantissa;
  L exponent;
};

// For z that is normal and finite.
template <class L>
SG_INLINE WideLanes<L> widen_lanes(const Complex<L>& z, const L& exponent) {
  const L own = binary_exponent(larger_part(z));
  return {z * two_to_the(-own), exponent + own};
}

struct WideCoefficient {
  Point mantissa;
  double modulus, exponent;  // The mantissa's modulus.
};

// Lower than that of any term.
constexpr double exponent_of_zero = -1e12;

SG_INLINE WideCoefficient wide_coefficient(const Wide& a) {
  return {a.mantissa, square_root(norm(a.mantissa)),
          is_zero(a.mantissa) ? exponent_of_zero : a.exponent};
}

// The Taylor coefficients up to `order`, by the point's mantissa, and S = sum |a_k| |z|^k. All are
// in units of 2^exponent. Number is Complex<L>, its Compensated, or an Expansion.
template <class L, class Number, int Capacity>
struct WideTaylor {
  Number terms[Capacity + 1];
  L term_sum, exponent;

  // coefficient(k) is a WideCoefficient. The leading one must not be zero.
  template <class Coefficients>
  SG_INLINE WideTaylor(Coefficients coefficient, int degree, const WideLanes<L>& z,
                       int order = Capacity)
      : WideTaylor(
            coefficient, [&](int k) { return to_lanes<L>(coefficient(k).mantissa); }, degree, z,
            z.mantissa, order) {}

  // The same, where mantissa(k) and `point` have more digits than the others.
  template <class Coefficients, class Mantissas, class Z>
  SG_INLINE WideTaylor(Coefficients coefficient, Mantissas mantissa, int degree,
                       const WideLanes<L>& z, const Z& point, int order)
      : term_sum(0.0), exponent(exponent_of_zero) {
    const L modulus = square_root(norm(z.mantissa));
    const auto exponent_at = [&](int k) {
      return mul_add(z.exponent, static_cast<double>(k), coefficient(k).exponent);
    };
    for (int j = 0; j <= order; ++j) terms[j] = Number{};
    for (int high = degree; high >= 0; high -= block) {
      const int low = greater(high - block + 1, 0);
      L top = exponent + binary_exponent(term_sum);
      for (int k = high; k >= low; --k) top = greater(top, exponent_at(k));
      const L shrink = in_range(exponent - top);
      for (int j = 0; j <= order; ++j) terms[j] = terms[j] * shrink;
      term_sum = term_sum * shrink;
      exponent = top;
      for (int k = high; k >= low; --k) {
        const L factor = in_range(exponent_at(k) - top);
        for (int j = Capacity > 2 ? lesser(order, degree - k) : order; j > 0; --j)
          terms[j] = mul_add(terms[j], point, terms[j - 1]);
        terms[0] = mul_add(terms[0], point, mantissa(k) * factor);
        term_sum = mul_add(term_sum, modulus, factor * coefficient(k).modulus);
      }
    }
  }

 private:
  // The mantissa's powers grow by under 2^96 in a block. So a term that is raised to 2^-480 of the
  // block's largest stays under 2^-280 S, and is lost in the rounding of even the compensated sums.
  static constexpr int block = 64;
  static SG_INLINE L in_range(const L& exponent) {
    return two_to_the(greater(exponent, L(-480.0)));
  }
};

template <class L, int Order>
using PlainTaylor = WideTaylor<L, Complex<L>, Order>;
// The error of term k is under u times itself, plus compensated_noise(n) C(n, k) S / |mantissa|^k.
template <class L, int Order>
using CompensatedTaylor = WideTaylor<L, Compensated<Complex<L>>, Order>;

// At one point, for callers that need no more.
struct WideValue {
  Taylor<double> at;
  double term_sum;
  int exponent;
};
WideValue wide_horner(const Point* poly, int degree, const Wide& z);
// |p| / S, from a compensated p.
double backward_error(const Point* poly, int degree, const Wide& z);

}  // namespace sg::SG_ISA
