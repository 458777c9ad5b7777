// Any lens, as point masses and a shear.
#pragma once
#include <type_traits>

#include "arith/double_double.hpp"
#include "arith/range.hpp"
#include "lens/equation.hpp"
#include "lens/sources.hpp"

namespace sg {

// L is the type of a coordinate, which may differ by lane.
template <class L>
struct MassesOf {
  int count;
  double mass[max_masses];
  Complex<L> place[max_masses];
  int idle;     // Masses of zero, after the others. Only derivatives see them.
  Point shear;  // Centred on the origin.
  double shear_size;
  // What rounding took from a binary's masses. It counts only in twice the precision.
  double mass_rest[2]{};
};
using Masses = MassesOf<double>;

namespace SG_ISA {

// Under these, a mass beside the heaviest and a separation in Einstein radii change nothing that a
// double can hold.
constexpr double least_mass_ratio = 1e-40, least_separation = 1e-9;
// Derived: a smaller shear moves the source by less than its rounding.
constexpr double least_shear = 1e-16;

template <class L>
SG_INLINE bool is_sheared(const MassesOf<L>& masses) {
  return masses.shear_size > 0;
}

SG_INLINE void set_shear(Masses& masses, const Point& shear) {
  masses.shear = shear;
  masses.shear_size = modulus(shear);
}

// gap(place) is the way to a point from that place. `poles` gets the sum of 1 / (z - x_k).
template <int Order, class L, class P, class Gap>
SG_INLINE Field<Order, L> field_of(const MassesOf<P>& masses, Gap gap,
                                   Complex<L>* poles = nullptr) {
  Field<Order, L> field = field_at<Order, L>(
      masses.count,
      [&](int k) SG_INLINE_LAMBDA {
        L mass = masses.mass[k];
        if constexpr (std::is_same_v<L, DoubleDouble>) mass.low = k < 2 ? masses.mass_rest[k] : 0;
        return pole_of(mass, gap(masses.place[k]));
      },
      [&](int k, const Complex<L>& inverse) SG_INLINE_LAMBDA {
        if (poles != nullptr) *poles = k == 0 ? inverse : *poles + inverse;
      });
  if (is_sheared(masses)) field.add_shear(masses.shear, masses.shear_size, gap(from_real(P(0.0))));
  return field;
}

struct Extent {
  double total_mass, greatest_coordinate;
  double least_light;  // No uniform disc is fainter. Only a shear over 1 can dim one.
  double stretch;      // How much the shear adds to the images' rounding, beside their light.
  // Such lenses are within the soaks' ranges, or not far beyond. Others get less work.
  bool is_tested;
};

inline Extent extent_of(const Masses& masses) {
  constexpr double farthest = 1e6, strongest_shear = 1e3;
  const double g = masses.shear_size;
  Extent extent{0, 0, g < 1 ? 1.0 : 0.0, greater(1 / magnitude(1 - g), square(g)),
                g < strongest_shear};
  for (int k = 0; k < masses.count; ++k) {
    extent.total_mass += masses.mass[k];
    extent.greatest_coordinate = greater(extent.greatest_coordinate, larger_part(masses.place[k]));
    for (int j = 0; j < k; ++j)
      extent.is_tested =
          extent.is_tested && norm(masses.place[j] - masses.place[k]) < square(farthest);
  }
  return extent;
}

inline bool are_equal(const Masses& a, const Masses& b) {
  bool equal = a.count == b.count && is_zero(a.shear - b.shear);
  for (int k = 0; equal && k < a.count; ++k)
    equal = a.mass[k] == b.mass[k] && is_zero(a.place[k] - b.place[k]);
  return equal;
}

// The index of the mass that is nearest to z.
SG_INLINE int nearest_mass(const Masses& masses, const Point& home, const Point& z) {
  int nearest = 0;
  for (int k = 1; k < masses.count; ++k)
    if (norm(home - masses.place[k] + z) < norm(home - masses.place[nearest] + z)) nearest = k;
  return nearest;
}

// Leaves out negligible masses, and merges those within `gap` of their Einstein radius. Some mass
// must be positive.
inline Masses distinct_masses(const Masses& all, double gap = least_separation) {
  double heaviest = 0;
  for (int k = 0; k < all.count; ++k) heaviest = greater(heaviest, all.mass[k]);
  Masses kept{0, {}, {}, 0, all.shear, all.shear_size};
  for (int k = 0; k < all.count; ++k) {
    if (!(all.mass[k] / heaviest >= least_mass_ratio)) continue;
    const auto is_at = [&](int j) {
      return norm(all.place[k] - kept.place[j]) <= square(gap) * (all.mass[k] + kept.mass[j]);
    };
    int j = 0;
    while (j < kept.count && !is_at(j)) ++j;
    if (j == kept.count) kept.place[kept.count++] = all.place[k];
    kept.mass[j] += all.mass[k];
    kept.place[j] =
        scale_add(all.place[k] - kept.place[j], all.mass[k] / kept.mass[j], kept.place[j]);
  }
  // A mass that has grown may now take in another.
  return kept.count < all.count ? distinct_masses(kept, gap) : kept;
}

}  // namespace SG_ISA
}  // namespace sg
