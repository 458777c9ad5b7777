#include "solve/sure/wide_poly.hpp"

namespace sg::SG_ISA {

WidePoly::WidePoly(const Point* poly, int degree) : coefficients_(degree + 1), degree_(degree) {
  for (int k = 0; has_memory() && k <= degree; ++k) coefficients_[k] = wide_coefficient(poly[k]);
}

WidePoly::Sample WidePoly::plain(const WidePack& z) const {
  const PlainTaylor<Lanes, 1> at(reader(), degree_, z);
  return {at.terms[0], at.terms[1], at.term_sum, at.exponent};
}

WidePoly::Sample WidePoly::compensated(const WidePack& z) const {
  const CompensatedTaylor<Lanes, 1> at(reader(), degree_, z);
  return {rounded(at.terms[0]), rounded(at.terms[1]), at.term_sum, at.exponent};
}

WidePoly::Lanes WidePoly::expand(Complex<Lanes>* terms, const WidePack& z, int order) const {
  const CompensatedTaylor<Lanes, max_multiplicity> at(reader(), degree_, z, order);
  for (int k = 0; k <= order; ++k) terms[k] = rounded(at.terms[k]);
  return at.term_sum;
}

}  // namespace sg::SG_ISA
