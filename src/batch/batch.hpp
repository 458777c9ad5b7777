// Unrelated polynomials, each with a result that is independent of the others.
#pragma once
#include "batch/chunk.hpp"

namespace sg::SG_ISA {

// Takes WARM and ACCURATE. Returns the worst status.
int solve_chunk(const Chunk& chunk);

// Polynomial i by itself, as for a lane that has failed its check. Records its status too.
int solve_alone(const Chunk& chunk, int i, unsigned flags);

}  // namespace sg::SG_ISA
