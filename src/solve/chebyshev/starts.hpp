// Starting points for the roots of a Chebyshev series. Nothing here is trusted.
#pragma once
#include "lanes/types.hpp"

namespace sg::SG_ISA {

// The last coefficient must not be zero. Returns false if there is no memory, or a root is very
// far.
bool series_starts(Point* starts, const Point* series, int degree);

}  // namespace sg::SG_ISA
