// Starting points for Aberth's method, from the Newton polygon.
#pragma once
#include "arith/wide_horner.hpp"

namespace sg::SG_ISA {

// An edge of the upper hull of (k, log |a_k|) from i to j stands for j - i roots near those of
// a_i + a_j z^(j-i). `phase` turns each ring of points, roughly in radians, to break any symmetry.
// The first and last coefficients must not be zero. Returns false if there is no memory.
bool polygon_starts(Wide* starts, const Point* poly, int degree, double phase);
bool polygon_starts(Wide* starts, const WideCoefficient* poly, int degree, double phase);

// The same as doubles. It fails too for bad coefficients, and for points beyond 2^-200 to 2^200.
bool start_from_polygon(Point* starts, const Point* poly, int degree);

}  // namespace sg::SG_ISA
