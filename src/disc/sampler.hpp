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

class Sampler final : NodeReader {
 public:
  // The centre is measured from the lens's origin. The tolerance is that of a typical ring.
  Sampler(ChosenLens& lens, const Point& centre, double rho, double tolerance);

  // The next samples serve an integral with this tolerance. Only values may take coarser nodes.
  void aim_at(double tolerance, Outputs wanted);

  // For packs of points at these offsets from the centre.
  void sample(ImageSums* sums, const Complex<Lanes>* offsets, int packs);

  double rho() const { return rho_; }
  // The greatest length that is rounded, in Einstein radii.
  double scale() const { return scale_; }
  double rounding() const { return unit_roundoff * scale_; }
  int mass_count() const { return lens_.mass_count(); }
  double least_light() const { return lens_.extent().least_light; }
  // Whether a uniform disc can have this magnification.
  bool is_possible(double light) const {
    return (1 - loosest_tolerance) * least_light() <= light && light < infinity;
  }
  // Once it is spent, sums come at once, and mean nothing.
  Work& work() { return lens_.work(); }
  // Whether every point has had a whole set of images.
  bool is_sound() const { return is_sound_; }

 private:
  void read(int pack, const Solution& images) override;
  void sum_images(ImageSums& sums, const Solution& images, const Complex<Lanes>& y) const;
  void sum_finely(ImageSums& sums, const Solution& images, const Complex<Lanes>& offsets);

  ChosenLens& lens_;
  Point centre_;
  Aim aim_;
  Outputs wanted_;
  // The call of sample that is under way.
  ImageSums* sums_;
  const Complex<Lanes>* offsets_;
  bool has_hit_caustic_;
  double rho_, tolerance_, scale_;
  Complex<DoubleDouble> anchors_[2];  // They are taken from the fine sums before those are rounded.
  bool is_fine_, has_anchors_ = false, is_sound_ = true;
};

}  // namespace sg::SG_ISA
