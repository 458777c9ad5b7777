// The sure way to the solutions for N masses, in twice the precision.
#pragma once
#include "lens/multiple/solutions.hpp"

namespace sg::SG_ISA {

// It starts from the solutions as they are, and rounds its own into their place. Returns a status.
// On an error the magnifications are NaN.
int solve_carefully(MultipleSolutions<double>& solutions, const Point& source, const Aim& aim);

}  // namespace sg::SG_ISA
