// The images of one point source behind any point masses.
#pragma once
#include "lens/masses.hpp"

namespace sg::SG_ISA {

// The arrays have room for every solution. Returns a status, and on an error writes no image.
int find_images_of_masses(Point* images, double* magnifications, int& count, const Masses& masses,
                          const Point& source);

}  // namespace sg::SG_ISA
