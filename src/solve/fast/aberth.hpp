// The fast path at any degree from 2: Aberth's method in plain arithmetic, with roots in the lanes.
#pragma once
#include "arith/complex.hpp"
#include "lanes/pack.hpp"
#include "solve/fast/outcome.hpp"

namespace sg::SG_ISA {

// The square of a step over the distance to the neighbours. Their pushes may cancel, so that
// distance is taken to be at most that of n points round a circle.
template <class L>
SG_INLINE L crowded_length(const Complex<L>& step, const Complex<L>& push, const L& z_norm,
                           int degree) {
  return norm(step) * (norm(push) + square(degree / 2.0) / z_norm);
}

// Counts the `wanted` points, among the first `count`, that are astray: their steps reach as far as
// their neighbours, and do not yet tell which roots they will find.
template <class L>
SG_INLINE int count_astray(const L& crowded_length, const MaskOf<L>& wanted, int count) {
  return __builtin_popcount(lane_bits(wanted && !(crowded_length < L(1.0))) & first_lanes(count));
}

// Measured: with more of a caller's starts astray than this, the Newton polygon's are the better.
SG_INLINE int most_astray(int degree) { return degree / 2; }

// The largest coefficient should be near 1. A routine that returns true has succeeded.

// Improves the starting values in `roots` until they are certified as the whole set. It fails on
// clusters and on extreme ranges, and then leaves its last iterates.
bool solve_by_aberth(Point* roots, const Point* poly, int degree);

// The same from the caller's starting values, unless too many are astray.
Outcome follow_by_aberth(Point* roots, const Point* poly, int degree);

// The ACCURATE polish, for certified roots.
bool sharpen_roots(Point* roots, const Point* poly, int degree);

}  // namespace sg::SG_ISA
