// Discs and points behind any point masses.
#pragma once
#include "lens/sources.hpp"

namespace sg::SG_ISA {

// For scene.masses. Writes the magnifications and statuses, and returns the worst.
int magnify_behind_masses(const Scene& scene, const SourceChunk& chunk);

}  // namespace sg::SG_ISA
