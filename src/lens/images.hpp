// The images of one point source: the chain of fail-safes that every lens routine ends in.
#pragma once
#include "lens/geometry.hpp"

namespace sg::SG_ISA {

// A source that is not finite has no images, and an error status.
Images find_images(const Lens& lens, const Point& source);

}  // namespace sg::SG_ISA
