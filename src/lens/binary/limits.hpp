// The single lens, and binaries so extreme that they act as single lenses to double precision.
#pragma once
#include "lens/binary/geometry.hpp"

namespace sg::SG_ISA {

constexpr double greatest_separation = 1e9, farthest_source = 1e12;

SG_INLINE bool is_extreme(const Lens& lens) {
  return lens.s < least_separation || lens.s > greatest_separation || lens.q < least_mass_ratio ||
         lens.q > 1 / least_mass_ratio;
}

// For an extreme lens, or a finite source beyond farthest_source.
Images limiting_images(const Lens& lens, const Point& source);

}  // namespace sg::SG_ISA
