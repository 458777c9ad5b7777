// Sources behind one lens of unit mass at the origin, in closed form.
#pragma once
#include "lens/sources.hpp"

namespace sg::SG_ISA {

// Writes each output that the chunk has, but for errors, and updates the worst status. It stops
// before a source that is outside the formulas' range, and returns how many it has done.
int magnify_behind_one(int& worst, const Disc& disc, const SourceChunk& chunk);

}  // namespace sg::SG_ISA
