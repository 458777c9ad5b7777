// The sure solver, behind every fast path: Aberth's method with an unbounded exponent, first in
// double and then in compensated arithmetic. Its simple roots are as good as ACCURATE's.
#pragma once
#include "arith/range.hpp"

namespace sg::SG_ISA {

// The first and last coefficients must not be zero. `guesses` may be null. Exits with CMPLX_OK,
// CMPLX_ERROR_NO_MEMORY, or CMPLX_ERROR_NO_CONVERGENCE if several fresh starts all fail the check.
int solve_surely(Wide* roots, const Point* poly, int degree, const Point* guesses);

// How often it has run in this process. Tests use it to show that the fast paths do the work.
unsigned long sure_solver_runs();

}  // namespace sg::SG_ISA
