#include "disc/multiple_discs.hpp"

#include "disc/binary_discs.hpp"
#include "disc/discs.hpp"
#include "lens/multiple/in_lanes.hpp"
#include "lens/multiple/layout.hpp"

namespace sg::SG_ISA {

int magnify_behind_masses(const Scene& scene, const SourceChunk& chunk) {
  const auto fail = [&] {
    return spoil(chunk, static_cast<std::size_t>(chunk.count), CMPLX_ERROR_NO_MEMORY);
  };
  const Layout layout(*scene.masses);
  const Scratch<Point, disc_chunk> sources(chunk.count);
  if (sources == nullptr) return fail();
  for (int i = 0; i < chunk.count; ++i) sources[i] = layout.to_solver(chunk.sources[i]);
  SourceChunk moved = chunk;
  moved.sources = sources;
  Disc disc = scene.disc;
  disc.rho = layout.to_solver(disc.rho);
  if (layout.is_binary()) return magnify_discs({layout.lens(), disc}, moved);

  MultipleInLanes solver(layout.masses());
  Growing<Trail<Lanes>> trails;
  if (!solver.has_memory() || !trails.reserve(solver.root_count())) return fail();
  return disc.rho == 0 ? walk_points(solver, trails.begin(), moved)
                       : Discs<MultipleInLanes>(solver, disc, moved).magnify(trails.begin());
}

}  // namespace sg::SG_ISA
