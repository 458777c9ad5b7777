// Draws on the boundary of the short path for far sources. Only the library's own circles say where
// that is. Nothing that judges a result uses them.
#pragma once
#include "support/disc_families.hpp"

namespace support {

struct Circle {
  Complex centre;
  double radius;
};

// They should hold every caustic that the lens would have without its shear.
std::vector<Circle> zones_of(const GeneralLens& lens);

// Half of these discs just clear a circle. The rest are up to 1,000 of its radii out.
Disc draw_far_disc(Random& random, const GeneralLens& lens, double rho);

}  // namespace support
