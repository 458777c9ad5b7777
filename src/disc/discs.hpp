// Finite sources behind any lens.
#pragma once
#include "lens/model.hpp"

namespace sg::SG_ISA {

// Writes the selected sources' outputs, but for image counts and errors. The chunk has at most
// disc_chunk sources, unless they are points. Returns the worst status.
int magnify_discs(LensModel& lens, const Disc& disc, const SourceChunk& chunk,
                  const Selection& selection);

}  // namespace sg::SG_ISA
