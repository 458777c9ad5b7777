// A disc that no caustic touches, from the images of its centre alone.
#pragma once
#include "disc/promise.hpp"
#include "lens/solution.hpp"

namespace sg::SG_ISA {

// Derived: a derivative multiplies a term of up to the fifth order by at most this.
constexpr double derivative_order = 5;

struct Multipole {
  PerOutput<Complex<Lanes>> values;
  // The size of a uniform disc's next term, if no caustic touches it.
  PerOutput<Lanes> errors;
  Lanes point;  // The centre's magnification.
  Lanes ratio;  // Of each later term to the one before, at most.
};

// One output of one source. For a uniform disc of radius x rho, it is point + x^2 quadrupole.
struct Series {
  Point point, quadrupole;
  double next_term, ratio;
};

// The error of a series, over the size of its next term.
template <class L>
SG_INLINE L error_per_term(const L& ratio) {
  return select(ratio < 1.0, series_margin / (1.0 - ratio), L(infinity));
}

// What the square of Kantorovich's number may be, for the images of a disc's centre.
SG_INLINE double centre_error(const Promise& promise) {
  return lesser(coarsest_node, centre_share * promise.tolerance);
}

// The lanes whose sums keep the promise, if no caustic touches the disc. `growth` is the law's.
SG_INLINE unsigned converged_lanes(const Multipole& sums, const Promise& promise, double growth) {
  const PerOutput<Lanes> allowed = promise.allowed(sums.values);
  const Lanes factor = error_per_term(sums.ratio) * growth;
  unsigned converged = ~0U;
  for_each_output(promise.wanted,
                  [&](int j) { converged &= lane_bits(sums.errors[j] * factor < allowed[j]); });
  return converged;
}

// For the images of the sources y. `second` and `fourth` are those of the darkening. It
// sets only the wanted outputs. With rho = 0 it is exact, and sets no errors.
void sum_multipole(Multipole& sums, const Solution& lens, const Complex<Lanes>& y, double rho,
                   const Weight& second, const Weight& fourth, Outputs wanted);

// The same as Series. places[lane] has space for one of each wanted output, or is null.
void expand_series(Series* const* places, const Solution& lens, const Complex<Lanes>& y, double rho,
                   Outputs wanted);

}  // namespace sg::SG_ISA
