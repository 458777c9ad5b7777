// Sums over the images of points in one disc, and the account of the work that they take.
#pragma once
#include "disc/outputs.hpp"
#include "lens/model.hpp"

namespace sg::SG_ISA {

// With c the disc's centre, these are:
//   magnification  W, the sum of parity z, whose derivative by the source is the magnification;
//   moment         the sum of parity (z - c)^2 / 2;
//   by_source      the magnification itself; and
//   by_lens        the derivatives of W.
// The first two may be off by a constant.
using ImageSums = PerOutput<Complex<Lanes>>;

class Sampler {
 public:
  // For the lens's chosen source. The centre is measured from the lens's origin.
  Sampler(LensModel& lens, const Point& centre, double rho, double tolerance);

  // For packs of points at these offsets from the centre.
  void sample(ImageSums* sums, const Complex<Lanes>* offsets, int packs, Outputs wanted);

  // The greatest length that is rounded, in Einstein radii.
  double scale() const { return scale_; }
  double rounding() const { return unit_roundoff * scale_; }
  double least_mass() const { return lens_.extent().least_mass; }
  double background() const { return lens_.background(); }
  // Whether a uniform disc can have this magnification.
  bool is_possible(double light) const {
    return (1 - loosest_tolerance) * lens_.extent().least_light <= light && light < infinity;
  }
  bool may_go_on() const { return lens_.work().spent < last_refinement_; }
  // Whether this disc is beyond the solver. Sums then come at once, and mean nothing.
  bool has_given_up() const { return !(lens_.work().spent < lens_.work().limit); }
  // Whether every point has had a whole set of images.
  bool is_sound() const { return is_sound_; }

 private:
  void allow_work(double work);
  void step_off_caustics(Complex<Lanes> y);
  void sum_images(ImageSums& sums, const Complex<Lanes>& y, Outputs wanted) const;
  void sum_finely(ImageSums& sums, const Complex<Lanes>& offsets);

  LensModel& lens_;
  Point centre_;
  Aim aim_;
  double scale_, last_refinement_;
  Complex<DoubleDouble> anchors_[2];  // They are taken from the fine sums before those are rounded.
  bool is_fine_, has_anchors_ = false, is_sound_ = true;
};

}  // namespace sg::SG_ISA
