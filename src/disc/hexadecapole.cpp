#include "disc/hexadecapole.hpp"

#include "arith/status.hpp"
#include "lens/limits.hpp"
#include "lens/sources_in_lanes.hpp"

namespace sg::SG_ISA {
namespace {

using Lanes = SourcesInLanes::Lanes;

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

  int write(const SourceChunk& chunk, int i, double gamma) const {
    const double a2 = (16 * excess_[0] - excess_[1]) / 3, a4 = (excess_[1] + excess_[2]) / 2 - a2;
    double last_term = a4 / 3 * (1 - 11 * gamma / 35);
    double sum = centre_.magnification + a2 / 2 * (1 - gamma / 5) + last_term;
    // Only a point on a caustic, with its infinite magnification, gets here without an error.
    if (!is_finite(sum) && centre_.status > 0) sum = last_term = infinity;
    chunk.magnifications[i] = sum;
    if (chunk.errors != nullptr) chunk.errors[i] = magnitude(last_term);
    if (chunk.statuses != nullptr) chunk.statuses[i] = centre_.status;
    return centre_.status;
  }

 private:
  Brightness centre_{};
  double excess_[3]{};  // Each ring's mean magnification, less the centre's.
};

Point ring_point(const Point& centre, int point, double rho) {
  return scale_add(offsets[point], rho, centre);
}

void sample_alone(Series* series, const Lens& lens, const Point* centres, int count, double rho) {
  for (int i = 0; i < count; ++i) {
    series[i] = Series(brightness_alone(lens, centres[i]));
    for (int point = 0; point < point_count; ++point)
      series[i].add(point, brightness_alone(lens, ring_point(centres[i], point, rho)));
  }
}

// The centres fill one pack. Their ring points then fill others, each polished from its centre.
void sample_in_lanes(Series* series, const Lens& lens, const Point* centres, int count,
                     double rho) {
  SourcesInLanes pack(lens);
  Solutions<Lanes>& solutions = pack.solutions();
  pack.solve(load_points<Lanes>(centres, count), false);
  pack.report(
      count, [&](int lane) { return centres + lane; },
      [&](int lane, const Brightness& brightness) { series[lane] = Series(brightness); });
  Point central[5][Lanes::width];
  for (int k = 0; k < 5; ++k) store_points(central[k], Lanes::width, solutions.z[k]);
  const unsigned has_five = lane_bits(solutions.five);

  for (int first = 0, total = count * point_count; first < total; first += Lanes::width) {
    Point points[Lanes::width];
    int owner[Lanes::width];
    Spread<Lanes> five(0.0);
    for (int lane = 0; lane < Lanes::width; ++lane) {
      const int index = lesser(first + lane, total - 1);
      owner[lane] = index / point_count;
      points[lane] = ring_point(centres[owner[lane]], index % point_count, rho);
      five[lane] = has_five >> owner[lane] & 1U;
    }
    for (int k = 0; k < 5; ++k)
      solutions.z[k] = gather<Lanes>([&](int lane) { return &central[k][owner[lane]]; });
    solutions.five = 0.5 < five.pack();
    pack.solve(load_points<Lanes>(points, Lanes::width), true);
    pack.report(
        lesser(Lanes::width, total - first), [&](int lane) { return points + lane; },
        [&](int lane, const Brightness& brightness) {
          series[owner[lane]].add((first + lane) % point_count, brightness);
        });
  }
}

}  // namespace

int magnify_discs(const Lens& lens, const Disc& disc, const SourceChunk& chunk) {
  const auto sample = is_extreme(lens) ? sample_alone : sample_in_lanes;
  int worst = CMPLX_OK;
  for (int first = 0; first < chunk.count; first += Lanes::width) {
    const int count = lesser(Lanes::width, chunk.count - first);
    Series series[Lanes::width];
    sample(series, lens, chunk.sources + first, count, disc.rho);
    for (int i = 0; i < count; ++i)
      worst = worse(worst, series[i].write(chunk, first + i, disc.gamma));
  }
  return worst;
}

}  // namespace sg::SG_ISA
