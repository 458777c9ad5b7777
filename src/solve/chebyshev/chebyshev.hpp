// All roots of a Chebyshev series. See cmplx_chebyshev_roots.
#pragma once
#include "lanes/types.hpp"

namespace sg::SG_ISA {

// Takes SORTED. Returns a status.
int solve_chebyshev(Point* roots, const Point* series, int degree, unsigned flags);

}  // namespace sg::SG_ISA
