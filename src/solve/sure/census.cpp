#include "solve/sure/census.hpp"

namespace sg::SG_ISA {
namespace {

using Lanes = Pack<1>;

constexpr int samples = 32;

struct Circle {
  bool is_clear;  // Of the region in which p is lost in its rounding.
  bool is_deep;   // Within that region.
  Point surplus;
};

// The first pack's samples go right round, so that it is mostly enough to reject a circle.
Circle go_round(const LongWide& centre, double radius, const WidePoints& points,
                const WidePoly& poly) {
  constexpr int packs = samples / Lanes::width;
  Point sum{};
  for (int pack = 0; pack < packs; ++pack) {
    Point spokes[Lanes::width], terms[Lanes::width];
    LongWide nodes[Lanes::width];
    for (int lane = 0; lane < Lanes::width; ++lane) {
      spokes[lane] = polar(radius, 2 * pi * (lane * packs + pack + 0.3) / samples);
      nodes[lane] = points.moved(centre, spokes[lane]);
    }
    const Complex<Lanes> spoke = load_points<Lanes>(spokes, Lanes::width);
    const WidePack z = points.pack_of([&](int lane) -> const LongWide& { return nodes[lane]; });
    const WidePoly::Sample at = poly.compensated(z);
    const MaskOf<Lanes> clear = square(at.term_sum * (256 * poly.noise())) < norm(at.p);
    if (!all(clear)) return {false, pack == 0 && Lanes::width >= 4 && !any(clear), {}};
    store_points(terms, Lanes::width,
                 spoke * two_to_the(centre.exponent - z.exponent) *
                     (points.surroundings(z, -1.0).repulsion - at.dp / at.p));
    for (const Point& term : terms) sum = sum + term;
  }
  return {true, false, sum * (1.0 / samples)};
}

}  // namespace

Census take_census(const LongWide& centre, double radius, const WidePoints& points,
                   const WidePoly& poly) {
  // Two circles in a row must agree, since one that grazes a cluster can be near any number.
  double before = not_a_number;
  while (radius < 0x1p100) {
    const Circle circle = go_round(centre, radius, points, poly);
    const double count = nearest_whole(circle.surplus.re);
    const bool is_integer = circle.is_clear && norm(circle.surplus - from_real(count)) < 0.2 * 0.2;
    if (is_integer && count == before) return {radius, static_cast<int>(count)};
    before = is_integer ? count : not_a_number;
    radius *= circle.is_deep ? 1.8 : 1.2;
  }
  // No count could be had, which must not pass for a right one.
  return {radius, -1};
}

}  // namespace sg::SG_ISA
