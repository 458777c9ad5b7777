#include "api/zroots/dialect.hpp"

// CALL LAGUER(A, M, X, ITS)
extern "C" CMPLX_API void laguer_(const sg::Legacy* a, const int* m, sg::Legacy* x, int* its) {
  sg::legacy_laguer(a, *m, x, its);
}
