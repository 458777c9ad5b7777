#include "api/zroots/dialect.hpp"

extern "C" CMPLX_API void laguer(const sg::Legacy* a, int m, sg::Legacy* x, int* its) {
  sg::legacy_laguer(a, m, x, its);
}
