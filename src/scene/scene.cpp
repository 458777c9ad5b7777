#include "scene/scene.hpp"

#include "disc/discs.hpp"
#include "lens/binary/images.hpp"
#include "lens/binary/in_lanes.hpp"
#include "lens/binary/limits.hpp"
#include "lens/multiple/in_lanes.hpp"
#include "scene/layout.hpp"

namespace sg::SG_ISA {
namespace {

bool has_only_points(const Disc& disc, const SourceChunk& chunk) {
  return disc.rho == 0 && chunk.gradients == nullptr && chunk.centroids == nullptr;
}

template <class Solver>
SG_INLINE int magnify_with(Solver& solver, const Disc& disc, const SourceChunk& chunk) {
  return has_only_points(disc, chunk) ? walk_points(solver, chunk)
                                      : magnify_discs(solver, disc, chunk);
}

int magnify_behind_binary(const Lens& lens, const Disc& disc, const SourceChunk& chunk) {
  if (!has_only_points(disc, chunk) ||
      (chunk.count > 1 && (chunk.separations != nullptr || !is_extreme(lens)))) {
    BinaryInLanes solver(lens);
    return magnify_with(solver, disc, chunk);
  }
  int worst = CMPLX_OK;
  for (int i = 0; i < chunk.count; ++i) {
    const Images images =
        find_images({chunk.separations != nullptr ? chunk.separations[i] : lens.s, lens.q},
                    chunk.sources[i], Origin::frame, point_aim);
    double total = images.count > 0 ? 0 : not_a_number;
    for (int k = 0; k < images.count; ++k) total += magnitude(images.magnifications[k]);
    chunk.magnifications[i] = total;
    if (chunk.image_counts != nullptr) chunk.image_counts[i] = images.count;
    if (chunk.statuses != nullptr) chunk.statuses[i] = images.status;
    worst = worse(worst, images.status);
  }
  return worst;
}

SG_OUTLINE int magnify_behind_masses(const Masses& masses, Disc disc, SourceChunk chunk) {
  const auto fail = [&] {
    return spoil(chunk, static_cast<std::size_t>(chunk.count), CMPLX_ERROR_NO_MEMORY);
  };
  const Layout layout(masses);
  const Scratch<Point, disc_chunk> sources(chunk.count);
  if (sources == nullptr) return fail();
  for (int i = 0; i < chunk.count; ++i) sources[i] = layout.to_solver(chunk.sources[i]);
  chunk.sources = sources;
  disc.rho = layout.to_solver(disc.rho);
  if (layout.is_binary()) return magnify_behind_binary(layout.lens(), disc, chunk);
  MultipleInLanes solver(layout.masses());
  return solver.has_memory() ? magnify_with(solver, disc, chunk) : fail();
}

}  // namespace

int magnify(const Scene& scene, const SourceChunk& chunk) {
  return scene.masses != nullptr ? magnify_behind_masses(*scene.masses, scene.disc, chunk)
                                 : magnify_behind_binary(scene.lens, scene.disc, chunk);
}

int find_images_of_masses(Point* images, double* magnifications, int& count, const Masses& masses,
                          const Point& source) {
  const Layout layout(masses);
  const Point y = layout.to_solver(source);
  const auto add = [&](const Point& z, double magnification) {
    images[count] = layout.to_user(z);
    magnifications[count++] = magnification;
  };
  count = 0;
  if (layout.is_binary()) {
    const Images found = find_images(layout.lens(), y, Origin::centre_of_mass, point_aim);
    for (int i = 0; i < found.count; ++i) add(found.positions[i], found.magnifications[i]);
    return found.status;
  }
  MultipleInLanes solver(layout.masses());
  if (!solver.has_memory()) return CMPLX_ERROR_NO_MEMORY;
  SourceChunk one{&y, nullptr};
  solver.solve_sources(one, Stride(one.count = 1), point_aim);
  for (const Image& image : solver)
    if (count < solver.image_count(0))
      add(lane_of(image.home + image.z, 0), lane_of(image.magnification, 0));
  return solver.status(0);
}

}  // namespace sg::SG_ISA
