// The fast path for one polynomial above the tuned degrees, while it fits the lanes.
#pragma once
#include "lanes/types.hpp"

namespace sg::SG_ISA {

// Aberth's method in single precision, where one or two registers hold all the roots. It only
// improves the starting values, and leaves those whose powers are out of range.
void approach_roughly(Point* roots, const Point* poly, int degree);

// Polishes the starting values, and returns whether they became the whole set of roots.
// Otherwise it writes nothing.
bool polish_middle_degree(Point* roots, const Point* poly, int degree);

}  // namespace sg::SG_ISA
