// The hexadecapole approximation to a disc's magnification (section 4.4; Gould 2008).
#pragma once
#include "lens/sources.hpp"

namespace sg::SG_ISA {

// Writes the magnifications, error estimates and statuses, and returns the worst status.
int magnify_by_hexadecapole(const Scene& scene, const SourceChunk& chunk);

}  // namespace sg::SG_ISA
