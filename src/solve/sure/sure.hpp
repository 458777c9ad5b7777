// The sure solver, behind every other stage: Aberth's method with an unbounded exponent and a root
// in each lane, first in plain and then in compensated arithmetic.
#pragma once
#include "arith/range.hpp"

namespace sg::SG_ISA {

// The first and last coefficients must not be zero. `guesses` may be null. A root stops as soon as
// it is certified, or if `accurate` at its last digit. Exits with CMPLX_OK, CMPLX_ERROR_NO_MEMORY,
// or CMPLX_ERROR_NO_CONVERGENCE if several fresh starts all fail the check.
int solve_surely(Wide* roots, const Point* poly, int degree, const Point* guesses, bool accurate);

}  // namespace sg::SG_ISA
