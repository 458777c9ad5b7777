// A run of consecutive polynomials from a batch: what one thread takes at a time.
#pragma once
#include <cstddef>

#include "arith/status.hpp"

namespace sg {

struct Chunk {
  Point* roots;
  int* statuses;  // May be null.
  const Point* polys;
  int degree, count;
  unsigned flags;
};

// The length of a chunk of unrelated polynomials that fit the lanes.
constexpr int lane_chunk = 512;

// On a path, a chunk is cut into stretches, one for each lane.
constexpr int max_stretches = 16;

struct Walk {
  int worst_status;
  int stretch;  // The length of each stretch but the last.
};

namespace SG_ISA {

// Some rows of a chunk.
struct Indices {
  short indices[lane_chunk];
  int count = 0;

  SG_INLINE void push(int i) { indices[count++] = static_cast<short>(i); }
};

SG_INLINE Point* roots_of(const Chunk& chunk, int i) {
  return chunk.roots + static_cast<std::ptrdiff_t>(i) * chunk.degree;
}
SG_INLINE const Point* poly_of(const Chunk& chunk, int i) {
  return chunk.polys + static_cast<std::ptrdiff_t>(i) * (chunk.degree + 1);
}

// A chunk's statuses, which are CMPLX_OK until a worse one is recorded.
class Report {
 public:
  SG_INLINE explicit Report(const Chunk& chunk) : statuses_(chunk.statuses) {
    fill<int>(statuses_, chunk.count, CMPLX_OK);
  }
  SG_INLINE void record(int i, int status) {
    if (statuses_ != nullptr) statuses_[i] = worse(statuses_[i], status);
    worst_ = worse(worst_, status);
  }
  SG_INLINE int worst() const { return worst_; }

 private:
  int* statuses_;
  int worst_ = CMPLX_OK;
};

}  // namespace SG_ISA
}  // namespace sg
