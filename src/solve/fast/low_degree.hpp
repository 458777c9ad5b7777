// The fast path for one polynomial of degree 1 to 10. Any input is safe: bad input fails the check.
#pragma once
#include "solve/fast/estimate.hpp"
#include "solve/fast/outcome.hpp"

namespace sg::SG_ISA {

// The paper's search and deflation, or a closed form up to degree 2. Returns whether it found the
// whole set of roots, and otherwise leaves its estimates.
bool solve_low_degree(Point* roots, const Point* poly, int degree, Ending ending);

// From the starting values in `roots`, for a degree from 2. Unless the outcome is in_place, it has
// copied those to `starts`. It gives no guesses for a polynomial that is not tame.
Outcome follow_low_degree(Point* roots, Point* starts, const Point* poly, int degree);

}  // namespace sg::SG_ISA
