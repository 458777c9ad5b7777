// The magnifications of consecutive point sources, each solved from the one before if it is near.
#pragma once
#include "lens/sources.hpp"

namespace sg::SG_ISA {

// Writes the magnifications, image counts and statuses, and returns the worst status.
int magnify_points(const Scene& scene, const SourceChunk& chunk);

}  // namespace sg::SG_ISA
