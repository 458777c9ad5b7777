// Unrelated polynomials, each with a result that is independent of the others.
#pragma once
#include "batch/chunk.hpp"

namespace sg::SG_ISA {

// Takes WARM, ACCURATE and SORTED. Returns the worst status.
int solve_chunk(const Chunk& chunk);

}  // namespace sg::SG_ISA
