// The roots of N masses and a shear, as lens/certificate.hpp wants them.
#pragma once
#include "arith/double_double.hpp"
#include "lens/certificate.hpp"
#include "lens/masses.hpp"

namespace sg::SG_ISA {

constexpr int max_roots = square(max_masses + 1);

// Measured from the nearest mass, since N roots can crowd within a rounding of its place.
template <class L>
struct Root {
  Complex<L> home, z;
  Found<L> found;

  template <class P>
  SG_INLINE Complex<L> from(const Complex<P>& place) const {
    return home - to_lanes<L>(place) + z;
  }
};

template <class L>
struct MultipleRoots : RootSet<L> {
  static constexpr int capacity = max_roots;

  using Plain = decltype(rounded(L{}) + 0.0);

  const MassesOf<Plain>& masses;
  Root<L>* slots;  // [count()]

  const int root_count = square(masses.count) + 1 + (is_sheared(masses) ? 2 * masses.count : 0);

  SG_INLINE int count() const { return root_count; }
  SG_INLINE int least_images() const { return masses.count + 1; }
  SG_INLINE Complex<L>& z(int i) { return slots[i].z; }
  SG_INLINE Found<L>& found(int i) { return slots[i].found; }

  SG_INLINE Field<3, L> field(int i, const Complex<L>& y) const {
    const Root<L>& root = slots[i];
    Field<3, L> field =
        field_of<3, L>(masses, [&](const Complex<Plain>& place) { return root.from(place); });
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
