// What is averaged over a disc, and how far each may be off. Every output is linear in the surface
// brightness, so one integrand and one quadrature serve them all.
#pragma once
#include "disc/tuning.hpp"
#include "lanes/pack.hpp"
#include "lens/sources.hpp"

namespace sg::SG_ISA {

// Each is held as a complex number. The moment has x + iy, and by_source has d/dx - i d/dy.
enum Output {
  magnification,
  moment,     // The magnification times the centroid, from the disc's centre.
  by_source,  // This and the next are the derivatives times rho, or for a point times 1.
  by_radius,
  by_darkening,
  by_lens,  // One for each of the lens's parameters.
  output_count = by_lens + lens_parameters
};

// Sets of outputs, as bits.
constexpr unsigned bit(int output) { return 1U << output; }
constexpr unsigned derivatives = bit(output_count) - bit(by_source),
                   complex_outputs = bit(moment) | bit(by_source),
                   continuous_outputs = bit(magnification) | bit(moment) | bit(by_darkening);

template <class T>
struct PerOutput {
  T entries[output_count];

  SG_INLINE T& operator[](int j) { return entries[j]; }
  SG_INLINE const T& operator[](int j) const { return entries[j]; }
};
using Values = PerOutput<Point>;
using Errors = PerOutput<double>;

struct Estimate {
  Values values;
  Errors errors;
};

// The promises of docs/lensing.md.
struct Promise {
  unsigned wanted;
  double tolerance, derivative_tolerance;
  bool is_uniform;
  double inverse_sizes[lens_parameters];  // Of a large change in each parameter.

  // The error that each wanted output may have.
  template <class L>
  SG_INLINE PerOutput<L> allowed(const PerOutput<Complex<L>>& values) const {
    PerOutput<L> errors;
    const L size = magnitude(values[magnification].re);
    errors[magnification] = size * tolerance;
    if ((wanted & bit(moment)) != 0) {
      // The centroid is moment / magnification, so it has both their errors.
      errors[moment] = size * (moment_share * tolerance);
      errors[magnification] =
          errors[magnification] *
          lesser(size * (1 - moment_share) / square_root(norm(values[moment])), L(1.0));
    }
    if ((wanted & derivatives) == 0) return errors;
    const L least = size * (derivative_floor * derivative_tolerance),
            change = (square_root(norm(values[by_source])) + magnitude(values[by_radius].re)) *
                     derivative_tolerance;
    errors[by_source] = errors[by_radius] = mul_add(change, L(source_derivative_factor), least);
    errors[by_darkening] = is_uniform ? size * (uniform_darkening_factor * tolerance)
                                      : mul_add(change, L(darkening_derivative_factor), least);
    for (int j = by_lens; j < output_count; ++j)
      errors[j] = mul_add(magnitude(values[j].re), L(lens_derivative_factor * derivative_tolerance),
                          least * inverse_sizes[j - by_lens]);
    return errors;
  }
};

// The output whose error is greatest beside what is allowed. A ratio that is NaN counts as
// infinite.
struct Excess {
  int output = magnification;
  double ratio = 0;

  SG_INLINE Excess(const Errors& errors, const Errors& allowed, unsigned wanted) {
    for_each_lane(wanted, [&](int j) {
      const double own = lesser(errors[j] / allowed[j], infinity);
      if (own > ratio) output = j;
      ratio = greater(own, ratio);
    });
  }
};

}  // namespace sg::SG_ISA
