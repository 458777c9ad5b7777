// The last resort, for a cluster that has no certificate. It can come to rest with a point too
// many, while a root elsewhere has none. This counts by the argument principle and the trapezoid
// rule, so it is a numerical test and no proof.
#pragma once
#include "solve/sure/wide_points.hpp"

namespace sg::SG_ISA {

struct Census {
  double radius;  // In units of the centre's exponent.
  int surplus;    // How many more points than roots the circle holds.
};

// On the smallest circle about `centre`, from this radius up, that gives a clear count.
Census take_census(const LongWide& centre, double radius, const WidePoints& points,
                   const WidePoly& poly);

}  // namespace sg::SG_ISA
