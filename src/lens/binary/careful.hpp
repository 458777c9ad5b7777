// The sure way to the images, in twice the precision. It serves sources that are almost on a
// caustic or exactly behind a mass, and magnifications over about 10,000.
#pragma once
#include "lens/binary/geometry.hpp"

namespace sg::SG_ISA {

// For a lens and a source within the bounds of limits.hpp.
Images careful_images(const Lens& lens, const Point& source, Origin origin);

}  // namespace sg::SG_ISA
