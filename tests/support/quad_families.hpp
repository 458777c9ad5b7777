// Seeded draws of polynomials in quadruple precision.
#pragma once
#include <cmplx_roots_sg.hpp>

#include "support/families.hpp"

#if CMPLX_HAS_QUAD
namespace support {

using QuadReal = cmplx_quad_real_t;
using cmplx_roots_sg::QuadVector;

struct QuadFamily {
  const char* name;
  QuadVector (*draw)(Random& random, int degree);
};
extern const std::array<QuadFamily, 9> quad_families;

QuadVector to_quad(const Poly& poly);
QuadVector quad_from_roots(const QuadVector& roots);
// For any exponent that leaves it finite.
QuadReal quad_power_of_two(int exponent);

}  // namespace support
#endif
