// The statuses that every layer shares.
#pragma once
#include "arith/arrays.hpp"

namespace sg::SG_ISA {

// The lowest error, or else the highest caveat.
SG_INLINE int worse(int a, int b) { return a < 0 || b < 0 ? lesser(a, b) : greater(a, b); }

// After an error, the roots and any radii are NaN.
SG_INLINE int reported(int status, Point* roots, double* radii, int degree) {
  if (status < 0) {
    fill(roots, degree, unknown_point);
    fill(radii, degree, not_a_number);
  }
  return status;
}

// The degree without zero leading coefficients, or an error status.
SG_INLINE int true_degree(const Point* poly, int degree) {
  if (!all_finite(poly, degree + 1)) return CMPLX_ERROR_NOT_FINITE;
  while (degree >= 0 && is_zero(poly[degree])) --degree;
  return degree >= 0 ? degree : CMPLX_ERROR_ZERO_POLYNOMIAL;
}

}  // namespace sg::SG_ISA
