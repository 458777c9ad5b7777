// The caustics of any point masses, as arcs between knots. There are two branches for each mass,
// each a whole turn of the phase, and they join into closed curves.
#pragma once
#include "arith/growing.hpp"
#include "lens/caustics/critical.hpp"

namespace sg::SG_ISA {

// It is short enough for cubics to follow its z and its speed.
struct Arc {
  Knot<double> from, to;
};

struct KnotsInLanes;

class Caustics {
 public:
  Caustics();
  Caustics(const Caustics&) = delete;
  Caustics& operator=(const Caustics&) = delete;
  ~Caustics();

  // For distinct masses. It is quick if they are the last ones, or near them. Returns a status.
  int trace(const Masses& masses);

  // How far any knot has moved in the last trace. It is infinite unless they could all follow.
  double last_move() const { return last_move_; }

  // Appends the arcs that may come within `distance` of the centre. So too are those with a cusp
  // whose ridge of magnification may be narrower than `ridge` when it comes that near.
  void arcs_near(Growing<Arc>& arcs, const Point& centre, double distance, double ridge = 0) const;

  const Masses& masses() const { return critical_.masses; }
  int branch_count() const { return 2 * critical_.masses.count; }
  void arcs_of_branch(Growing<Arc>& arcs, int branch) const;
  int branch_after(int branch) const { return next_[branch]; }

  // The knot that is this fraction of the way from a to b.
  Knot<double> between(const Knot<double>& a, const Knot<double>& b, double fraction) const;

  // Estimated: the rounding error of a point on the arc.
  static double noise(const Knot<double>& knot) {
    return 8 * unit_roundoff *
           (sum_of_parts(knot.home) + sum_of_parts(knot.z) + sum_of_parts(knot.point));
  }

 private:
  bool trace_afresh(double relative_step);
  bool trace_group(int first_branch, const Point* starts, double relative_step);
  bool polish(double worst_first_error);
  bool link();

  CriticalEquation critical_{};
  double last_move_ = infinity;
  int status_ = CMPLX_ERROR_NO_CONVERGENCE;
  int home_[2 * max_masses]{}, next_[2 * max_masses]{};
  // The lanes hold a group of branches. Group g has the knots from starts_[g] to starts_[g + 1].
  int starts_[2 * max_masses + 1]{};
  Growing<KnotsInLanes> knots_;
};

}  // namespace sg::SG_ISA
