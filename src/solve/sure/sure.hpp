// The sure solver, behind every other stage: Aberth's method with an unbounded exponent and a root
// in each lane, first in plain and then in compensated arithmetic.
#pragma once
#include "arith/expansion.hpp"

namespace sg::SG_ISA {

// The first and last coefficients must not be zero. `guesses` may be null. A root stops as soon as
// it is certified, or if `accurate` at its last digit. Exits with CMPLX_OK, CMPLX_ERROR_NO_MEMORY,
// or CMPLX_ERROR_NO_CONVERGENCE if several fresh starts all fail the check.
int solve_surely(Wide* roots, const Point* poly, int degree, const Point* guesses, bool accurate);

// The same in quadruple precision.
int solve_surely(LongWide* roots, const LongWide* poly, int degree);

// Returns CMPLX_ROOT_OUT_OF_RANGE if some root has become infinite, zero or subnormal.
int round_to_doubles(Point* roots, const Wide* wide, int degree);

}  // namespace sg::SG_ISA
