// Polynomials through the stages of stages.hpp, to roots in any order. Their degree fits the
// lanes. Of the chunk's flags, only ACCURATE is heeded.
#pragma once
#include "batch/chunk.hpp"

namespace sg::SG_ISA {

// All the rows, of which there are at most lane_chunk.
void search_chunk(const Chunk& chunk, Report& report);

void search_rows(const Chunk& chunk, const short* indices, int count, Report& report);

// For proper rows that hold estimates of their roots.
void refine_estimates(const Chunk& chunk, const short* indices, int count, Report& report);

}  // namespace sg::SG_ISA
