// True magnifications, centroids and derivatives of points and discs behind any point masses. It
// shares no code with the library.
#pragma once
#include <array>

#include "support/lens_reference.hpp"
#include "support/quadrature.hpp"
#include "support/true_caustics.hpp"

namespace support {

// Of the header's laws that the reference knows. A test holds that to all of them.
int law_count();

// It is darkened by gamma, unless it has one of the header's laws.
struct Disc {
  Complex centre;
  double rho, gamma = 0;
  int law = -1;
  std::array<double, 4> coefficients{};

  double coefficient(size_t k) const { return law < 0 ? gamma : coefficients[k]; }
  size_t coefficient_count() const;
  bool is_uniform() const;
  double flux() const;  // Over that of a uniform star as bright as its centre.
};

// How fast each parameter changes, in a derivative.
struct Variation {
  Complex source;
  double rho = 0;
  Field field{};
  PointMasses masses{};  // Empty, or one for each mass.
};

// What a strong shear multiplies the promised shift by. g is |shear| / (1 - convergence).
inline double stretch_of(double g) { return std::max(g * g, 1 / std::abs(1 - g)); }

class TrueLens {
 public:
  // The outputs. After these come a derivative for each variation, and one for each coefficient.
  enum Output { light, moment_x, moment_y, first_variation };

  // No mass may be zero.
  explicit TrueLens(const PointMasses& masses, const Field& field = {});
  TrueLens(double s, double q);

  // The tolerance is 1e-10, plus the effect of moving the source by 1e-13.
  TrueBrightness point(const Complex& source);

  // By the rim integral, to about this relative accuracy.
  double magnification(const Disc& disc, double accuracy);

  // As many outputs as there are allowed errors. The moment is about the disc's centre.
  Estimated outputs(const Disc& disc, const std::vector<Variation>& variations,
                    const Numbers& allowed);

  // How near the rim comes to touching a fold, a cusp or a single lens, as a share of its radius.
  double rim_gap(const Disc& disc) const;
  // The least distance between two points where the rim crosses a caustic.
  double shortest_arc(const Disc& disc) const;

  const TrueCaustics& caustics() const { return caustics_; }
  // From the caustics' frame to the caller's.
  Complex global(const LongComplex& y) const {
    return (QuadComplex(y) * QuadComplex(layout_.focus) + source_origin()).rounded();
  }

 private:
  // The masses and the shear are divided by the focus, which is 1 - convergence.
  struct Layout {
    std::vector<QuadComplex> places;
    std::vector<Quad> masses;
    QuadComplex origin{}, shear{};  // The origin is at the lightest mass.
    Quad focus = 1;
  };
  struct Image {
    LongComplex z, shear;
    Long magnification;
  };
  struct Problem {
    LongComplex centre;
    TrueCaustics::View view;
    const std::vector<Variation>& variations;
  };

  static Layout about_lightest(Layout layout);
  explicit TrueLens(const Layout& layout);

  QuadComplex source_origin() const {
    return (layout_.origin - layout_.shear * conj(layout_.origin)) * QuadComplex(layout_.focus);
  }
  QuadComplex local(const Complex& source) const {
    return (QuadComplex(source) - source_origin()) / QuadComplex(layout_.focus);
  }
  std::vector<LongComplex> crossings(const TrueCaustics::View& view, const LongComplex& centre,
                                     Long radius, int steps) const;
  void find_images(const LongComplex& y, bool in_double);
  void sum_images(std::vector<LongComplex>& sums, const Problem& problem,
                  const LongComplex& turn) const;
  Estimated uniform(const Problem& problem, Long radius, Long share_of_rho, const Numbers& allowed);
  Estimated darkened(const Problem& problem, const Disc& disc, const Numbers& allowed);

  Layout layout_;
  Deflector<double> plain_;
  Deflector<Long> long_;
  Deflector<Quad> quad_;
  TrueCaustics caustics_;
  std::vector<Image> images_;
  std::vector<LongComplex> places_;
  std::vector<Long> masses_;
};

}  // namespace support
