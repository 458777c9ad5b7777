// The form of the answer: exact conjugates for a real polynomial, and order.
// Radii may be null, and otherwise follow their roots. Each routine returns false if there is no
// memory.
#pragma once
#include "arith/arrays.hpp"

namespace sg::SG_ISA {

// For all the roots of a real polynomial. Each becomes exactly real, or the exact conjugate of
// another, in its own place. No part is left a negative zero.
bool pair_conjugates(Point* roots, double* radii, int count);

// Both go by the real part first. No root may be NaN.
enum class Order { by_imaginary_part, by_distance_from_axis };
bool sort_roots(Point* roots, double* radii, int count, Order order);

// solve_cold or solve_warm, and then the form that cmplx_roots_solve promises for these flags.
int solve_in_form(Point* roots, double* radii, const Point* poly, int degree, unsigned flags);
int solve_real_in_form(Point* roots, double* radii, const double* real, int degree, unsigned flags);

}  // namespace sg::SG_ISA
