// Discs and points behind a binary or a single lens.
#pragma once
#include "lens/sources.hpp"

namespace sg::SG_ISA {

// Writes each output that the chunk has, but for image counts and errors. Returns the worst status.
int magnify_discs(const Scene& scene, const SourceChunk& chunk);

}  // namespace sg::SG_ISA
