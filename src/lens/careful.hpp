// The sure way to the roots of N masses, in twice the precision.
#pragma once
#include "lens/model.hpp"
#include "lens/multiple/roots.hpp"

namespace sg::SG_ISA {

// It starts from the roots as they are, and rounds its own into their place. Returns a status. On
// an error, as when the work runs out, the magnifications are NaN.
int solve_carefully(MultipleRoots<double>& roots, const Complex<DoubleDouble>& y, const Aim& aim,
                    Work& work);

}  // namespace sg::SG_ISA
