// The caustics as a disc's centre sees them: where a circle about it must be cut.
#pragma once
#include "lens/caustics/caustics.hpp"

namespace sg::SG_ISA {

// A circle is cut beside a landmark that is within this fraction of its radius.
constexpr double landmark_range = 0.35;

// A cusp, or a point where the distance from the centre is stationary.
struct Landmark {
  Point offset;
  double distance;
};

class Nearby {
 public:
  // Whether a caustic may come within `reach`. It errs only toward yes, and by a tenth at most.
  bool is_touched(const Caustics& caustics, const Point& centre, double reach);

  // For circles with radii from `least` to `greatest`. Places are found to within `resolution`.
  void survey(const Caustics& caustics, const Point& centre, double least, double greatest,
              double resolution);

  // By ascending distance.
  const Growing<Landmark>& landmarks() const { return landmarks_; }

  // The ascending angles at which this circle crosses a caustic or passes a landmark.
  const Growing<double>& cuts(double radius);

  bool is_whole() const {
    return arcs_.is_whole() && slopes_.is_whole() && landmarks_.is_whole() && cuts_.is_whole();
  }

 private:
  // An arc along which the distance only grows, or only falls.
  struct Slope {
    Arc arc;
    double near, far;  // Squared distances.
  };

  bool touches(const Knot<double>& a, const Knot<double>& b, double reach, int depth) const;
  bool may_enter(const Knot<double>& a, const Knot<double>& b, double least, double greatest) const;
  void add_landmark(const Point& point);

  const Caustics* caustics_ = nullptr;
  Point centre_{};
  double resolution_ = 0;
  Growing<Arc> arcs_;
  Growing<Slope> slopes_;
  Growing<Landmark> landmarks_;
  Growing<double> cuts_;
};

}  // namespace sg::SG_ISA
