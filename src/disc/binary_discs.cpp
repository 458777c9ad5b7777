#include "disc/binary_discs.hpp"

#include "disc/discs.hpp"
#include "lens/binary/in_lanes.hpp"
#include "lens/binary/light_curve.hpp"

namespace sg::SG_ISA {

int magnify_discs(const Scene& scene, const SourceChunk& chunk) {
  if (scene.disc.rho == 0 && chunk.gradients == nullptr && chunk.centroids == nullptr)
    return magnify_points(scene, chunk);
  BinaryInLanes solver(scene.lens);
  Trail<Lanes> trails[BinaryInLanes::root_count()];
  return Discs<BinaryInLanes>(solver, scene.disc, chunk).magnify(trails);
}

}  // namespace sg::SG_ISA
