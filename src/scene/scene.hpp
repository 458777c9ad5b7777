// A caller's lens and star. These routines give the lens to the solver that suits it.
#pragma once
#include "lens/binary/geometry.hpp"
#include "lens/sources.hpp"

namespace sg {

struct Scene {
  Lens lens;
  Disc disc;
  const Masses* masses = nullptr;  // In the place of `lens`, if there are any.
  double convergence = 0;
};

// It returns the worst status.
using SourceKernel = int (*)(const Scene& scene, const SourceChunk& chunk);

namespace SG_ISA {

// Writes each output that the chunk has, but for errors. Only points have image counts.
int magnify(const Scene& scene, const SourceChunk& chunk);

// Writes the magnifications, errors and statuses (section 4.4; Gould 2008).
int magnify_by_hexadecapole(const Scene& scene, const SourceChunk& chunk);

// The arrays have space for every root. Returns a status, and on an error writes no image.
int find_images_of_masses(Point* images, double* magnifications, int& count, const Masses& masses,
                          const Point& source);

}  // namespace SG_ISA
}  // namespace sg
