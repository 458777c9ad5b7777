// Splits arrays of work over threads. Chunks depend on the count alone, so results never depend on
// the number of threads. Each routine returns the worst status.
// fortran/parts/slices.inc cuts arrays between these chunks, and must follow a change to them.
#pragma once
#include <cstddef>

#include "batch/real_lanes.hpp"
#include "scene/scene.hpp"

namespace sg {

// A thread takes a `chunk` of items at a time. Starting it costs up to 0.1 ms, so there is one
// only for each `least_share` of items, which take about that long.
struct Grain {
  std::size_t chunk, least_share;
};

constexpr Grain point_grain{point_chunk, 4000}, multilens_point_grain{point_chunk, point_chunk},
    hexadecapole_grain{hexadecapole_chunk, 128}, disc_grain{disc_chunk, disc_chunk},
    single_disc_grain{disc_chunk, 4000};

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
int run_sources(SourceKernel kernel, const Grain& grain, const Scene& scene, const SourceChunk& all,
                std::size_t count, int threads);

}  // namespace sg
