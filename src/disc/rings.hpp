// A whole disc by contour integration: its rim, and the rings that darkening adds.
#pragma once
#include "disc/darkening.hpp"
#include "disc/rim.hpp"

namespace sg::SG_ISA {

// What the multipole says of a disc.
struct Series {
  double point;   // The centre's magnification.
  Errors errors;  // Infinite if the series does not converge.
};

// How much of its promise a disc has kept.
enum class Verdict { no_value, missed, magnification_met, all_met };

// workspace.nearby must have surveyed every radius that is needed.
Verdict integrate_disc(Estimate& whole, Sampler& sampler, Workspace& workspace, double rho,
                       const Darkening& law, const Promise& promise, const Series& series);

// Whether a disc needs rings within its rim.
SG_INLINE bool has_rings(const Darkening& law, const Promise& promise) {
  return !law.is_uniform() || (promise.wanted & by_coefficients) != 0;
}

}  // namespace sg::SG_ISA
