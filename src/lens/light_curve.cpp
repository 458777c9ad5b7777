#include "lens/light_curve.hpp"

#include "arith/status.hpp"
#include "batch/trail.hpp"
#include "lens/limits.hpp"
#include "lens/sources_in_lanes.hpp"

namespace sg::SG_ISA {
namespace {

using Lanes = SourcesInLanes::Lanes;

// Follows the sources and their solutions. Where the sources' own trail predicts them, as with
// even sampling, the solutions' trails will predict those too.
class Tracker {
 public:
  SG_INLINE void start_at(const Complex<Lanes>& sources, const Solutions<Lanes>& solutions) {
    source_.start_at(sources);
    for (int i = 0; i < 5; ++i) roots_[i].start_at(solutions.z[i]);
  }

  SG_INLINE void move_to(const Complex<Lanes>& sources, const Solutions<Lanes>& solutions) {
    source_.move_to(sources);
    for (int i = 0; i < 5; ++i) roots_[i].move_to(solutions.z[i]);
  }

  // Returns false if a lane has jumped too far for a guess to be worth trying.
  SG_INLINE bool guess(Solutions<Lanes>& solutions, const Complex<Lanes>& sources) const {
    const Lanes stride = norm(sources - source_.position());
    if (!all(stride < norm(sources) * square(0.2))) return false;
    const MaskOf<Lanes> smooth = norm(sources - source_.predicted()) < stride * square(0.5);
    for (int i = 0; i < 5; ++i)
      solutions.z[i] = select(smooth, roots_[i].predicted(), roots_[i].position());
    return true;
  }

 private:
  Trail<Lanes> source_, roots_[5];
};

}  // namespace

int magnify_points(const Lens& lens, const SourceChunk& chunk) {
  int worst = CMPLX_OK;
  const auto record = [&](int i, const Brightness& brightness) {
    chunk.magnifications[i] = brightness.magnification;
    if (chunk.image_counts != nullptr) chunk.image_counts[i] = brightness.image_count;
    if (brightness.status != CMPLX_OK) worst = worse(worst, brightness.status);
  };
  if (is_extreme(lens) || chunk.count == 1) {
    for (int i = 0; i < chunk.count; ++i) record(i, brightness_alone(lens, chunk.sources[i]));
    return worst;
  }

  // Each lane walks a stretch of its own. Those that run off the end wait at the last source.
  const int stretch = (chunk.count + Lanes::width - 1) / Lanes::width;
  SourcesInLanes pack(lens);
  Tracker tracker{};
  for (int step = 0; step < stretch; ++step) {
    const auto source = [&](int lane) {
      return chunk.sources + lesser(lane * stretch + step, chunk.count - 1);
    };
    const Complex<Lanes> sources = gather<Lanes>(source);
    if (pack.solve(sources, step > 0 && tracker.guess(pack.solutions(), sources)))
      tracker.move_to(sources, pack.solutions());
    else
      tracker.start_at(sources, pack.solutions());
    pack.report(
        (chunk.count - step + stretch - 1) / stretch, source,
        [&](int lane, const Brightness& brightness) { record(lane * stretch + step, brightness); });
  }
  return worst;
}

}  // namespace sg::SG_ISA
