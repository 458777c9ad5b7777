// A run of consecutive polynomials from a batch: what one thread takes at a time.
#pragma once
#include <cstddef>

#include "lanes/types.hpp"

namespace sg {

struct Chunk {
  Point* roots;
  int* statuses;  // May be null.
  const Point* polys;
  int degree, count;
  unsigned flags;
};

// On a path, a chunk is cut into stretches, one for each lane.
constexpr int max_stretches = 16;

struct Walk {
  int worst_status;
  int stretch;  // The length of each stretch but the last.
};

namespace SG_ISA {

SG_INLINE Point* roots_of(const Chunk& chunk, int i) {
  return chunk.roots + static_cast<std::ptrdiff_t>(i) * chunk.degree;
}
SG_INLINE const Point* poly_of(const Chunk& chunk, int i) {
  return chunk.polys + static_cast<std::ptrdiff_t>(i) * (chunk.degree + 1);
}

}  // namespace SG_ISA
}  // namespace sg
