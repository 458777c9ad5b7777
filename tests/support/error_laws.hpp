// The experiments of the paper's section 5: how well two or three close roots of a quintic are
// found.
#pragma once
#include "support/families.hpp"

namespace support {

enum class Route {
  divided,    // Divide out the far roots, then use the closed form (Figure 2).
  undivided,  // Newton's method on the whole quintic (Figures 3 and 4).
  solve,      // cmplx_roots_solve
  accurate,   // cmplx_roots_solve with ACCURATE
};

// `close` roots lie on a circle of radius c, whose centre is at this distance from the origin.
// Returns the median error, against the true roots of the rounded coefficients.
double median_error(Route route, int close, double c, double distance, int trials);

}  // namespace support
