// What every instruction set shares. Nothing here may emit code: the linker could otherwise keep
// an AVX copy of it for all. Functions belong in the namespace sg::SG_ISA.
#pragma once

#ifdef __FAST_MATH__
#error "The checks and the compensated sums need IEEE arithmetic: build without -ffast-math."
#endif

#if __FLT_EVAL_METHOD__ == 2 || __FLT_EVAL_METHOD__ == -1
#error "The x87 unit's extra precision breaks the error bounds: build with -msse2 -mfpmath=sse."
#endif

#ifndef SG_ISA
#define SG_ISA baseline
#endif

// Sanitizers take minutes over code that is inlined this deeply.
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define SG_INLINE_LAMBDA
#else
#define SG_INLINE_LAMBDA __attribute__((always_inline))
#endif
#define SG_INLINE inline SG_INLINE_LAMBDA
#define SG_OUTLINE __attribute__((noinline))
// Inlines all that a function calls. Long routines are then left plain, and the build is spared
// from optimising each of them again at every level of its callers.
#define SG_FLAT __attribute__((noinline, flatten))
#define SG_RARE __attribute__((noinline, cold))
#define SG_UNROLL _Pragma("GCC unroll 16")
// For a loop with a long body, whose copies would only slow the build.
#define SG_ROLLED _Pragma("GCC unroll 1")

namespace sg {

// L is a lane type: double, or a pack of them.
template <class L>
struct Complex {
  L re, im;
};
using Point = Complex<double>;

constexpr double unit_roundoff = 0x1p-53;
constexpr double infinity = __builtin_inf();
constexpr double not_a_number = __builtin_nan("");
constexpr double smallest_normal = 0x1p-1022;
constexpr double pi = 3.141592653589793;
constexpr Point unknown_point{not_a_number, not_a_number};

struct QuadPoint;

}  // namespace sg

#define CMPLX_COMPLEX_TYPE sg::Point
#define CMPLX_QUAD_COMPLEX_TYPE sg::QuadPoint
#include "cmplx_roots_sg.h"
