// What the library says about itself.
#include "dispatch/select.hpp"

int cmplx_version() { return CMPLX_ROOTS_SG_VERSION; }

const char* cmplx_instruction_set() { return sg::kernels().name; }

const char* cmplx_status_message(int status) {
  switch (status) {
    case CMPLX_OK:
      return "Success.";
    case CMPLX_DEGREE_REDUCED:
      return "The leading coefficient is zero, so some roots are given as infinity.";
    case CMPLX_ROOT_OUT_OF_RANGE:
      return "A root is beyond the normal range of a double, and was rounded to the nearest value.";
    case CMPLX_CAUSTIC_CROSSED:
      return "A caustic crosses the source or lies too near it, so the hexadecapole approximation "
             "does not hold.";
    case CMPLX_ON_CAUSTIC:
      return "The source is on a caustic, where a point's magnification has no bound.";
    case CMPLX_TOLERANCE_NOT_MET:
      return "The results are the best that were found, but one may be outside the tolerance.";
    case CMPLX_ERROR_NULL_POINTER:
      return "A required pointer is null.";
    case CMPLX_ERROR_DEGREE:
      return "The degree is too low for this routine, or over its limit of 100,000, or of 1,000 in "
             "quad precision.";
    case CMPLX_ERROR_NOT_FINITE:
      return "A coefficient, point or source is NaN or infinite, or a result has overflowed.";
    case CMPLX_ERROR_ZERO_POLYNOMIAL:
      return "All coefficients are zero, so every number is a root.";
    case CMPLX_ERROR_FLAGS:
      return "A flag is unknown, or does not apply to this routine.";
    case CMPLX_ERROR_ARGUMENT:
      return "An argument is outside its range.";
    case CMPLX_ERROR_NO_MEMORY:
      return "There is not enough memory.";
    case CMPLX_ERROR_NO_CONVERGENCE:
      return "The iteration did not converge.";
    case CMPLX_ERROR_CALLBACK:
      return "The caller's function asked to stop.";
    case CMPLX_ERROR_ARRAY_SIZE:
      return "An array's length does not fit the call.";
    default:
      return "This status is unknown to this version of the library.";
  }
}
