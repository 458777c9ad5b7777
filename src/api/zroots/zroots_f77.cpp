#include "api/zroots/dialect.hpp"

// CALL ZROOTS(A, M, ROOTS, POLISH)
extern "C" CMPLX_API void zroots_(const sg::Legacy* a, const int* m, sg::Legacy* roots,
                                  const int* polish) {
  sg::legacy_zroots(a, *m, roots, *polish != 0, sg::fortran_real_tolerance);
}
