#include "solve/census.hpp"

namespace sg::SG_ISA {
namespace {

using Lanes = Pack<1>;
using Points = Complex<Lanes>;

// z (1 + offset)
WidePack moved(const WidePack& z, const Points& offset) {
  return widen_lanes(mul_add(z.mantissa, offset, z.mantissa), z.exponent);
}

// The relative radius of the region that passes for a root. Going both ways finds it, wherever in
// the cluster the point lies.
Lanes radius_of_region(const WidePack& home, const Points& direction, const WidePoly& poly) {
  const auto is_outside = [&](const Lanes& distance) {
    const WidePoly::Sample at = poly.plain(moved(home, direction * distance));
    return square(at.term_sum * residual_bound(poly.degree())) < norm(at.p);
  };
  // A bisection of its logarithm, from 2^-30 to 2^34.
  Lanes radius = 0x1p34;
  double factor = 0x1p-32;
  for (int step = 0; step < 8; ++step, factor = square_root(factor)) {
    const Lanes less = radius * factor;
    radius = select(is_outside(less) && is_outside(-less), less, radius);
  }
  return radius;
}

// How many more roots than points lie within |z - centre| < radius |centre|, by the argument
// principle and the trapezoid rule.
Point surplus_of_roots(const Wide& centre, double radius, const WidePoints& roots,
                       const WidePoly& poly) {
  constexpr int samples = 32;
  Point offsets[samples], sum{};
  for (int k = 0; k < samples; ++k) offsets[k] = polar(radius, 2 * pi * (k + 0.5) / samples);
  const WidePack middle{to_lanes<Lanes>(centre.mantissa), centre.exponent};
  for (int first = 0; first < samples; first += Lanes::width) {
    const Points offset = load_points<Lanes>(offsets + first, Lanes::width);
    const WidePack z = moved(middle, offset);
    const WidePoly::Sample at = poly.compensated(z);
    const Points spoke = middle.mantissa * offset * two_to_the(middle.exponent - z.exponent);
    Point terms[Lanes::width];
    store_points(terms, Lanes::width,
                 spoke * (at.dp / at.p - roots.surroundings(z, -1.0).repulsion));
    for (const Point& term : terms) sum = sum + term;
  }
  return sum * (1.0 / samples);
}

}  // namespace

// Each point is pulled just outside the region that passes for a root. From there Weierstrass's
// step leads back if the count is right, and otherwise to the missing root.
int evict_surplus_point(const WidePoints& roots, const Group& group, const WidePoly& poly) {
  Point directions[Lanes::width], landings[Lanes::width];
  for (int lane = 0; lane < Lanes::width; ++lane)
    directions[lane] = polar(1, 1 + 2.4 * group.index(lane));
  const Points direction = load_points<Lanes>(directions, Lanes::width);
  const WidePack home = roots.load(group);
  const Lanes radius = radius_of_region(home, direction, poly);
  const WidePack z = moved(home, direction * radius);
  const Points landing = z.mantissa - roots.correction(poly, z, group.numbers()).value,
               old = home.mantissa * two_to_the(home.exponent - z.exponent);
  store_points(landings, Lanes::width, landing);

  const Spread<Lanes> radii(radius), units(z.exponent);
  int evicted = -1;
  group.for_each(!(norm(landing - old) < norm(z.mantissa - old) * 0.25), [&](int lane, int i) {
    // A cluster of forty or more can be so lopsided that the step misses, so the count is taken
    // too.
    if (evicted >= 0 || norm(surplus_of_roots(roots[i], radii[lane], roots, poly)) < 0.25 * 0.25)
      return;
    if (is_finite(landings[lane]) && !is_zero(landings[lane]))
      roots[i] = widen(landings[lane], static_cast<int>(units[lane]));
    evicted = i;
  });
  return evicted;
}

}  // namespace sg::SG_ISA
