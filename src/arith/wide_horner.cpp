#include "arith/wide_horner.hpp"

#include "arith/compensated.hpp"

namespace sg::SG_ISA {
namespace {

struct PlainSums {
  Taylor<double> at{};

  SG_INLINE void take(const Point& z, const Point& coefficient) {
    horner_step<2>(at, z, coefficient);
  }
  void rescale(double factor) { at = {at.p * factor, at.dp * factor, at.half_d2p * factor}; }
  Taylor<double> result() const { return at; }
};

struct CompensatedSums {
  Compensated<Point> p{}, dp{};

  SG_INLINE void take(const Point& z, const Point& coefficient) {
    dp = mul_add(dp, z, p);
    p = mul_add(p, z, exactly(coefficient));
  }
  void rescale(double factor) {
    p = {p.value * factor, p.error * factor};
    dp = {dp.value * factor, dp.error * factor};
  }
  Taylor<double> result() const { return {rounded(p), rounded(dp), {}}; }
};

// The term sum is kept between 1 and about 2^headroom, so a term under 2^-negligible is lost in
// the rounding of even the compensated sums.
constexpr int headroom = 100, negligible = 300;

template <class Sums>
WideValue evaluate(const Point* poly, int degree, const Wide& z) {
  const double z_modulus = square_root(norm(z.mantissa));
  Sums sums;
  double term_sum = 0;
  int exponent = exponent_of(larger_part(poly[degree])) - z.exponent;
  const auto raise_exponent = [&](int by) {
    const double factor = by > headroom + negligible ? 0 : power_of_two(-by);
    sums.rescale(factor);
    term_sum *= factor;
    exponent += by;
  };
  for (int k = degree; k >= 0; --k) {
    exponent += z.exponent;
    Point term{};
    if (!is_zero(poly[k])) {
      const int excess = exponent_of(larger_part(poly[k])) - exponent;
      if (excess > headroom) raise_exponent(excess);
      if (excess > -negligible) term = times_power_of_two(poly[k], -exponent);
    }
    sums.take(z.mantissa, term);
    term_sum = mul_add(term_sum, z_modulus, square_root(norm(term)));
    if (term_sum > power_of_two(headroom)) raise_exponent(headroom);
  }
  return {sums.result(), term_sum, exponent};
}

}  // namespace

WideValue wide_horner(const Point* poly, int degree, const Wide& z) {
  return evaluate<PlainSums>(poly, degree, z);
}

WideValue wide_compensated_horner(const Point* poly, int degree, const Wide& z) {
  return evaluate<CompensatedSums>(poly, degree, z);
}

}  // namespace sg::SG_ISA
