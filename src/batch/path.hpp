// Neighbouring polynomials, each solved from the one before.
#pragma once
#include "batch/chunk.hpp"

namespace sg::SG_ISA {

// Each lane walks a stretch of its own. Roots keep their places within a stretch, and stitch.hpp
// joins the stretches. With WARM, the chunk's first roots may be used as starting values.
Walk walk_chunk(const Chunk& chunk);

}  // namespace sg::SG_ISA
