// Discs by methods that have nothing of the rim integral.
#pragma once
#include "support/true_lens.hpp"

namespace support {

struct Light {
  double magnification;
  Complex centroid;
};

// Adds up the brightness over a grid in the images' plane, which reaches 2.5 from the origin.
Light shoot_rays(const PointMasses& masses, const Disc& disc);

// A uniform disc behind a single lens, by the closed form of Witt & Mao (1994).
double single_lens_disc(double distance, double rho);

}  // namespace support
