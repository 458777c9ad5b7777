// Error bounds from Weierstrass's corrections.
#pragma once
#include "arith/range.hpp"

namespace sg::SG_ISA {

// Discs about the roots as they round to doubles. Each holds a true root, and together they hold
// all. The roots must not be zero, nor the polynomial's first and last coefficients.
// Returns false if there is no memory.
bool enclose_roots(double* radii, const Wide* roots, const Point* poly, int degree);

}  // namespace sg::SG_ISA
