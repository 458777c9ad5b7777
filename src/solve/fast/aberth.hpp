// The fast path at any degree from 2: Aberth's method in plain arithmetic, with roots in the lanes.
#pragma once
#include "lanes/types.hpp"

namespace sg::SG_ISA {

// The largest coefficient should be near 1. Each routine returns whether it succeeded.

// Improves the starting values in `roots` until they are certified as the whole set. It fails on
// clusters and on extreme ranges, and then leaves its last iterates.
bool solve_by_aberth(Point* roots, const Point* poly, int degree);

// The ACCURATE polish, for certified roots.
bool sharpen_roots(Point* roots, const Point* poly, int degree);

}  // namespace sg::SG_ISA
