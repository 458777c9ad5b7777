// The real roots of real polynomials, in lanes. A result has the same bits
// at every width of lane that has fused multiply-adds.
#pragma once
#include "solve/real_roots.hpp"

namespace sg {

// Consecutive polynomials, with the arrays of cmplx_real_roots.
struct RealChunk {
  double* roots;
  int* root_counts;
  const double* polys;
  int degree, count;
  Interval interval;
};

// The count of a polynomial that the lanes have left to solve_real.
constexpr int unsolved_count = -1000;

namespace SG_ISA {

// For a degree that fits the lanes, and at most lane_chunk polynomials. Returns whether it has
// solved them all.
bool solve_real_in_lanes(const RealChunk& chunk);

}  // namespace SG_ISA
}  // namespace sg
