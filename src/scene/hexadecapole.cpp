// The hexadecapole approximation to a disc's magnification (section 4.4; Gould 2008).
#include "lens/binary/in_lanes.hpp"
#include "scene/scene.hpp"

namespace sg::SG_ISA {
namespace {

struct Brightness {
  double magnification;
  int image_count, status;
};

Brightness brightness_of(BinaryInLanes& solver, int lane) {
  return {lane_of(total_magnification(solver.roots()), lane), solver.image_count(lane),
          solver.status(lane)};
}

// Three rings of four points, in units of rho: on the axes at 1/2 and at 1, and on the diagonals.
constexpr int point_count = 12;
constexpr double diagonal = 0.7071067811865476;
constexpr Point offsets[point_count] = {{0.5, 0},
                                        {0, 0.5},
                                        {-0.5, 0},
                                        {0, -0.5},
                                        {1, 0},
                                        {0, 1},
                                        {-1, 0},
                                        {0, -1},
                                        {diagonal, diagonal},
                                        {-diagonal, diagonal},
                                        {-diagonal, -diagonal},
                                        {diagonal, -diagonal}};

class Series {
 public:
  Series() = default;
  explicit Series(const Brightness& centre) : centre_(centre) {}

  void add(int point, const Brightness& brightness) {
    excess_[point / 4] += 0.25 * (brightness.magnification - centre_.magnification);
    centre_.status = worse(centre_.status, brightness.status);
    if (brightness.image_count != centre_.image_count)
      centre_.status = worse(centre_.status, CMPLX_CAUSTIC_CROSSED);
  }

  // With an estimate of the error.
  int sum(double& magnification, double& error, double gamma) const {
    const double a2 = (16 * excess_[0] - excess_[1]) / 3, a4 = (excess_[1] + excess_[2]) / 2 - a2;
    const double last_term = a4 / 3 * (1 - 11 * gamma / 35);
    magnification = centre_.magnification + a2 / 2 * (1 - gamma / 5) + last_term;
    error = magnitude(last_term);
    // Only a point on a caustic, with its infinite magnification, gets here without an error.
    if (!is_finite(magnification) && centre_.status > 0) magnification = error = infinity;
    return centre_.status;
  }

 private:
  Brightness centre_{};
  double excess_[3]{};  // Each ring's mean magnification, less the centre's.
};

Point ring_point(const Point& centre, int point, double rho) {
  return scale_add(offsets[point], rho, centre);
}

// The centres fill one pack. Their ring points then fill others, each polished from its centre.
void sample(Series* series, BinaryInLanes& solver, const Point* centres, int count, double rho) {
  BinaryRoots<Lanes>& roots = solver.roots();
  solver.solve(load_points<Lanes>(centres, count), point_aim, false);
  for (int lane = 0; lane < count; ++lane) series[lane] = Series(brightness_of(solver, lane));
  Point central[5][Lanes::width];
  for (int k = 0; k < 5; ++k) store_points(central[k], Lanes::width, roots.z(k));
  const Spread<Lanes> image_counts(roots.image_count);

  for (int first = 0, total = count * point_count; first < total; first += Lanes::width) {
    Point points[Lanes::width];
    int owner[Lanes::width];
    for (int lane = 0; lane < Lanes::width; ++lane) {
      const int index = lesser(first + lane, total - 1);
      owner[lane] = index / point_count;
      points[lane] = ring_point(centres[owner[lane]], index % point_count, rho);
    }
    for (int k = 0; k < 5; ++k)
      roots.z(k) = gather<Lanes>([&](int lane) { return &central[k][owner[lane]]; });
    roots.image_count = lanes_of<Lanes>([&](int lane) { return image_counts[owner[lane]]; });
    solver.solve(load_points<Lanes>(points, Lanes::width), point_aim, true);
    for (int lane = 0; lane < lesser(Lanes::width, total - first); ++lane)
      series[owner[lane]].add((first + lane) % point_count, brightness_of(solver, lane));
  }
}

// With status 0, the error is under the estimate or under this share of the magnification.
constexpr double promised_error = 1e-3;

// Thirteen points cannot see a caustic that lies between them. So the sum is compared with a result
// that has looked at the caustics, more exactly if the first comparison is too close to call.
int judge(const Scene& scene, const Point& source, double sum, double estimate, double truth,
          int status) {
  // Beyond a tenth of the light, an estimate that happens to be large enough is still meaningless.
  const double allowed = greater(lesser(estimate, 0.1 * truth), promised_error * truth);
  const double doubt =
      scene.disc.tolerance * truth * greater(1.0, 2 * magnitude(scene.disc.coefficients[0]) + 1);
  const double error = magnitude(sum - truth);
  if (status < 0) return status;
  if (status == CMPLX_OK && error + doubt < allowed) return CMPLX_OK;
  if (status != CMPLX_OK || !(error - doubt < allowed) || scene.disc.tolerance < 1e-6)
    return CMPLX_CAUSTIC_CROSSED;
  Scene finer = scene;
  finer.disc.tolerance *= 1e-3;
  SourceChunk one{&source, &truth};
  one.count = 1;
  status = magnify(finer, one);
  return judge(finer, source, sum, estimate, truth, status);
}

}  // namespace

int magnify_by_hexadecapole(const Scene& scene, const SourceChunk& chunk) {
  Scene rough = scene;
  rough.disc.tolerance = 0.2 * promised_error;
  double truths[hexadecapole_chunk];
  int truth_statuses[hexadecapole_chunk];
  SourceChunk check{chunk.sources, truths, truth_statuses};
  check.count = chunk.count;
  magnify(rough, check);

  BinaryInLanes solver(scene.lens);
  int worst = CMPLX_OK;
  for (int first = 0; first < chunk.count; first += Lanes::width) {
    const int count = lesser(Lanes::width, chunk.count - first);
    Series series[Lanes::width];
    sample(series, solver, chunk.sources + first, count, scene.disc.rho);
    for (int i = first; i < first + count; ++i) {
      double error = 0;
      int status =
          series[i - first].sum(chunk.magnifications[i], error, scene.disc.coefficients[0]);
      if (status == CMPLX_OK)
        status = judge(rough, chunk.sources[i], chunk.magnifications[i], error, truths[i],
                       truth_statuses[i]);
      if (chunk.errors != nullptr) chunk.errors[i] = error;
      if (chunk.statuses != nullptr) chunk.statuses[i] = status;
      if (status < 0) spoil(part_of(chunk, static_cast<std::size_t>(i), 1), 1, status);
      worst = worse(worst, status);
    }
  }
  return worst;
}

}  // namespace sg::SG_ISA
