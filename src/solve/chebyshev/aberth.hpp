// The fast path for a Chebyshev series: Aberth's method in x, with roots in the lanes.
#pragma once
#include "lanes/types.hpp"

namespace sg::SG_ISA {

// The largest coefficient should be near 1, and the last must not be zero. Returns whether the
// roots are certified as the whole set. It fails on multiple roots and on extreme ranges.
bool solve_series_by_aberth(Point* roots, const Point* series, int degree);

}  // namespace sg::SG_ISA
