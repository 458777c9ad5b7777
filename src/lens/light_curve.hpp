// The magnifications of consecutive point sources, each solved from the one before if it is near.
#pragma once
#include "lens/geometry.hpp"

namespace sg::SG_ISA {

// Writes the magnifications and image counts, and returns the worst status.
int magnify_points(const Lens& lens, const SourceChunk& chunk);

}  // namespace sg::SG_ISA
