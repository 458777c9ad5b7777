// The fast path for one polynomial of degree 1 to 10. Each routine returns whether it found the
// whole set of roots. Any input is safe: bad input fails the check.
#pragma once
#include "solve/fast/estimate.hpp"
#include "solve/flags.hpp"

namespace sg::SG_ISA {

SG_INLINE Ending ending_for(unsigned flags) {
  return (flags & in_search_order) != 0 ? Ending::quadratic : Ending::cubic;
}

// The paper's search and deflation, or a closed form up to degree 2. If it fails, it leaves its
// estimates.
bool solve_low_degree(Point* roots, const Point* poly, int degree, Ending ending);

// Polishes the starting values all at once. It fails if a root does not keep its place, and
// then writes nothing.
bool polish_low_degree(Point* roots, const Point* poly, int degree);

}  // namespace sg::SG_ISA
