// The caustics as a disc's centre sees them: where a circle about it must be cut.
#pragma once
#include "lens/caustics/caustics.hpp"

namespace sg::SG_ISA {

// Where the distance from the centre is stationary along a caustic: a cusp, or the point at which a
// fold touches a circle.
struct StationaryPoint {
  Point offset;
  double distance;
  // Beyond a cusp, a ridge of magnification runs along this axis. It is sharp for about the axis's
  // length. A fold has none.
  Point axis;
  // Positive if a fold's two more images are on its far side, and negative if on its near side.
  double inward;
};

// A place on a circle, as an angle in turns, and whether W is singular before it and after it. At a
// fold it is so only on the side that has the two more images.
struct Cut {
  double angle;
  bool is_singular[2];
};

class Nearby {
 public:
  // Whether a caustic may come within `distance`. It errs only toward yes, and by a tenth at most.
  bool is_touched(const Caustics& caustics, const Point& centre, double distance);

  // For circles with radii from `least` to `greatest`. Places are found to within `resolution`,
  // and a fold's nearest point closely enough for a circle that passes at `least_gap`.
  void survey(const Caustics& caustics, const Point& centre, double least, double greatest,
              double resolution, double least_gap);

  // By ascending distance.
  const Growing<StationaryPoint>& stationary_points() const { return points_; }

  // Where this circle crosses a caustic or passes a stationary point, in order of angle.
  const Growing<Cut>& cuts(double radius);

  bool has_memory() const {
    return arcs_.has_memory() && monotone_arcs_.has_memory() && points_.has_memory() &&
           cuts_.has_memory();
  }

 private:
  // An arc along which the distance only grows, or only falls.
  struct MonotoneArc {
    Arc arc;
    double near, far;  // Squared distances.
  };

  bool touches(const Knot<double>& a, const Knot<double>& b, double distance, int depth) const;
  bool may_enter(const Knot<double>& a, const Knot<double>& b, double least, double greatest) const;
  void add_stationary_point(const Knot<double>& knot, bool is_cusp, bool is_fold);
  void add_cut(const Point& offset, double within, bool before = true, bool after = true);

  const Caustics* caustics_ = nullptr;
  Point centre_{};
  double resolution_ = 0;
  Growing<Arc> arcs_;
  Growing<MonotoneArc> monotone_arcs_;
  Growing<StationaryPoint> points_;
  Growing<Cut> cuts_;
};

}  // namespace sg::SG_ISA
