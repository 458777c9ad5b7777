// Splits arrays of work over threads. Chunks depend on the count alone, so results never depend on
// the number of threads. Each routine returns the worst status.
#pragma once
#include <cstddef>

#include "batch/real_lanes.hpp"
#include "lens/sources.hpp"

namespace sg {

struct Batch {
  Point* roots;
  int* statuses;
  const Point* polys;
  int degree;
  std::size_t count;
  unsigned flags;
};

// Errors show in the roots and statuses of the polynomials that they spoil.
int run_batch(const Batch& batch, int threads);

// `all` has the arrays' first addresses, and a count of 1.
int run_real(const RealChunk& all, std::size_t count, int threads);

// `all` has the arrays' first addresses; its own count is not used.
int run_sources(SourceKernel kernel, int chunk_length, const Scene& scene, const SourceChunk& all,
                std::size_t count, int threads);

}  // namespace sg
