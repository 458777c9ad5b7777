// The fast path in quadruple precision: the double solver's roots, and one long step from each.
#pragma once
#include "arith/expansion.hpp"

namespace sg::SG_ISA {

// The first and last coefficients must not be zero. Returns whether the roots are certified as the
// whole set. Those of a real polynomial are then exactly real, or exact conjugates.
bool solve_by_polishing(LongWide* roots, const LongWide* poly, int degree);

}  // namespace sg::SG_ISA
