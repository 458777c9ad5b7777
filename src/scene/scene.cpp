#include "scene/scene.hpp"

#include "disc/discs.hpp"
#include "disc/single.hpp"
#include "lens/binary/images.hpp"
#include "lens/binary/in_lanes.hpp"
#include "lens/multiple/in_lanes.hpp"
#include "scene/far.hpp"
#include "scene/layout.hpp"

namespace sg::SG_ISA {
namespace {

bool has_only_points(const Disc& disc, const SourceChunk& chunk) {
  return disc.rho == 0 && chunk.gradients == nullptr && chunk.centroids == nullptr;
}

Lens lens_of(const Lens& lens, const SourceChunk& chunk, int i) {
  return {chunk.separations != nullptr ? chunk.separations[i] : lens.s, lens.q};
}

// Far sources take the short path, and the solver has the rest. A disc's integral needs the stack
// that a long chunk's list would take.
template <int Capacity, class Solver>
SG_OUTLINE int magnify_up_to(Solver& solver, const Disc& disc, const SourceChunk& chunk) {
  Selection::Index indices[Capacity];
  Selection rest{indices, 0};
  magnify_far(rest, solver, disc, chunk);
  if (rest.count == 0) return CMPLX_OK;
  return Capacity == point_chunk && has_only_points(disc, chunk)
             ? walk_points(solver, chunk, rest)
             : magnify_discs(solver, disc, chunk, rest);
}

template <class Solver>
SG_INLINE int magnify_with(Solver& solver, const Disc& disc, const SourceChunk& chunk) {
  return disc.rho == 0 ? magnify_up_to<point_chunk>(solver, disc, chunk)
                       : magnify_up_to<disc_chunk>(solver, disc, chunk);
}

// One point is not worth the lanes.
int magnify_by_binary(const Lens& lens, const Disc& disc, const SourceChunk& chunk) {
  if (chunk.count > 1 || !has_only_points(disc, chunk)) {
    BinaryInLanes solver(lens, chunk.columns.has_masses());
    return magnify_with(solver, disc, chunk);
  }
  const Images images =
      find_images(lens_of(lens, chunk, 0), *chunk.sources, Origin::frame, point_aim);
  double total = images.count > 0 ? 0 : not_a_number;
  for (int k = 0; k < images.count; ++k) total += magnitude(images.magnifications[k]);
  *chunk.magnifications = total;
  fill(chunk.image_counts, 1, images.count);
  fill(chunk.statuses, 1, images.status);
  return images.status;
}

// Consecutive sources of a chunk.
SourceChunk part_from(const SourceChunk& chunk, int first, int end) {
  return part_of(chunk, static_cast<std::size_t>(first), end - first);
}

int fail(const SourceChunk& chunk, int status) {
  return spoil(chunk, static_cast<std::size_t>(chunk.count), status);
}

int magnify_by_masses(const Masses& masses, const Disc& disc, const SourceChunk& chunk) {
  MultipleInLanes solver(masses);
  return solver.has_memory() ? magnify_with(solver, disc, chunk)
                             : fail(chunk, CMPLX_ERROR_NO_MEMORY);
}

// A source beyond the closed form's range goes to the binary's solver, which has that limit.
int magnify_behind_single(const Disc& disc, SourceChunk chunk) {
  int worst = CMPLX_OK;
  chunk.separations = nullptr;
  for (int first = 0; first < chunk.count; ++first) {
    first += magnify_behind_one(worst, disc, part_from(chunk, first, chunk.count));
    if (first < chunk.count)
      worst =
          worse(worst, magnify_by_binary(single_lens, disc, part_from(chunk, first, first + 1)));
  }
  return worst;
}

// At q = 0 the derivative by q still depends on where that mass would be, and has no closed form.
int magnify_behind_binary(Lens lens, const Disc& disc, SourceChunk chunk) {
  // Bits are compared, so that the loop has no branch. A zero borrows from the sign bit.
  std::uint64_t differences = 0, signs = 0;
  for (int i = 0; chunk.separations != nullptr && i < chunk.count; ++i) {
    const auto bits = bit_cast<std::uint64_t>(chunk.separations[i]);
    differences |= bits ^ bit_cast<std::uint64_t>(chunk.separations[0]);
    signs |= bits | (bits - 1);
  }
  if (differences != 0 && signs >> 63U == 0 && lens.q > 0)
    return magnify_by_binary(lens, disc, chunk);
  if (differences == 0 && chunk.separations != nullptr) {
    lens.s = *chunk.separations;
    chunk.separations = nullptr;
  }
  const auto is_single_at = [&](int i) {
    const Lens own = lens_of(lens, chunk, i);
    return has_separation(own) && is_single(own) && (own.s == 0 || chunk.gradients == nullptr);
  };
  int worst = CMPLX_OK;
  for (int first = 0, end = 0; first < chunk.count; first = end) {
    const bool is_one = is_single_at(first);
    end = chunk.separations == nullptr ? chunk.count : first + 1;
    while (end < chunk.count && is_single_at(end) == is_one) ++end;
    const SourceChunk part = part_from(chunk, first, end);
    worst = worse(worst,
                  is_one ? magnify_behind_single(disc, part) : magnify_by_binary(lens, disc, part));
  }
  return worst;
}

// For sources whose positions, if they have any, all fit the layout.
SG_OUTLINE int magnify_in(Layout& layout, const Scene& scene, const SourceChunk& chunk) {
  const bool is_moving = chunk.positions != nullptr;
  const int places = layout.masses().count + layout.masses().idle;
  const Scratch<Point, disc_chunk> sources(chunk.count);
  const Scratch<double, disc_chunk> separations(
      is_moving && layout.kind() == Layout::Kind::binary ? chunk.count : 0);
  const Scratch<Point> positions(
      is_moving && layout.kind() == Layout::Kind::multiple ? chunk.count * places : 0);
  if (sources == nullptr || separations == nullptr || positions == nullptr)
    return fail(chunk, CMPLX_ERROR_NO_MEMORY);
  const auto turn_to = [&](int i) {
    const Point* row = is_moving ? chunk.positions + i * chunk.lens_count : scene.masses->place;
    if (is_moving) layout.move_to(row);
    return row;
  };

  SourceChunk own = chunk;
  const bool is_as_given = !is_moving && layout.keeps_sources();
  own.sources = is_as_given ? chunk.sources : sources;
  own.separations = is_moving && layout.kind() == Layout::Kind::binary
                        ? separations
                        : static_cast<double*>(nullptr);
  own.positions = is_moving && layout.kind() == Layout::Kind::multiple
                      ? positions
                      : static_cast<Point*>(nullptr);
  own.lens_count = places;
  for (int i = 0; i < chunk.count && !is_as_given; ++i) {
    turn_to(i);
    sources[i] = layout.to_solver(chunk.sources[i]);
    if (own.separations != nullptr) separations[i] = layout.lens().s;
    if (own.positions != nullptr) copy(positions + i * places, layout.masses().place, places);
  }
  Disc disc = scene.disc;
  disc.rho = layout.to_solver(disc.rho);
  const int worst = layout.kind() == Layout::Kind::single ? magnify_behind_single(disc, own)
                    : layout.kind() == Layout::Kind::binary
                        ? magnify_by_binary(layout.lens(), disc, own)
                        : magnify_by_masses(layout.masses(), disc, own);

  for (int i = 0; i < chunk.count && scene.convergence != 0; ++i)
    chunk.magnifications[i] *= layout.magnification_factor();
  for (int i = 0; i < chunk.count && (chunk.gradients != nullptr || chunk.centroids != nullptr);
       ++i) {
    if (is_nan(chunk.magnifications[i])) continue;
    const Point* row = turn_to(i);
    if (chunk.centroids != nullptr) chunk.centroids[i] = layout.to_user(chunk.centroids[i]);
    if (chunk.gradients != nullptr)
      layout.to_user(chunk.gradients + i * chunk.columns.length, chunk.magnifications[i], row);
  }
  return worst;
}

// Masses that move are taken in runs, within which none meet or part.
int magnify_behind_masses(const Scene& scene, const SourceChunk& chunk) {
  const bool is_moving = chunk.positions != nullptr;
  const auto row = [&](int i) { return chunk.positions + i * chunk.lens_count; };
  const Layout::Use use = chunk.gradients != nullptr ? Layout::Use::derivatives
                          : scene.disc.rho > 0       ? Layout::Use::discs
                                                     : Layout::Use::points;
  Masses masses = *scene.masses;
  int worst = CMPLX_OK;
  for (int first = 0, end = 0; first < chunk.count; first = end) {
    end = is_moving ? first + 1 : chunk.count;
    if (is_moving) copy(masses.place, row(first), masses.count);
    if (!all_finite(masses.place, masses.count)) {
      worst = worse(worst, fail(part_from(chunk, first, end), CMPLX_ERROR_ARGUMENT));
      continue;
    }
    Layout layout(masses, scene.convergence, use, is_moving);
    while (end < chunk.count && layout.fits(row(end))) ++end;
    worst = worse(worst, magnify_in(layout, scene, part_from(chunk, first, end)));
  }
  return worst;
}

}  // namespace

int magnify(const Scene& scene, const SourceChunk& chunk) {
  return scene.masses != nullptr ? magnify_behind_masses(scene, chunk)
                                 : magnify_behind_binary(scene.lens, scene.disc, chunk);
}

int find_images_of_masses(Point* images, double* magnifications, int& count, const Masses& masses,
                          const Point& source) {
  const Layout layout(masses, 0, Layout::Use::points, false);
  const Point y = layout.to_solver(source);
  const auto add = [&](const Point& z, double magnification) {
    images[count] = layout.to_user(z);
    magnifications[count++] = magnification;
  };
  count = 0;
  if (layout.kind() != Layout::Kind::multiple) {
    const Images found = find_images(layout.lens(), y, Origin::centre_of_mass, point_aim);
    for (int i = 0; i < found.count; ++i) add(found.positions[i], found.magnifications[i]);
    return found.status;
  }
  MultipleInLanes solver(layout.masses());
  if (!solver.has_memory()) return CMPLX_ERROR_NO_MEMORY;
  SourceChunk one{&y, nullptr};
  one.count = 1;
  Complex<Lanes> sources;
  Selection::Index index = 0;
  const bool is_far = find_far_images(solver.lens(), y);
  for (const Image& image :
       is_far ? solver.lens() : solver.solve_sources(sources, one, Stride({&index, 1}), point_aim))
    if (is_far || count < solver.image_count(0))
      add(lane_of(image.home + image.z, 0), lane_of(image.magnification, 0));
  return solver.status(0);
}

}  // namespace sg::SG_ISA
