// The images of one point source: the chain of fail-safes that every lens routine ends in.
#pragma once
#include "lens/binary/geometry.hpp"
#include "lens/sources.hpp"

namespace sg::SG_ISA {

// A source that is not finite, or a bad separation, gives no images, and an error status.
Images find_images(const Lens& lens, const Point& source, Origin origin, const Aim& aim);

}  // namespace sg::SG_ISA
