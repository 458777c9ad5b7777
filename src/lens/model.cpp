#include "lens/model.hpp"

namespace sg::SG_ISA {

Point ChosenLens::shadow_of(int k) const {
  const Point& place = chosen_.place[k];
  const Masses& others = caustics_.masses();
  return place - conj(field_of<1, double>(others, [&](const Point& x) { return place - x; })[1]);
}

void ChosenLens::add_new_images(Complex<Lanes>* by_parameter, const Complex<Lanes>& y) const {
  for (int k = chosen_.count; k < mass_count(); ++k) {
    Complex<Lanes>& sum = by_parameter[mass_parameter(k)];
    sum = sum - root_beside(Lanes(0.0), Lanes(1.0), to_lanes<Lanes>(shadow_of(k)) - y);
  }
}

void ChosenLens::renew_work() {
  const double roots = square(caustics_.masses().count + (is_sheared(chosen_) ? 1 : 0)) + 1;
  work_ = {};
  work_.allow(extent_.is_tested ? tested_work * square(greater(roots, 5.0)) / Lanes::width
                                : untested_work);
}

void ChosenLens::trace_first_lane() {
  for (int k = 0; k < mass_count(); ++k) {
    chosen_.mass[k] = lane_of(masses_[k].mass, 0);
    chosen_.place[k] = lane_of(masses_[k].place, 0);
  }
  extent_ = extent_of(chosen_);
  trace_status_ = caustics_.trace(distinct_masses(chosen_));
}

Complex<DoubleDouble> ChosenLens::refined(const Image& image, int lane,
                                          const Complex<DoubleDouble>& y) {
  // A longer step is from a node on a caustic, or an image on a mass, and is no correction. After
  // a shorter one, the next would be under 1e-24.
  constexpr double longest_step = 1e-5, last_step = 1e-12;
  const auto fine = [](const Point& point) { return to_lanes<DoubleDouble>(point); };
  Complex<DoubleDouble> z = fine(lane_of(image.home, lane)) + fine(lane_of(image.z, lane));
  for (int steps = 0; steps < 3; ++steps) {
    const auto field =
        field_of<2, DoubleDouble>(chosen_, [&](const Point& place) { return z - fine(place); });
    if (!extent_.is_tested) work_.spent += fine_term_work * chosen_.count;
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
