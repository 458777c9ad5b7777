// What is averaged over a disc, and how far each may be off. Every output is linear in the surface
// brightness, so one integrand and one quadrature serve them all.
#pragma once
#include "disc/darkening.hpp"
#include "disc/tuning.hpp"
#include "lanes/pack.hpp"

namespace sg::SG_ISA {

// Each is held as a complex number. The moment has x + iy, and by_source has d/dx - i d/dy.
enum Output {
  magnification,
  moment,        // The magnification times the centroid, from the disc's centre.
  by_darkening,  // One for each coefficient.
  // This and the next are the derivatives times rho, or for a point times 1.
  by_source = by_darkening + most_coefficients,
  by_radius,
  by_lens,  // One for each of the lens's parameters.
  output_count = by_lens + most_parameters
};

// A set of outputs, as bits.
using Outputs = std::uint64_t;
constexpr Outputs bit(int output) { return Outputs{1} << output; }
constexpr Outputs bits(int first, int count) { return bit(first + count) - bit(first); }
constexpr Outputs complex_outputs = bit(moment) | bit(by_source),
                  by_coefficients = bits(by_darkening, most_coefficients);
// A singular output's integrand jumps, or has no bound, on a caustic.
constexpr Outputs continuous_outputs = bits(0, by_source),
                  singular_outputs = bits(by_source, output_count - by_source);

template <class Visit>
SG_INLINE void for_each_output(Outputs set, Visit visit) {
  for (; set != 0; set &= set - 1) visit(__builtin_ctzll(set));
}

// Only the entries of the wanted outputs mean anything.
template <class T, int Count = output_count>
struct PerOutput {
  T entries[Count];

  SG_INLINE T& operator[](int j) { return entries[j]; }
  SG_INLINE const T& operator[](int j) const { return entries[j]; }
};
// Most of a long vector is idle, and copying all of it would show in a light curve's time.
template <class T>
SG_INLINE void assign(PerOutput<T>& to, const PerOutput<T>& from, Outputs set) {
  for_each_output(set, [&](int j) { to[j] = from[j]; });
}

using Values = PerOutput<Point>;
using Errors = PerOutput<double>;

struct Estimate {
  Values values;
  Errors errors;
};

// The promises of docs/lensing.md.
struct Promise {
  Outputs wanted = bit(magnification);
  double tolerance, derivative_tolerance, least_size;
  bool is_uniform;
  const Parameters& parameters;

  Promise(const Disc& disc, const Darkening& law, const SourceChunk& chunk,
          const Parameters& of_lens)
      : tolerance(lesser(disc.tolerance, loosest_tolerance)),
        derivative_tolerance(greater(tolerance, finest_derivative)),
        least_size(lesser(disc.rho, 1.0)),
        is_uniform(law.is_uniform()),
        parameters(of_lens) {
    if (chunk.centroids != nullptr) wanted |= bit(moment);
    if (chunk.gradients != nullptr)
      wanted |= bits(by_darkening, law.coefficient_count()) | bits(by_source, 2 + parameters.count);
  }

  bool has_derivatives() const { return (wanted & singular_outputs) != 0; }

  // The error that each wanted output may have, where output j is value(j).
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
    if (!has_derivatives()) return errors;
    const L least = size * (derivative_floor * derivative_tolerance),
            change = (square_root(norm(value(by_source))) + magnitude(value(by_radius).re)) *
                     derivative_tolerance;
    errors[by_source] = errors[by_radius] = mul_add(change, L(source_derivative_factor), least);
    fill(&errors[by_darkening], most_coefficients,
         is_uniform ? size * (uniform_darkening_factor * tolerance)
                    : mul_add(change, L(darkening_derivative_factor), least));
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

// The output whose error is greatest beside what is allowed. A ratio that is NaN counts as
// infinite.
struct Excess {
  int output = magnification;
  double ratio = 0;

  SG_INLINE Excess(const Errors& errors, const Errors& allowed, Outputs wanted) {
    for_each_output(wanted, [&](int j) {
      const double own = lesser(errors[j] / allowed[j], infinity);
      if (own > ratio) output = j;
      ratio = greater(own, ratio);
    });
  }
};

}  // namespace sg::SG_ISA
