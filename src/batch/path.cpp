#include "batch/path.hpp"

#include "arith/status.hpp"
#include "batch/batch.hpp"
#include "batch/polys_in_lanes.hpp"
#include "batch/trail.hpp"
#include "solve/degree.hpp"

namespace sg::SG_ISA {
namespace {

using Lanes = Pack<1>;
static_assert(Lanes::width <= max_stretches);

// The lanes read and write more streams than the hardware foresees by itself.
constexpr int rows_ahead = 4;

unsigned continuing(const Chunk& chunk) {
  return (chunk.flags & CMPLX_ROOTS_ACCURATE) | CMPLX_ROOTS_WARM;
}

int walk_alone(const Chunk& chunk) {
  int worst = solve_alone(chunk, 0, chunk.flags & (CMPLX_ROOTS_WARM | CMPLX_ROOTS_ACCURATE));
  for (int i = 1, last_good = 0; i < chunk.count; ++i) {
    copy(roots_of(chunk, i), roots_of(chunk, last_good), chunk.degree);
    const int status = solve_alone(chunk, i, continuing(chunk));
    if (status >= 0) last_good = i;
    worst = worse(worst, status);
  }
  return worst;
}

template <int N>
class Walker {
 public:
  Walker(const Chunk& chunk, int stretch) : chunk_(chunk), stretch_(stretch) {
    for (Trail<Lanes>& trail : trails_) trail.start_at(to_lanes<Lanes>(unknown_point));
  }

  SG_OUTLINE int walk() {
    const bool accurate = (chunk_.flags & CMPLX_ROOTS_ACCURATE) != 0;
    for (step_ = 0; step_ < stretch_; ++step_) {
      pack_.load_polys([&](int lane) {
        const Point* poly = poly_of(chunk_, lesser(row(lane), chunk_.count - 1));
        prefetch(poly, rows_ahead * (N + 1), N + 1);
        return poly;
      });
      for (int i = 0; i < N; ++i) pack_.roots[i] = trails_[i].predicted();
      MaskOf<Lanes> solved = no_lanes<Lanes>();
      if (step_ > 0) {
        solved = pack_.polish_roots(accurate);
        solved = solved && pack_.kept_places([&](int i) { return trails_[i].position(); });
      }
      pack_.store_roots([&](int lane) {
        Point* roots = row(lane) < chunk_.count ? roots_of(chunk_, row(lane)) : spare_[lane];
        prefetch(roots, rows_ahead * N, N);
        return roots;
      });
      if (!all(solved)) redo_alone(lane_bits(!solved));
      for (int i = 0; i < N; ++i) trails_[i].move_to(pack_.roots[i]);
      age_ = select(solved, age_ + 1.0, Lanes(0.0));
      if (any(age_ < Trail<Lanes>::order))
        for (Trail<Lanes>& trail : trails_) trail.forget_beyond(age_);
    }
    return worst_;
  }

 private:
  SG_INLINE int row(int lane) const { return lane * stretch_ + step_; }

  // A bad polynomial leaves its lane's trail where it was, so that the path goes on beyond it.
  SG_OUTLINE void redo_alone(unsigned lanes) {
    Point previous[Lanes::width][N];
    for (int i = 0; i < N; ++i)
      scatter([&](int lane) { return &previous[lane][i]; }, trails_[i].position());
    pack_.store_roots([&](int lane) { return spare_[lane]; });
    for_each_lane(lanes, [&](int lane) {
      int status = CMPLX_ERROR_ARGUMENT;
      if (row(lane) < chunk_.count) {
        copy(roots_of(chunk_, row(lane)), previous[lane], N);
        status = solve_alone(chunk_, row(lane),
                             step_ > 0 ? continuing(chunk_) : chunk_.flags & CMPLX_ROOTS_ACCURATE);
        worst_ = worse(worst_, status);
      }
      copy(spare_[lane], status >= 0 ? roots_of(chunk_, row(lane)) : previous[lane], N);
    });
    pack_.load_roots([&](int lane) { return spare_[lane]; });
  }

  PolysInLanes<N, Lanes> pack_;
  Trail<Lanes> trails_[N];
  Lanes age_ = 0.0;  // Steps since the lane's last break.
  Point spare_[Lanes::width][N];
  const Chunk chunk_;
  int stretch_, step_ = 0, worst_ = CMPLX_OK;
};

}  // namespace

Walk walk_chunk(const Chunk& chunk) {
  if (!is_tuned(chunk.degree) || chunk.count < 4 * Lanes::width)
    return {walk_alone(chunk), chunk.count};
  fill<int>(chunk.statuses, chunk.count, CMPLX_OK);
  const int stretch = (chunk.count + Lanes::width - 1) / Lanes::width;
  return {with_degree(chunk.degree, [&](auto n) { return Walker<n.value>(chunk, stretch).walk(); }),
          stretch};
}

}  // namespace sg::SG_ISA
