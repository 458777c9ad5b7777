#include "lens/model.hpp"

namespace sg::SG_ISA {

int LensModel::trace_first_lane() {
  chosen_.count = mass_count_;
  for (int k = 0; k < mass_count_; ++k) {
    chosen_.mass[k] = lane_of(masses_[k].mass, 0);
    chosen_.place[k] = lane_of(masses_[k].place, 0);
  }
  extent_ = extent_of(chosen_);
  return caustics_.trace(distinct_masses(chosen_));
}

Complex<DoubleDouble> LensModel::refined(const Image& image, int lane,
                                         const Complex<DoubleDouble>& y) {
  // A longer step is from a node on a caustic, or an image on a mass, and is no correction. After
  // a shorter one, the next would be under 1e-24.
  constexpr double longest_step = 1e-5, last_step = 1e-12;
  const auto fine = [](const Point& point) { return to_lanes<DoubleDouble>(point); };
  Complex<DoubleDouble> z = fine(lane_of(image.home, lane)) + fine(lane_of(image.z, lane));
  for (int steps = 0; steps < 3; ++steps) {
    const auto field = field_at<2, DoubleDouble>(mass_count_, [&](int k) {
      return pole_of(DoubleDouble(chosen_.mass[k]), z - fine(chosen_.place[k]));
    });
    work_.spent += fine_term_work * mass_count_;
    const Point residual = rounded(field.mapped(y) - z),
                step = step_times_jacobian(residual, residual, rounded(field[2])) *
                       lane_of(image.magnification, lane);
    if (!(norm(step) < square(longest_step))) break;
    z = z + fine(step);
    if (norm(step) < square(last_step)) break;
  }
  return z;
}

}  // namespace sg::SG_ISA
