// How a point in each lane lies to all of a polynomial's approximate roots, at any range.
// Lengths are in units of that lane's exponent.
#pragma once
#include "solve/group.hpp"
#include "solve/sure/wide_poly.hpp"

namespace sg::SG_ISA {

struct WidePoints {
  using Lanes = Pack<1>;

  LongWide* points;
  int count;
  bool is_long;  // Otherwise their tails are zero.

  SG_INLINE LongWide& operator[](int i) const { return points[i]; }

  // at(lane) is that lane's point.
  template <class At>
  SG_INLINE WidePack pack_of(At at) const {
    const Complex<Lanes> zero = from_real(Lanes(0.0));
    WidePack z{{gather<Lanes>([&](int lane) { return &at(lane).mantissa; }),
                lanes_of<Lanes>([&](int lane) { return at(lane).exponent; })},
               {zero, zero}};
    for (int i = 0; i < 2 && is_long; ++i)
      z.tails[i] = gather<Lanes>([&](int lane) { return at(lane).tails + i; });
    return z;
  }
  SG_INLINE WidePack load(const Group& group) const {
    return pack_of([&](int lane) -> const LongWide& { return points[group.index(lane)]; });
  }

  // z plus an offset, to the points' precision. The first keeps z's units.
  SG_INLINE LongWide shifted(const LongWide& z, const Point& offset) const {
    return is_long ? plus(z, offset) : lengthened({z.mantissa + offset, z.exponent});
  }
  SG_INLINE LongWide moved(const LongWide& z, const Point& offset) const {
    return is_long ? normalised(plus(z, offset))
                   : lengthened(widen(z.mantissa + offset, z.exponent));
  }
  // a - b, in b's units.
  SG_INLINE Point gap(const LongWide& a, const LongWide& b) const {
    return is_long ? gap_between(a, b) : in_units_of(a, b.exponent) - b.mantissa;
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

// An offset of this relative size, at an angle that differs for each direction.
SG_INLINE Point nudge(const Wide& z, double size, int direction) {
  return z.mantissa * polar(size, 1 + 2.4 * direction);
}

}  // namespace sg::SG_ISA
