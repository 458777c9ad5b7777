// True magnifications of points and discs behind any point masses. It shares no code with the
// library.
#pragma once
#include <string>

#include "support/lens_reference.hpp"
#include "support/true_caustics.hpp"

namespace support {

struct Disc {
  Complex centre;
  double rho, gamma = 0;
};

class TrueLens {
 public:
  explicit TrueLens(const PointMasses& masses);
  TrueLens(double s, double q);

  // The tolerance is 1e-10, plus the effect of moving the source by 1e-13.
  TrueBrightness point(const Complex& source);

  // By the rim integral, to about this relative accuracy.
  double magnification(const Disc& disc, double accuracy);

  // An empty string, or what is wrong. The source may move by `shift`.
  std::string judge(const Disc& disc, double found, double tolerance, double shift);

  const TrueCaustics& caustics() const { return caustics_; }
  Complex global(const LongComplex& z) const { return (QuadComplex(z) + origin_).rounded(); }

 private:
  struct Layout {
    std::vector<QuadComplex> places;
    std::vector<Quad> masses;
    QuadComplex origin;
  };
  static Layout about_lightest(Layout layout);
  explicit TrueLens(const Layout& layout);

  LongComplex signed_sum(const LongComplex& y, bool in_double);
  Long uniform(const LongComplex& centre, Long radius, const TrueCaustics::View& view,
               double accuracy);

  QuadComplex origin_;  // At the lightest mass.
  double single_mass_;  // Or 0, if there are more.
  Deflector<double> plain_;
  Deflector<Long> long_;
  Deflector<Quad> quad_;
  TrueCaustics caustics_;
};

}  // namespace support
