#include "arith/wide_horner.hpp"

namespace sg::SG_ISA {
namespace {

template <class Expansion>
SG_INLINE Expansion expand(const Point* poly, int degree, const Wide& z) {
  return {[&](int k) { return wide_coefficient(widen(poly[k])); },
          degree,
          {z.mantissa, static_cast<double>(z.exponent)}};
}

}  // namespace

WideValue wide_horner(const Point* poly, int degree, const Wide& z) {
  const auto at = expand<PlainTaylor<double, 2>>(poly, degree, z);
  return {{at.terms[0], at.terms[1], at.terms[2]}, at.term_sum, static_cast<int>(at.exponent)};
}

double backward_error(const Point* poly, int degree, const Wide& z) {
  const auto at = expand<CompensatedTaylor<double, 0>>(poly, degree, z);
  return modulus(rounded(at.terms[0])) / at.term_sum;
}

}  // namespace sg::SG_ISA
