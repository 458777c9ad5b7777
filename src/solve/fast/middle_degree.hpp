// The fast path for one polynomial above the tuned degrees, while it fits the lanes. The largest
// coefficient should be near 1.
#pragma once
#include "solve/fast/outcome.hpp"

namespace sg::SG_ISA {

// From the Newton polygon's points. Returns whether they became the whole set of roots, and
// otherwise leaves guesses.
bool solve_middle_degree(Point* roots, const Point* poly, int degree);

// From the caller's starting values.
Outcome follow_middle_degree(Point* roots, const Point* poly, int degree);

}  // namespace sg::SG_ISA
