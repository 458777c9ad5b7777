// How a point in each lane lies to all of a polynomial's approximate roots, at any range.
// Lengths are in units of that lane's exponent.
#pragma once
#include "solve/sure/group.hpp"
#include "solve/sure/wide_poly.hpp"

namespace sg::SG_ISA {

struct WidePoints {
  using Lanes = Pack<1>;

  Wide* points;
  int count;

  SG_INLINE Wide& operator[](int i) const { return points[i]; }
  SG_INLINE WidePack load(const Group& group) const {
    return {gather<Lanes>([&](int lane) { return &points[group.index(lane)].mantissa; }),
            group.collect([&](int i) { return points[i].exponent; })};
  }

  // These two leave out the point whose index is `own`.
  struct Surroundings {
    Complex<Lanes> repulsion;  // The sum of 1 / (z - z_j). It is not finite if one coincides.
    Lanes nearest, second;     // Squared distances.
  };
  Surroundings surroundings(const WidePack& z, const Lanes& own) const;

  // A bound on Weierstrass's correction |p(z) / (a_n prod (z - z_j))|, with rounding accounted for.
  // It is not finite if a point coincides.
  Lanes correction_bound(const WidePoly& poly, const WidePack& z, const Lanes& own) const;

  Lanes count_within(const WidePack& z, const Lanes& radius) const;
};

// z (1 + size e^(i angle)), at an angle that differs for each direction.
SG_INLINE Wide nudged(const Wide& z, double size, int direction) {
  return widen(mul_add(z.mantissa, polar(size, 1 + 2.4 * direction), z.mantissa), z.exponent);
}

}  // namespace sg::SG_ISA
