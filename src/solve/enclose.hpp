// Error bounds from Weierstrass's corrections, W_i = p(z_i) / (a_n prod (z_i - z_j)).
// The roots must not be zero, nor the polynomial's first and last coefficients.
#pragma once
#include "arith/range.hpp"

namespace sg::SG_ISA {

// Both in units of 2^roots[i].exponent.
struct Correction {
  Point value;
  double bound;  // On |W_i|, with rounding accounted for. Infinite if two roots coincide.
  double backward_error;
};

Correction weierstrass_correction(const Wide* roots, int i, const Point* poly, int degree);

// Discs about the roots as they round to doubles. Each holds a true root, and together they hold
// all. Returns false if there is no memory.
bool enclose_roots(double* radii, const Wide* roots, const Point* poly, int degree);

}  // namespace sg::SG_ISA
