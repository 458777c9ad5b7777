#include "support/far_edge.hpp"

#include "lens/far/zones.hpp"

namespace support {

std::vector<Circle> zones_of(const GeneralLens& lens) {
  const double focus = 1 - lens.field.convergence;
  const PointMasses& masses = lens.masses;
  std::vector<sg::baseline::Zone<double>> zones(masses.size());
  sg::baseline::find_zones(
      zones.data(), static_cast<int>(masses.size()),
      [&](int k) { return masses[static_cast<size_t>(k)].mass / focus; },
      [&](int k) {
        const Complex& place = masses[static_cast<size_t>(k)].place;
        return sg::Point{place.real(), place.imag()};
      });
  std::vector<Circle> circles;
  // A mass of zero has no circle, and nor have two at one place.
  for (const auto& zone : zones)
    if (zone.radius > 0 && std::isfinite(zone.radius))
      circles.push_back({Complex(zone.centre.re, zone.centre.im) * focus, zone.radius * focus});
  return circles;
}

Disc draw_far_disc(Random& random, const GeneralLens& lens, double rho) {
  const std::vector<Circle> circles = zones_of(lens);
  const Circle circle = circles.empty() ? Circle{0, 1} : circles[random.index(circles.size())];
  const double beyond =
      random.one_in(2) ? random.log_between(1e-12, 0.1) : random.log_between(0.1, 1000);
  return {circle.centre + random.of_size(1, 1) * ((circle.radius + rho) * (1 + beyond)), rho};
}

}  // namespace support
