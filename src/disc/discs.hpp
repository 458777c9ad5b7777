// Finite sources behind any lens.
#pragma once
#include "lens/model.hpp"

namespace sg::SG_ISA {

// Writes each output that the chunk has, but for image counts and errors. It has at most disc_chunk
// sources, unless they are points. Returns the worst status.
int magnify_discs(LensModel& lens, const Disc& disc, const SourceChunk& chunk);

}  // namespace sg::SG_ISA
