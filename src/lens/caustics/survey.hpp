// The caustics as one point sees them: where its distance from them is stationary, and where they
// cross a circle about it.
#pragma once
#include "lens/caustics/zeros.hpp"

namespace sg::SG_ISA {

// Which circles are nearly singular as they pass a point. A fold is felt only from the side that
// has its two more images, and not by a circle that crosses it there.
enum class Felt { by_all, by_larger, by_smaller, by_none };

// A cusp, or the point at which a fold or a ridge touches a circle.
struct StationaryPoint {
  Point offset;
  double distance;
  Felt felt;
  double width;  // Of its narrowest feature.
  // Beyond a cusp, a ridge of magnification runs along this axis. Far out, it fills this angle.
  Point axis{};
  double opening = 0;

  // At t times the axis from the cusp.
  double ridge_width(double t) const {
    return t * square_root(lesser(magnitude(t), square(opening)) * norm(axis));
  }
};

class Survey {
 public:
  // Whether a caustic may come within `distance`. It errs only toward yes, and by a tenth at most.
  bool is_touched(const Caustics& caustics, const Point& centre, double distance);

  // Finds the points whose distances are from `least` to `greatest`, to within `resolution`. It
  // also finds farther cusps, if their ridges may be narrower than `ridge` there.
  void find(const Caustics& caustics, const Point& centre, double least, double greatest,
            double resolution, double ridge);
  // Adds the nearest point of each ridge that is narrower than this there.
  void add_ridges(double width);
  // Adds a source at which some integrand has a pole, though no caustic is there.
  void add_pole(const Point& source);
  // Until this, a point's width is that of a lone mass's feature.
  void measure_widths();

  // By ascending distance.
  const Growing<StationaryPoint>& points() const { return points_; }

  // Calls visit(offset, entering) for each crossing of this circle. `entering` is positive if an
  // anticlockwise way round gains two images there, and negative if it loses them.
  template <class Visit>
  SG_INLINE void for_each_crossing(double radius, double resolution, Visit visit) const {
    const double squared = square(radius);
    const auto beyond = [&](const Knot<double>& knot) {
      const Point offset = knot.point - centre_;
      return ValueAndSlope{norm(offset) - squared, 2 * knot.speed * (offset * knot.half_turn).re};
    };
    for (const MonotoneArc& monotone : monotone_arcs_) {
      if (!(monotone.near < squared && squared <= monotone.far)) continue;
      const Knot<double> crossing =
          zero_between(*caustics_, monotone.arc.from, monotone.arc.to, beyond, resolution);
      // Newton's step along the tangent costs little, and a derivative needs it at a tiny caustic.
      const ValueAndSlope left = beyond(crossing);
      const double step = crossing.speed * left.value / left.slope;
      const bool is_short = magnitude(step) < resolution + Caustics::noise(crossing);
      const Point offset =
          crossing.point - centre_ - conj(crossing.half_turn) * (is_short ? step : 0);
      visit(offset, times_conj(inward_normal(crossing), offset).im);
    }
  }

  bool has_memory() const {
    return arcs_.has_memory() && monotone_arcs_.has_memory() && points_.has_memory();
  }

 private:
  // An arc along which the distance only grows, or only falls.
  struct MonotoneArc {
    Arc arc;
    double near, far;  // Squared distances.
  };

  // A fold bends away from the side that has its two more images. This points to that side.
  static Point inward_normal(const Knot<double>& knot) {
    return Point{knot.half_turn.im, knot.half_turn.re} * knot.speed;
  }

  bool touches(const Knot<double>& a, const Knot<double>& b, double distance, int depth) const;
  bool may_enter(const Knot<double>& a, const Knot<double>& b, double least, double greatest) const;
  void add_knot(const Knot<double>& knot, Felt felt, double opening, double resolution);
  void add_point(StationaryPoint point);

  const Caustics* caustics_ = nullptr;
  Point centre_{};
  Growing<Arc> arcs_;
  Growing<MonotoneArc> monotone_arcs_;
  Growing<StationaryPoint> points_;
};

}  // namespace sg::SG_ISA
