// Where a disc's integrals must be cut. This is the only source of cuts.
#pragma once
#include "disc/piece.hpp"
#include "lens/caustics/survey.hpp"

namespace sg::SG_ISA {

// An integrand may be singular before this place or after it, and have a feature of this width.
struct Cut {
  double place;
  bool is_singular[2];
  double width;
};

SG_INLINE Interval<double> interval_between(const Cut& a, const Cut& b, double length) {
  const auto is_graded = [&](const Cut& cut, int side) {
    return cut.is_singular[side] || cut.width < narrow_feature * length;
  };
  return {a.place, length, {is_graded(a, 1), is_graded(b, 0)}, {a.width, b.width}};
}

// For cuts round a circle: the one after cut i, and the way to it in turns.
SG_INLINE int next_cut(const Growing<Cut>& cuts, int i) { return i + 1 < cuts.size() ? i + 1 : 0; }
SG_INLINE double arc_after(const Growing<Cut>& cuts, int i) {
  return cuts[next_cut(cuts, i)].place - cuts[i].place + (next_cut(cuts, i) == 0 ? 1 : 0);
}

// The angles, in turns, where this circle crosses a caustic or a ridge, or passes a stationary
// point.
void cut_circle(Growing<Cut>& cuts, const Survey& survey, double radius, double resolution,
                bool has_derivatives);

// The limb, the rings that touch a stationary point, and the centre, as values of mu. Points that
// lie within `gap` of each other act as one. For a derivative it must be zero.
void cut_radius(Growing<Cut>& cuts, const Survey& survey, double rho, double gap);

}  // namespace sg::SG_ISA
