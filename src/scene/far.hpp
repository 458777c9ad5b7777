// The short path, for sources that are proved to be clear of every caustic.
#pragma once
#include "lens/model.hpp"

namespace sg::SG_ISA {

// Writes the outputs of all the chunk's far sources, and leaves the others in `rest`, which has
// space for all. Their outputs then mean nothing.
void magnify_far(Selection& rest, LensModel& model, const Disc& disc, const SourceChunk& chunk);

// If the point y is far, it gives the lens its images in every lane, and returns true.
bool find_far_images(Solution& lens, const Point& y);

}  // namespace sg::SG_ISA
