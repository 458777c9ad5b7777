#include "lens/binary/light_curve.hpp"

#include "lens/binary/images.hpp"
#include "lens/binary/in_lanes.hpp"
#include "lens/track.hpp"

namespace sg::SG_ISA {

int magnify_points(const Scene& scene, const SourceChunk& chunk) {
  if (chunk.count > 1 && (chunk.separations != nullptr || !is_extreme(scene.lens))) {
    BinaryInLanes solver(scene.lens);
    Trail<Lanes> trails[BinaryInLanes::root_count()];
    return walk_points(solver, trails, chunk);
  }
  int worst = CMPLX_OK;
  for (int i = 0; i < chunk.count; ++i) {
    const Images images =
        find_images(lens_of(scene, chunk, i), chunk.sources[i], Origin::frame, point_aim);
    chunk.magnifications[i] = total_magnification(images);
    if (chunk.image_counts != nullptr) chunk.image_counts[i] = images.count;
    if (chunk.statuses != nullptr) chunk.statuses[i] = images.status;
    worst = worse(worst, images.status);
  }
  return worst;
}

}  // namespace sg::SG_ISA
