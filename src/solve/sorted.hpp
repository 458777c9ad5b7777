// All roots in the form that callers of ZROOTS rely on. See cmplx_roots_sorted.
#pragma once
#include "lanes/types.hpp"

namespace sg::SG_ISA {

int solve_sorted(Point* roots, const Point* poly, int degree, double real_tolerance,
                 double precision);

}  // namespace sg::SG_ISA
