// How far each output may be off: the promises of docs/lensing.md.
#pragma once
#include "disc/darkening.hpp"
#include "disc/outputs.hpp"

namespace sg::SG_ISA {

struct Promise {
  Outputs wanted = bit(magnification);
  double tolerance, derivative_tolerance, least_size;
  bool is_uniform;
  // A law's terms could cancel in an error estimate, and not in the error. So the rings must also
  // meet the tolerance for each alone, times the sum of the coefficients' sizes.
  Outputs terms;
  double per_term;
  const Parameters& parameters;

  // The tolerance is a share of the true value, and the allowances are shares of the estimate.
  Promise(const Disc& disc, const Darkening& law, const SourceChunk& chunk,
          const Parameters& of_lens)
      : tolerance((1 - node_share - crossing_share) /
                  (1 + 1 / lesser(disc.tolerance, loosest_tolerance))),
        derivative_tolerance(greater(tolerance, finest_derivative)),
        least_size(lesser(disc.rho, 1.0)),
        is_uniform(law.is_uniform()),
        terms(law.coefficient_count() > 1 ? bits(by_darkening, law.coefficient_count()) : 0),
        per_term(1 / law.coefficient_sum()),
        parameters(of_lens) {
    if (chunk.centroids != nullptr) wanted |= bit(moment);
    if (chunk.gradients != nullptr)
      wanted |= bits(by_darkening, law.coefficient_count()) | bits(by_source, 2 + parameters.count);
  }

  bool has_derivatives() const { return (wanted & singular_outputs) != 0; }
  bool has_rings() const { return of_rings() != 0; }

  // The outputs that the rings add to. A uniform disc has them only for the darkening's sake.
  Outputs of_rings() const { return is_uniform ? wanted & by_coefficients : wanted | terms; }

  // The error that each wanted output may have, where output j is the complex number value(j).
  template <class L, class Value>
  SG_INLINE PerOutput<L> allowed_with(Value value) const {
    PerOutput<L> errors;
    const L size = magnitude(value(magnification).re);
    errors[magnification] = size * tolerance;
    if ((wanted & bit(moment)) != 0) {
      // The centroid is moment / magnification, so it has both their errors.
      errors[moment] = size * (moment_share * tolerance);
      errors[magnification] =
          errors[magnification] *
          lesser(size * (1 - moment_share) / square_root(norm(value(moment))), L(1.0));
    }
    const L of_term = errors[magnification] * (terms != 0 ? per_term : infinity);
    for_each_output(terms, [&](int j) { errors[j] = of_term; });
    if (!has_derivatives()) return errors;
    const L least = size * (derivative_floor * derivative_tolerance),
            change = (square_root(norm(value(by_source))) + magnitude(value(by_radius).re)) *
                     derivative_tolerance;
    errors[by_source] = errors[by_radius] = mul_add(change, L(source_derivative_factor), least);
    fill(&errors[by_darkening], most_coefficients,
         is_uniform ? size * (uniform_darkening_factor * tolerance)
                    : lesser(mul_add(change, L(darkening_derivative_factor), least), of_term));
    for (int p = 0; p < parameters.count; ++p) {
      const Parameter& own = parameters.each[p];
      errors[by_lens + p] = mul_add(
          greater(magnitude(value(by_lens + p).re), magnitude(value(by_lens + own.partner).re)),
          L(lens_derivative_factor * derivative_tolerance),
          least * (1 / greater(own.size, least_size)));
    }
    return errors;
  }
  template <class L>
  SG_INLINE PerOutput<L> allowed(const PerOutput<Complex<L>>& values) const {
    return allowed_with<L>([&](int j) SG_INLINE_LAMBDA { return values[j]; });
  }
};

}  // namespace sg::SG_ISA
