// The N^2 + 1 roots of N masses, as lens/certificate.hpp wants them.
#pragma once
#include "lens/certificate.hpp"
#include "lens/masses.hpp"

namespace sg::SG_ISA {

constexpr int max_roots = max_masses * max_masses + 1;

// Measured from the nearest mass, since N roots can crowd within a rounding of its place.
template <class L>
struct Root {
  Complex<L> home, z;
  Found<L> found;

  SG_INLINE Complex<L> from(const Point& place) const { return home - to_lanes<L>(place) + z; }
};

template <class L>
struct MultipleRoots : RootSet<L> {
  static constexpr int capacity = max_roots;

  const Masses& masses;
  Root<L>* slots;  // [count()]

  SG_INLINE int count() const { return square(masses.count) + 1; }
  SG_INLINE int least_images() const { return masses.count + 1; }
  SG_INLINE Complex<L>& z(int i) { return slots[i].z; }
  SG_INLINE Found<L>& found(int i) { return slots[i].found; }

  // gap(place) is the way to the point from a mass.
  template <int Order, class Gap>
  SG_INLINE Field<Order, L> field_with(Gap gap) const {
    return field_at<Order, L>(masses.count, [&](int k) SG_INLINE_LAMBDA {
      return pole_of(L(masses.mass[k]), gap(masses.place[k]));
    });
  }
  SG_INLINE Field<3, L> field(int i, const Complex<L>& y) const {
    const Root<L>& root = slots[i];
    Field<3, L> field = field_with<3>([&](const Point& place) { return root.from(place); });
    // A root that has strayed toward another mass also feels the rounding of its own place.
    field.term_norms = mul_add(square(field.shear_bound), norm(root.z),
                               field.term_norms + norm(y) + norm(root.home));
    return field;
  }
  SG_INLINE Complex<L> offset(int i, const Complex<L>& point) const {
    return point - slots[i].home - slots[i].z;
  }
  SG_INLINE Complex<L> gap(int i, int j) const {
    return (slots[i].home - slots[j].home) + (slots[i].z - slots[j].z);
  }
};

}  // namespace sg::SG_ISA
