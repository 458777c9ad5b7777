// A whole disc by contour integration: its rim, and the rings that darkening adds.
#pragma once
#include "disc/multipole.hpp"
#include "disc/rim.hpp"

namespace sg::SG_ISA {

struct WholeDisc {
  Sampler& sampler;
  Workspace& workspace;  // Its survey must reach every radius that is needed.
  const Darkening& law;
  const Promise& promise;
  const Series* series;  // Of the centre. Only rings need it.
};

// Returns whether its rim has a possible value. `allowed` gets what the promise allows.
bool integrate_disc(Estimate<Point>& whole, Errors& allowed, const WholeDisc& disc);

// Output j of the integrand of darkening.hpp. excess(j) is a ring's output, less the rim's.
template <class L, class Excess>
SG_INLINE auto weighted(int j, const Weights<L>& weights, Excess excess) {
  return (by_coefficients & bit(j)) != 0 ? excess(magnification) * weights.by[j - by_darkening]
                                         : excess(j) * weights.value;
}

}  // namespace sg::SG_ISA
