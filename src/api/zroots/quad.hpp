// What the COMPLEX*32 shims share. They use only the core's public API.
#pragma once
#include "api/arguments.hpp"
#include "dispatch/float_guard.hpp"

namespace sg {

using QuadReal = cmplx_quad_real_t;

// The core reads these only as bits, and so has a definition of its own.
struct LegacyQuad {
  QuadReal re, im;
};

inline int solve_legacy(LegacyQuad* roots, const LegacyQuad* poly, int degree, unsigned flags) {
  return cmplx_roots_solve_quad(reinterpret_cast<cmplx_quad_t*>(roots),
                                reinterpret_cast<const cmplx_quad_t*>(poly), degree, flags);
}

inline QuadReal size_of(QuadReal x) { return x < 0 ? -x : x; }

// Within a factor of 1.42 under the modulus, and never out of range.
inline QuadReal larger_part(const LegacyQuad& z) {
  return size_of(z.re) < size_of(z.im) ? size_of(z.im) : size_of(z.re);
}

}  // namespace sg
