// All roots in quadruple precision. See cmplx_roots_solve_quad.
#pragma once
#include "solve/quad/binary128.hpp"

namespace sg::SG_ISA {

// Takes WARM and SORTED. Returns a status.
int solve_quad(QuadPoint* roots, const QuadPoint* poly, int degree, unsigned flags);

}  // namespace sg::SG_ISA
