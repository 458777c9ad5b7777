#include "lens/model.hpp"

namespace sg::SG_ISA {

void LensModel::vary_own_parameters() {
  has_own_parameters_ = true;
  parameters_ = Parameters::of_masses(chosen_.count + chosen_.idle);
  for (int k = 0; k < chosen_.count + chosen_.idle; ++k)
    parameters_.each[4 + 3 * k].size = lane_of(masses_[k].mass, 0);
}

void LensModel::add_new_images(Complex<Lanes>* by_parameter, const Complex<Lanes>& y) const {
  for (int k = chosen_.count; k < chosen_.count + chosen_.idle; ++k) {
    const Point& place = chosen_.place[k];
    const auto field =
        field_of<1, double>(chosen_, [&](const Point& other) { return place - other; });
    Complex<Lanes>& sum = by_parameter[4 + 3 * k];
    sum = sum - root_beside(Lanes(0.0), Lanes(1.0), to_lanes<Lanes>(place - conj(field[1])) - y);
  }
}

int LensModel::trace_first_lane() {
  for (int k = 0; k < chosen_.count + chosen_.idle; ++k) {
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
    const auto field =
        field_of<2, DoubleDouble>(chosen_, [&](const Point& place) { return z - fine(place); });
    work_.spent += fine_term_work * chosen_.count;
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
