#include "dispatch/chunks.hpp"

#include <algorithm>
#include <atomic>

#include "arith/status.hpp"
#include "batch/stitch.hpp"
#include "dispatch/float_guard.hpp"
#include "dispatch/select.hpp"
#include "dispatch/team.hpp"

namespace sg {
namespace {

using baseline::advanced;
using baseline::fits_lanes;
using baseline::worse;
using std::size_t;

// Chunk lengths. A walk pays for a cold start in each lane, so its chunks are long. They are eight
// times an odd number, so that the lanes' streams do not fall on the same cache sets.
constexpr size_t lane_path_chunk = 4008, path_chunk = 32;
// Above the degrees that fit the lanes, a chunk has about this many coefficients.
constexpr size_t coefficients_in_a_chunk = 256;
// A polynomial's work goes as the square of its coefficients. This much is worth a thread.
constexpr size_t work_for_a_thread = 100000;

Grain polynomial_grain(int degree, bool in_lanes, bool on_path = false) {
  const size_t coefficients = static_cast<size_t>(degree) + 1,
               share = 1 + work_for_a_thread / coefficients / coefficients;
  if (on_path) return {in_lanes ? lane_path_chunk : path_chunk, share};
  return {in_lanes ? lane_chunk : 1 + coefficients_in_a_chunk / coefficients, share};
}

// Chunks of one length, but for a shorter last one.
class Split {
 public:
  Split(size_t count, const Grain& grain) : count_(count), grain_(grain) {}
  size_t chunks() const { return (count_ + grain_.chunk - 1) / grain_.chunk; }
  size_t first(size_t chunk) const { return chunk * grain_.chunk; }
  int length(size_t chunk) const {
    return static_cast<int>(std::min(grain_.chunk, count_ - first(chunk)));
  }
  // How many threads it is worth.
  size_t shares() const { return std::min(chunks(), count_ / grain_.least_share); }

 private:
  size_t count_;
  Grain grain_;
};

template <class Work>
SG_OUTLINE int share_chunks(size_t chunks, size_t shares, int threads, const Work& work) {
  std::atomic<int> worst{CMPLX_OK};
  const auto task = [&](size_t chunk) {
    const int status = guarded([&] { return work(chunk); });
    int seen = worst.load();
    while (worse(seen, status) != seen && !worst.compare_exchange_weak(seen, status)) {
    }
  };
  Tasks tasks{[](const void* own, size_t chunk) { (*static_cast<decltype(&task)>(own))(chunk); },
              &task, chunks};
  run_in_team(tasks, threads, shares);
  return worst;
}

// Calls work(chunk) for each chunk.
template <class Work>
int for_each_chunk(size_t chunks, const Split& split, int threads, const Work& work) {
  if (threads != 1 && split.shares() > 1)
    return share_chunks(chunks, split.shares(), threads, work);
  return guarded([&] {
    int worst = CMPLX_OK;
    for (size_t chunk = 0; chunk < chunks; ++chunk) worst = worse(worst, work(chunk));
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

// A path's chunks are walked in any order, but stitched in the path's. A chunk's stitch needs its
// own walk and the plan of the chunk before. The thread that brings the second of these does it, so
// none waits for another.
class Relay {
 public:
  static constexpr size_t most_chunks = 1024;

  Relay(const Batch& batch, const Split& split, size_t first, Point* last)
      : batch_(batch),
        split_(split),
        first_(first),
        count_(std::min(most_chunks, split.chunks() - first)),
        last_(last) {
    for (size_t i = 0; i < count_; ++i) has_one_[i].store(i == 0, std::memory_order_relaxed);
  }

  size_t count() const { return count_; }

  int walk(size_t i) {
    Chunk chunk = chunk_of(batch_, split_, first_ + i);
    // On a long path, starting values only set the order. So every chunk is walked alike, and a
    // path that is cut between chunks has the same bits. The Fortran module relies on that.
    if (split_.chunks() > 1) chunk.flags &= ~static_cast<unsigned>(CMPLX_ROOTS_WARM);
    const Walk walk = kernels().walk_chunk(chunk);
    stretches_[i] = walk.stretch;
    return worse(walk.worst_status, stitch_from(i));
  }

 private:
  // Apart, so that its arrays are not on the stack during a walk.
  SG_OUTLINE int stitch_from(size_t i) {
    int worst = CMPLX_OK;
    for (bool is_mine = has_one_[i].exchange(true); is_mine;) {
      const Chunk chunk = chunk_of(batch_, split_, first_ + i);
      baseline::Stitch stitch(chunk, stretches_[i]);
      const bool planned = last_ != nullptr && stitch.plan(last_);
      ++i;
      is_mine = i < count_ && has_one_[i].exchange(true);
      if (planned)
        stitch.apply();
      else
        worst = worse(worst, fail_for_memory(chunk));
    }
    return worst;
  }

  const Batch& batch_;
  const Split& split_;
  size_t first_, count_;
  Point* last_;
  std::atomic<bool> has_one_[most_chunks];
  int stretches_[most_chunks];
};

int run_path(const Batch& batch, int threads) {
  const Split split(batch.count, polynomial_grain(batch.degree, fits_lanes(batch.degree), true));
  const baseline::Scratch<Point> last(batch.degree);
  if (last != nullptr) {
    for (int i = 0; i < batch.degree; ++i)
      last[i] = (batch.flags & CMPLX_ROOTS_WARM) != 0 ? batch.roots[i] : unknown_point;
  }
  int worst = CMPLX_OK;
  for (size_t first = 0; first < split.chunks(); first += Relay::most_chunks) {
    Relay relay(batch, split, first, last);
    worst = worse(worst, for_each_chunk(relay.count(), split, threads,
                                        [&](size_t i) { return relay.walk(i); }));
  }
  return worst;
}

// One by one: all of a chunk, or those that the lanes have left. The kernels for this are the same
// however many there are, so a result does not depend on its neighbours.
SG_OUTLINE int solve_real_rest(const RealChunk& chunk) {
  int worst = CMPLX_OK;
  for (std::ptrdiff_t i = 0; i < chunk.count; ++i)
    if (!fits_lanes(chunk.degree) || chunk.root_counts[i] == unsolved_count)
      worst = worse(worst, kernels_for(chunk.degree)
                               .solve_real(chunk.roots + i * chunk.degree, chunk.root_counts[i],
                                           chunk.polys + i * (chunk.degree + 1), chunk.degree,
                                           chunk.interval));
  return worst;
}

SG_INLINE int solve_real_chunk(const Kernels& lanes, const RealChunk& chunk) {
  return fits_lanes(chunk.degree) && lanes.solve_real_in_lanes(chunk) ? CMPLX_OK
                                                                      : solve_real_rest(chunk);
}

SG_OUTLINE int run_many_real(const RealChunk& all, size_t count, int threads) {
  const Split split(count, polynomial_grain(all.degree, fits_lanes(all.degree)));
  return for_each_chunk(split.chunks(), split, threads, [&](size_t index) {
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
  const Split split(batch.count, polynomial_grain(batch.degree, fits_lanes(batch.degree)));
  return for_each_chunk(split.chunks(), split, threads, [&](size_t index) {
    return kernels().solve_chunk(chunk_of(batch, split, index));
  });
}

int run_sources(SourceKernel kernel, const Grain& grain, const Scene& scene, const SourceChunk& all,
                size_t count, int threads) {
  const Split split(count, grain);
  return for_each_chunk(split.chunks(), split, threads, [&](size_t index) {
    return kernel(scene, baseline::part_of(all, split.first(index), split.length(index)));
  });
}

}  // namespace sg
