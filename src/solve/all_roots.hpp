// All roots of one polynomial: the chain of fail-safes that every solver ends in (section 4.3).
#pragma once
#include "lanes/types.hpp"
#include "solve/flags.hpp"

namespace sg::SG_ISA {

// Keeps the whole contract, for any coefficients. Takes WARM, ACCURATE and those of flags.hpp.
// radii may be null.
int solve_all_roots(Point* roots, double* radii, const Point* poly, int degree, unsigned flags);

}  // namespace sg::SG_ISA
