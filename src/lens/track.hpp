// A light curve in lanes. Each lane walks a stretch of its own, and starts each source from the
// images of those before it.
#pragma once
#include "arith/status.hpp"
#include "batch/trail.hpp"
#include "lens/newton.hpp"
#include "lens/solver.hpp"
#include "lens/sources.hpp"

namespace sg::SG_ISA {

// Follows the sources and their solutions. Where the sources' own trail predicts them, as with
// even sampling, the solutions' trails will predict those too.
class Tracker {
 public:
  // With room for a trail of each root.
  explicit Tracker(Trail<Lanes>* roots) : roots_(roots) {}

  template <class Solver>
  SG_INLINE void solve(Solver& solver, const Complex<Lanes>& sources, const Aim& aim, bool first) {
    if (solver.solve(sources, aim, !first && guess(solver, sources))) {
      source_.move_to(sources);
      for (int i = 0; i < solver.root_count(); ++i) roots_[i].move_to(solver.root(i));
    } else {
      source_.start_at(sources);
      for (int i = 0; i < solver.root_count(); ++i) roots_[i].start_at(solver.root(i));
    }
  }

 private:
  // Returns false if a lane has jumped too far for a guess to be worth trying.
  template <class Solver>
  SG_INLINE bool guess(Solver& solver, const Complex<Lanes>& sources) const {
    const Lanes stride = norm(sources - source_.position());
    if (!all(stride < norm(sources) * square(0.2))) return false;
    const MaskOf<Lanes> smooth = norm(sources - source_.predicted()) < stride * square(0.5);
    for (int i = 0; i < solver.root_count(); ++i)
      solver.root(i) = select(smooth, roots_[i].predicted(), roots_[i].position());
    return true;
  }

  Trail<Lanes> source_{};
  Trail<Lanes>* roots_;
};

// The sources that the lanes hold at one step. Lanes that have run off the end wait at the last.
struct Stride {
  int step, stretch, count;

  SG_INLINE int index(int lane) const { return lesser(lane * stretch + step, count - 1); }
  SG_INLINE int lanes_in_use() const { return (count - step + stretch - 1) / stretch; }
};

// Calls take(stride, sources) with the solver at each step's images.
template <class Solver, class Take>
SG_INLINE void walk(Solver& solver, Trail<Lanes>* trails, const SourceChunk& chunk, const Aim& aim,
                    Take take) {
  Tracker tracker(trails);
  Stride stride{0, (chunk.count + Lanes::width - 1) / Lanes::width, chunk.count};
  for (; stride.step < stride.stretch; ++stride.step) {
    const Complex<Lanes> sources =
        gather<Lanes>([&](int lane) { return chunk.sources + stride.index(lane); });
    if constexpr (Solver::has_parameters) {
      if (chunk.separations != nullptr)
        solver.separate(
            lanes_of<Lanes>([&](int lane) { return chunk.separations[stride.index(lane)]; }));
    }
    tracker.solve(solver, sources, aim, stride.step == 0);
    take(stride, sources);
  }
}

// The total magnification of each source of a chunk. Returns the worst status.
template <class Solver>
SG_INLINE int walk_points(Solver& solver, Trail<Lanes>* trails, const SourceChunk& chunk) {
  int worst = CMPLX_OK;
  walk(solver, trails, chunk, point_aim, [&](const Stride& stride, const Complex<Lanes>&) {
    const Spread<Lanes> totals(solver.total_magnification());
    for (int lane = 0, used = stride.lanes_in_use(); lane < used && lane < Lanes::width; ++lane) {
      const int i = stride.index(lane), status = solver.status(lane);
      chunk.magnifications[i] = totals[lane];
      if (chunk.image_counts != nullptr) chunk.image_counts[i] = solver.image_count(lane);
      if (chunk.statuses != nullptr) chunk.statuses[i] = status;
      if (status != CMPLX_OK) worst = worse(worst, status);
    }
  });
  return worst;
}

}  // namespace sg::SG_ISA
