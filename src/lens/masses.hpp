// Any lens, as point masses.
#pragma once
#include "arith/complex.hpp"

namespace sg {

constexpr int max_masses = CMPLX_MAX_LENSES;

struct Masses {
  int count;
  double mass[max_masses];
  Point place[max_masses];
};

namespace SG_ISA {

// Under these, a mass beside the heaviest and a separation in Einstein radii change nothing that a
// double can hold.
constexpr double least_mass_ratio = 1e-40, least_separation = 1e-9;

struct Extent {
  double total_mass, greatest_coordinate;
  // The soaks cover such lenses, with a margin of ten or more. Others get less work.
  bool is_tested;
};

inline Extent extent_of(const Masses& masses) {
  constexpr double widest_ratio = 1e10, closest = 1e-3, farthest = 1e3;
  Extent extent{0, 0, true};
  for (int k = 0; k < masses.count; ++k) {
    extent.total_mass += masses.mass[k];
    extent.greatest_coordinate = greater(extent.greatest_coordinate, larger_part(masses.place[k]));
    for (int j = 0; j < k; ++j) {
      const double a = masses.mass[j], b = masses.mass[k],
                   gap = norm(masses.place[j] - masses.place[k]);
      extent.is_tested = extent.is_tested && greater(a, b) < widest_ratio * lesser(a, b) &&
                         square(closest) * (a + b) < gap && gap < square(farthest);
    }
  }
  return extent;
}

// The index of the mass that is nearest to z.
SG_INLINE int nearest_mass(const Masses& masses, const Point& home, const Point& z) {
  int nearest = 0;
  for (int k = 1; k < masses.count; ++k)
    if (norm(home - masses.place[k] + z) < norm(home - masses.place[nearest] + z)) nearest = k;
  return nearest;
}

// Leaves out negligible masses, and merges those at one place. Some mass must be positive.
inline Masses distinct_masses(const Masses& all) {
  double heaviest = 0;
  for (int k = 0; k < all.count; ++k) heaviest = greater(heaviest, all.mass[k]);
  Masses kept{};
  for (int k = 0; k < all.count; ++k) {
    if (!(all.mass[k] / heaviest >= least_mass_ratio)) continue;
    const auto is_at = [&](int j) {
      return norm(all.place[k] - kept.place[j]) <=
             square(least_separation) * (all.mass[k] + kept.mass[j]);
    };
    int j = 0;
    while (j < kept.count && !is_at(j)) ++j;
    if (j == kept.count) kept.place[kept.count++] = all.place[k];
    kept.mass[j] += all.mass[k];
    kept.place[j] =
        scale_add(all.place[k] - kept.place[j], all.mass[k] / kept.mass[j], kept.place[j]);
  }
  // A mass that has grown may now take in another.
  return kept.count < all.count ? distinct_masses(kept) : kept;
}

}  // namespace SG_ISA
}  // namespace sg
