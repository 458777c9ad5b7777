// The fast path for one polynomial of degree 1 to 10. Each routine returns whether it found the
// whole set of roots, and writes nothing otherwise. Any input is safe: bad input fails the check.
#pragma once
#include "solve/estimate.hpp"

namespace sg::SG_ISA {

// The paper's search and deflation, or a closed form up to degree 2.
bool solve_low_degree(Point* roots, const Point* poly, int degree, Ending ending);

// Polishes the starting values all at once. It fails if a root does not keep its place.
bool polish_low_degree(Point* roots, const Point* poly, int degree);

}  // namespace sg::SG_ISA
