// Each distinct root once, with its multiplicity. See cmplx_roots_distinct.
#pragma once
#include "lanes/types.hpp"

namespace sg::SG_ISA {

// Writes the first `count` places, and may spoil the rest. Returns a status.
int solve_distinct(Point* roots, int* multiplicities, int& count, const Point* poly, int degree,
                   double tolerance);

}  // namespace sg::SG_ISA
