// The real roots of real polynomials by Descartes's rule of signs, with an interval in each lane.
// It never looks for a complex root, nor beyond the interval. A result has the same bits at every
// width of lane that has fused multiply-adds.
#pragma once
#include "batch/chunk.hpp"
#include "batch/real_lanes.hpp"

namespace sg::SG_ISA {

// For these rows of a chunk, at a degree that fits the lanes. Returns whether it has solved them
// all. It leaves a polynomial whose range is wide, or that has a root at zero, at an end, or that
// is nearly multiple.
bool isolate_real_roots(const RealChunk& chunk, const Indices& rows);

}  // namespace sg::SG_ISA
