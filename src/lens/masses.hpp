// Any lens, as point masses, and the sums S_n(z) = sum m_k / (z - x_k)^n that describe its field.
// S_1 is the conjugate deflection and S_2 the shear, and S_n' = -n S_(n+1).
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

template <int Order, class L>
struct Moments {
  Complex<L> sums[Order];
  L closeness;  // sum 1 / |z - x_k|^2

  SG_INLINE const Complex<L>& operator[](int n) const { return sums[n - 1]; }
};

// mass(k) is m_k, and from(k) is z - x_k.
template <int Order, class L, class Mass, class From>
SG_INLINE Moments<Order, L> moments_at(int count, Mass mass, From from) {
  Moments<Order, L> moments;
  const auto add = [&](int k, bool first) SG_INLINE_LAMBDA {
    const Complex<L> gap = from(k);
    const L near = L(1.0) / norm(gap);
    const Complex<L> inverse = conj(gap) * near;
    Complex<L> term = inverse * mass(k);
    moments.closeness = first ? near : moments.closeness + near;
    SG_UNROLL
    for (int n = 0; n < Order; ++n) {
      moments.sums[n] = first ? term : moments.sums[n] + term;
      term = term * inverse;
    }
  };
  add(0, true);
  for (int k = 1; k < count; ++k) add(k, false);
  return moments;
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
