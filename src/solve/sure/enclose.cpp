#include "solve/sure/enclose.hpp"

#include "solve/sure/components.hpp"
#include "solve/sure/wide_points.hpp"

namespace sg::SG_ISA {
namespace {

// Covers the rounding of a distance, and of a sum of two lengths.
constexpr double round_up = 1 + 8 * unit_roundoff;

// The corrections need distinct points. So a repeated root becomes a ring, just wide enough for p
// to stand out from its rounding.
void part_repeats(LongWide* points, const Point* poly, int degree) {
  for (int i = 0; i < degree; ++i) {
    const Wide root = points[i];
    const auto is_repeat = [&](int j) {
      return points[j].exponent == root.exponent && is_zero(points[j].mantissa - root.mantissa);
    };
    int count = 1;
    for (int j = i + 1; j < degree; ++j) count += is_repeat(j) ? 1 : 0;
    if (count == 1) continue;
    double radius = 8 * count * unit_roundoff;
    while (radius < 0.5 && backward_error(poly, degree,
                                          widen(root.mantissa + nudge(root, radius, 0),
                                                root.exponent)) < compensated_noise(degree))
      radius *= 1 + 2.0 / count;
    for (int j = i, k = 0; j < degree; ++j)
      if (is_repeat(j))
        points[j] = lengthened(
            widen(mul_add(root.mantissa, polar(radius, 2 * pi * k++ / count), root.mantissa),
                  root.exponent));
  }
}

// The discs of radius n |W_i| hold all the roots, and a connected set of k discs holds k of them
// (by Gerschgorin's theorem). One disc of such a set may hold none, so each grows to cover its
// whole set.
bool cover_clusters(double* radii, const Point* centres, int degree) {
  Components sets(degree);
  const Scratch<double> own(degree);
  if (!sets.has_memory() || own == nullptr) return false;
  copy<double>(own, radii, degree);
  bool touching = false;
  for (int i = 0; i < degree; ++i) {
    for (int j = 0; j < i; ++j) {
      const Point apart = centres[i] - centres[j];
      const double both = (own[i] + own[j]) * round_up;
      if (larger_part(apart) > both || !is_finite(apart) || modulus(apart) > both) continue;
      sets.join(i, j);
      touching = true;
    }
  }
  for (int i = 0; touching && i < degree; ++i)
    for (int j = 0; j < degree; ++j)
      if (j != i && sets.leader(i) == sets.leader(j))
        radii[i] = greater(radii[i], (modulus(centres[i] - centres[j]) + own[j]) * round_up);
  return true;
}

}  // namespace

bool enclose_roots(double* radii, const Wide* roots, const Point* poly, int degree) {
  const WidePoly wide_poly(poly, degree);
  const Scratch<LongWide> parted(degree);
  const Scratch<Point> centres(degree);
  const Scratch<int> indices(degree);
  if (!wide_poly.has_memory() || parted == nullptr || centres == nullptr || indices == nullptr)
    return false;
  for (int i = 0; i < degree; ++i) {
    static_cast<Wide&>(parted[i]) = roots[i];
    parted[i].tails[0] = parted[i].tails[1] = {};
  }
  part_repeats(parted, poly, degree);
  for (int i = 0; i < degree; ++i) indices[i] = i;
  const WidePoints points{parted, degree, false};
  for_each_group(indices, degree, [&](const Group& group) {
    const Spread<Pack<1>> bound(
        points.correction_bound(wide_poly, points.load(group), group.numbers()));
    for (int lane = 0; lane < group.count; ++lane) {
      const int i = group.indices[lane], unit = parted[i].exponent;
      centres[i] = narrow(roots[i]);
      const double moved = modulus(parted[i].mantissa - in_units_of(roots[i], unit)),
                   radius = mul_add(moved, round_up, degree * bound[lane]);
      // The last term covers the rounding of a subnormal centre or radius.
      radii[i] = is_finite(centres[i]) && is_finite(radius)
                     ? times_power_of_two(radius, unit) + 0x1p-1072
                     : infinity;
    }
  });
  return cover_clusters(radii, centres, degree);
}

}  // namespace sg::SG_ISA
