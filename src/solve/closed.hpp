// The quadratic and the cubic, in the orders that their closed forms give.
#pragma once
#include "lanes/types.hpp"

namespace sg::SG_ISA {

// roots[0] has the larger modulus.
int solve_quadratic(Point* roots, const Point* poly);

// With c the mean root and w = e^(2 pi i / 3), the roots are c + a + b, c + w^2 a + w b and
// c + w a + w^2 b. Here |a| >= |b|, and a is the principal cube root of a^3.
int solve_cubic(Point* roots, const Point* poly);

}  // namespace sg::SG_ISA
