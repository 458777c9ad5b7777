// An array of sources, what lies before them, and what is computed for them.
#pragma once
#include "arith/arrays.hpp"
#include "lens/binary/geometry.hpp"

namespace sg {

// rho = 0 is a point.
struct Disc {
  double rho, gamma, tolerance;
};

struct Scene {
  Lens lens;
  Disc disc;
  const Masses* masses = nullptr;  // In the place of `lens`, for the kernels of more lenses.
};

// One disc can cost as much as a thousand points, so their chunks are short enough to share.
constexpr int disc_chunk = 264, hexadecapole_chunk = 64;

constexpr int gradient_length = 6;  // By x, y, s, q, rho and gamma.

// Consecutive sources from an array: what one thread takes at a time. Every array after the first
// two may be null.
struct SourceChunk {
  const Point* sources;
  double* magnifications;
  int* statuses = nullptr;
  int* image_counts = nullptr;
  double* errors = nullptr;
  double* gradients = nullptr;
  Point* centroids = nullptr;
  const double* separations = nullptr;  // In the place of the lens's own.
  int count = 0;
};

// It returns the worst status.
using SourceKernel = int (*)(const Scene& scene, const SourceChunk& chunk);

namespace SG_ISA {

SG_INLINE SourceChunk part_of(const SourceChunk& all, std::size_t first, int count) {
  return {all.sources + first,
          all.magnifications + first,
          advanced(all.statuses, first),
          advanced(all.image_counts, first),
          advanced(all.errors, first),
          advanced(all.gradients, first * gradient_length),
          advanced(all.centroids, first),
          advanced(all.separations, first),
          count};
}

// Gives every output the value for an error, and returns the status.
inline int spoil(const SourceChunk& all, std::size_t count, int status) {
  fill(all.magnifications, count, not_a_number);
  fill(all.statuses, count, status);
  fill(all.image_counts, count, 0);
  fill(all.errors, count, not_a_number);
  fill(all.gradients, count * gradient_length, not_a_number);
  fill(all.centroids, count, unknown_point);
  return status;
}

SG_INLINE Lens lens_of(const Scene& scene, const SourceChunk& chunk, int i) {
  return {chunk.separations != nullptr ? chunk.separations[i] : scene.lens.s, scene.lens.q};
}

}  // namespace SG_ISA
}  // namespace sg
