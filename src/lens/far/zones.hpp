// Circles that hold all the caustics of N masses with no shear. A source outside them has N + 1
// images: one of positive parity, and one that each mass dominates. docs/certificate.md derives the
// radii.
#pragma once
#include "arith/complex.hpp"
#include "lanes/guess.hpp"

namespace sg::SG_ISA {

template <class L>
struct Zone {
  Complex<L> centre;
  L radius;
  Complex<L> shadow;  // The source that the other masses alone would image onto this one.
  L reach, shear;     // Within `reach` of this mass, the others' shear is under `shear`.
};

// Derived: this share of a radius and of its centre's terms is more than their rounding.
constexpr double zone_rounding = 256 * unit_roundoff;

// One zone for each mass. mass(k) is a double, and place(k) may differ by lane.
template <class L, class Mass, class Place>
SG_INLINE void find_zones(Zone<L>* zones, int count, Mass mass, Place place) {
  int host = 0;
  double total = 0;
  for (int k = 0; k < count; ++k) {
    total += mass(k);
    if (mass(k) >= mass(host)) host = k;
  }
  const double ring = square_root(mass(host));
  // Beyond the companions' reach, these bound their shear and their deflection.
  L shear = 0.0, deflection = 0.0, widest = 0.0;
  for (int j = 0; j < count; ++j) {
    Zone<L>& zone = zones[j];
    const auto for_others = [&](auto visit) SG_INLINE_LAMBDA {
      for (int k = 0; k < count; ++k)
        if (k != j) visit(mass(k), place(j) - place(k), square_root(norm(place(j) - place(k))));
    };
    // Any reach would hold. The cube root makes a planet's zone as small as its host's.
    zone.reach = j == host ? infinity : ring * guess_power(mass(j) / mass(host), 1.0 / 3);
    for_others([&](double, const Complex<L>&, const L& s) SG_INLINE_LAMBDA {
      zone.reach = lesser(s * 0.5, zone.reach);
      widest = greater(s, widest);
    });
    L slope = 1.0, terms = sum_of_parts(place(j));
    zone.shadow = place(j);
    zone.shear = 0.0;
    for_others([&](double m, const Complex<L>& gap, const L& s) SG_INLINE_LAMBDA {
      const L both = L(1.0) / (s * (s - zone.reach)), inverse = both * (s - zone.reach);
      zone.shadow = scale_add(gap, square(inverse) * -m, zone.shadow);
      zone.shear = mul_add(square(both * s), L(m), zone.shear);
      slope = mul_add(both, L(m), slope);
      terms = mul_add(inverse, L(m), terms);
    });
    zone.centre = j == host ? place(j) : zone.shadow;
    zone.radius = terms * zone_rounding;
    if (j == host) continue;
    zone.radius =
        mul_add(zone.reach, slope, zone.radius + square_root((zone.shear + 1.0) * mass(j)));
    const L inverse = L(1.0) / zone.reach;
    deflection = mul_add(inverse, L(mass(j)), deflection);
    shear = mul_add(square(inverse), L(mass(j)), shear);
  }
  // The rest of the critical curves lie between two circles about the host.
  const L inner = L(ring) / square_root(shear + 1.0),
          outer = lesser(L(ring) / square_root(1.0 - shear), widest + square_root(total));
  zones[host].radius = zones[host].radius + mul_add(outer, L(zone_rounding), deflection) +
                       greater(inner * shear, outer - L(mass(host)) / outer);
  for (int j = 0; j < count; ++j) zones[j].radius = zones[j].radius * (1 + zone_rounding);
}

}  // namespace sg::SG_ISA
