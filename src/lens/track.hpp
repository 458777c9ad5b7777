// A light curve in lanes. Each lane walks a stretch of its own, and starts each source from the
// images of those before it.
#pragma once
#include "arith/status.hpp"
#include "batch/trail.hpp"
#include "lens/model.hpp"

namespace sg::SG_ISA {

// Follows the sources and their roots. Where the sources' own trail predicts them, as with even
// sampling, the roots' trails will predict those too.
class Tracker {
 public:
  // With space for a trail of each root. solve(has_guesses) returns whether the guesses served.
  template <class Roots, class Solve>
  SG_INLINE void advance(Roots& roots, Trail<Lanes>* trails, const Complex<Lanes>& sources,
                         bool is_first, Solve solve) {
    const Lanes step = is_first ? Lanes(infinity) : norm(sources - source_.position());
    // After a longer jump than this, a guess is not worth trying.
    const bool has_guesses = all(step < norm(sources) * square(0.2));
    if (has_guesses) {
      const MaskOf<Lanes> smooth = norm(sources - source_.predicted()) < step * square(0.5);
      for (int i = 0; i < roots.count(); ++i)
        roots.z(i) = select(smooth, trails[i].predicted(), trails[i].position());
    }
    if (solve(has_guesses)) {
      source_.move_to(sources);
      for (int i = 0; i < roots.count(); ++i) trails[i].move_to(roots.z(i));
    } else {
      source_.start_at(sources);
      for (int i = 0; i < roots.count(); ++i) trails[i].start_at(roots.z(i));
    }
  }

 private:
  Trail<Lanes> source_{};
};

// The total magnification of each selected point source. Returns the worst status.
template <class Solver>
SG_INLINE int walk_points(Solver& solver, const SourceChunk& chunk, const Selection& selection) {
  int worst = CMPLX_OK;
  for (Stride stride(selection); !stride.is_done(); ++stride.step) {
    solver.advance(chunk, stride, point_aim);
    const Spread<Lanes> totals(total_magnification(solver.roots()));
    for (int lane = 0, used = stride.lanes_in_use(); lane < used && lane < Lanes::width; ++lane) {
      const int i = stride.index(lane), status = solver.status(lane);
      chunk.magnifications[i] = totals[lane];
      if (chunk.image_counts != nullptr) chunk.image_counts[i] = solver.image_count(lane);
      if (chunk.statuses != nullptr) chunk.statuses[i] = status;
      if (status != CMPLX_OK) worst = worse(worst, status);
    }
  }
  return worst;
}

}  // namespace sg::SG_ISA
