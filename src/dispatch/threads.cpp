#include "dispatch/threads.hpp"

#include <algorithm>
#include <atomic>

#include "arith/status.hpp"
#include "batch/stitch.hpp"
#include "dispatch/float_guard.hpp"
#include "dispatch/select.hpp"

#ifdef _OPENMP
#include <omp.h>
#include <sched.h>
#endif

namespace sg {
namespace {

using baseline::advanced;
using baseline::worse;
using std::size_t;

// Chunk lengths. A walk pays for a cold start in each lane, so its chunks are long. They are eight
// times an odd number, so that the lanes' streams do not fall on the same cache sets.
constexpr size_t lane_path_chunk = 4008, path_chunk = 32;
// Above the degrees that fit the lanes, a chunk has about this many coefficients.
constexpr size_t coefficients_in_a_chunk = 256;

size_t chunk_length(int degree, bool in_lanes, bool on_path = false) {
  if (on_path) return in_lanes ? lane_path_chunk : path_chunk;
  return in_lanes ? lane_chunk : 1 + coefficients_in_a_chunk / static_cast<size_t>(degree + 1);
}

// Chunks of one length, but for a shorter last one.
class Split {
 public:
  Split(size_t count, size_t length) : count_(count), length_(length) {}
  size_t chunks() const { return (count_ + length_ - 1) / length_; }
  size_t first(size_t chunk) const { return chunk * length_; }
  int length(size_t chunk) const {
    return static_cast<int>(std::min(length_, count_ - first(chunk)));
  }

 private:
  size_t count_, length_;
};

// On one thread, the chunks are in order already.
struct Now {
  template <class Step>
  void operator()(const Step& step) const {
    step();
  }
};

#ifdef _OPENMP
// OpenMP's own ordered sections put a waiting thread to sleep, which takes longer than the wait.
struct InChunkOrder {
  std::atomic<size_t>& turn;
  size_t chunk;

  template <class Step>
  void operator()(const Step& step) const {
    while (turn.load(std::memory_order_acquire) != chunk) sched_yield();
    step();
    turn.store(chunk + 1, std::memory_order_release);
  }
};

// OpenMP ends the process if it cannot start a thread, so a wild request is cut down.
int team_size(int threads, size_t chunks) {
  if (threads == 1 || chunks <= 1) return 1;
  const int wanted = threads == 0 ? omp_get_max_threads()
                                  : std::min(threads, std::max(64, 2 * omp_get_num_procs()));
  return static_cast<int>(std::min(static_cast<size_t>(wanted), chunks));
}

// Threads inherit the floating-point mode when they start, so that is outside any guard.
template <class Work>
int run_in_team(size_t chunks, int team, const Work& work) {
  int lowest = CMPLX_OK, highest = CMPLX_OK;
  // Chunks are taken in order, so whichever has the turn is already in some thread's hands.
  std::atomic<size_t> next{0}, turn{0};
#pragma omp parallel num_threads(team) reduction(min : lowest) reduction(max : highest)
  for (size_t chunk = next++; chunk < chunks; chunk = next++) {
    const int status = guarded([&] { return work(chunk, InChunkOrder{turn, chunk}); });
    lowest = std::min(lowest, status);
    highest = std::max(highest, status);
  }
  return worse(lowest, highest);
}
#endif

// Calls work(chunk, in_order) for each chunk. in_order(step) runs the steps one at a time, in the
// order of the chunks. Either every chunk calls it once, or none does.
template <class Work>
int for_each_chunk(size_t chunks, [[maybe_unused]] int threads, const Work& work) {
#ifdef _OPENMP
  const int team = team_size(threads, chunks);
  if (team > 1) return run_in_team(chunks, team, work);
#endif
  return guarded([&] {
    int worst = CMPLX_OK;
    for (size_t chunk = 0; chunk < chunks; ++chunk) worst = worse(worst, work(chunk, Now{}));
    return worst;
  });
}

Chunk chunk_of(const Batch& batch, const Split& split, size_t index) {
  const size_t first = split.first(index), degree = static_cast<size_t>(batch.degree);
  return {batch.roots + first * degree,
          advanced(batch.statuses, first),
          batch.polys + first * (degree + 1),
          batch.degree,
          split.length(index),
          batch.flags};
}

int fail_for_memory(const Chunk& chunk) {
  baseline::fill(chunk.roots, static_cast<size_t>(chunk.count) * static_cast<size_t>(chunk.degree),
                 unknown_point);
  baseline::fill<int>(chunk.statuses, chunk.count, CMPLX_ERROR_NO_MEMORY);
  return CMPLX_ERROR_NO_MEMORY;
}

int run_path(const Batch& batch, int threads) {
  const Split split(batch.count,
                    chunk_length(batch.degree, baseline::fits_lanes(batch.degree), true));
  const baseline::Scratch<Point> last(batch.degree);
  if (last != nullptr) {
    for (int i = 0; i < batch.degree; ++i)
      last[i] = (batch.flags & CMPLX_ROOTS_WARM) != 0 ? batch.roots[i] : unknown_point;
  }
  return for_each_chunk(split.chunks(), threads, [&](size_t index, auto in_order) {
    Chunk chunk = chunk_of(batch, split, index);
    if (index > 0) chunk.flags &= ~static_cast<unsigned>(CMPLX_ROOTS_WARM);
    const Walk walk = kernels().walk_chunk(chunk);
    baseline::Stitch stitch(chunk, walk.stretch);
    bool planned = false;
    in_order([&] { planned = last != nullptr && stitch.plan(last); });
    if (!planned) return fail_for_memory(chunk);
    stitch.apply();
    return walk.worst_status;
  });
}

bool fits_real_lanes(int degree) { return degree >= 2 && degree <= max_real_lane_degree; }

// One by one: all of a chunk, or those that the lanes have left. The kernels for this are the same
// however many there are, so a result does not depend on its neighbours.
SG_OUTLINE int solve_real_rest(const RealChunk& chunk) {
  int worst = CMPLX_OK;
  for (std::ptrdiff_t i = 0; i < chunk.count; ++i)
    if (!fits_real_lanes(chunk.degree) || chunk.root_counts[i] == unsolved_count)
      worst = worse(worst, kernels_for(chunk.degree)
                               .solve_real(chunk.roots + i * chunk.degree, chunk.root_counts[i],
                                           chunk.polys + i * (chunk.degree + 1), chunk.degree,
                                           chunk.interval));
  return worst;
}

SG_INLINE int solve_real_chunk(const Kernels& lanes, const RealChunk& chunk) {
  return fits_real_lanes(chunk.degree) && lanes.solve_real_in_lanes(chunk) ? CMPLX_OK
                                                                           : solve_real_rest(chunk);
}

SG_OUTLINE int run_many_real(const RealChunk& all, size_t count, int threads) {
  const Split split(count, chunk_length(all.degree, fits_real_lanes(all.degree)));
  return for_each_chunk(split.chunks(), threads, [&](size_t index, auto /*in_order*/) {
    const size_t first = split.first(index), degree = static_cast<size_t>(all.degree);
    return solve_real_chunk(kernels(), {advanced(all.roots, first * degree),
                                        all.root_counts + first, all.polys + first * (degree + 1),
                                        all.degree, split.length(index), all.interval});
  });
}

}  // namespace

int run_real(const RealChunk& all, size_t count, int threads) {
  if (count > 1) return run_many_real(all, count, threads);
  const FloatGuard guard;
  return solve_real_chunk(*kernels().for_searches, all);
}

int run_batch(const Batch& batch, int threads) {
  if ((batch.flags & CMPLX_ROOTS_PATH) != 0) return run_path(batch, threads);
  const Split split(batch.count, chunk_length(batch.degree, baseline::fits_lanes(batch.degree)));
  return for_each_chunk(split.chunks(), threads, [&](size_t index, auto /*in_order*/) {
    return kernels().solve_chunk(chunk_of(batch, split, index));
  });
}

int run_sources(SourceKernel kernel, int chunk_length, const Scene& scene, const SourceChunk& all,
                size_t count, int threads) {
  const Split split(count, static_cast<size_t>(chunk_length));
  return for_each_chunk(split.chunks(), threads, [&](size_t index, auto /*in_order*/) {
    return kernel(scene, baseline::part_of(all, split.first(index), split.length(index)));
  });
}

}  // namespace sg
