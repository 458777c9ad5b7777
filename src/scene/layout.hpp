// A caller's point masses and field, in the frame and units that the solvers want.
#pragma once
#include "lens/binary/geometry.hpp"
#include "lens/sources.hpp"

namespace sg::SG_ISA {

// The convergence is a change of units: the source, the masses and the shear are divided by the
// focus, which is 1 - convergence, and the magnification by its square. One or two masses with no
// shear then become the single lens, or the binary's s and q. More are measured from the heaviest
// where that is exact, in a unit that is a power of two and brings its mass near 1.
class Layout {
 public:
  // What is wanted of the lens: images or their light, a disc's light or centroid, or derivatives.
  enum class Use { points, discs, derivatives };
  enum class Kind { single, binary, multiple };

  // A mass of zero is kept only if its derivative is wanted. Masses that move have no one origin.
  Layout(const Masses& given, double convergence, Use use, bool is_moving);

  // Whether these positions are finite, and merge the same masses.
  bool fits(const Point* positions) const;
  // For positions that fit. The rest then describe those.
  void move_to(const Point* positions);

  Kind kind() const { return kind_; }
  const Lens& lens() const { return lens_; }
  const Masses& masses() const { return masses_; }

  double to_solver(double rho) const {
    return lesser(rho * scale_ * inverse_focus_, largest_double);
  }
  // A finite source stays finite.
  SG_INLINE Point to_solver(const Point& y) const {
    const Point moved = scale_add((y * inverse_focus_ - source_origin_) * turn_, scale_, shift_);
    return is_finite(moved) || !is_finite(y) ? moved : Point{largest_double, 0};
  }
  bool keeps_sources() const {
    return kind_ != Kind::binary && scale_ == 1 && inverse_focus_ == 1 && is_zero(origin_);
  }
  // For an image or a centroid.
  Point to_user(const Point& z) const {
    return scale_add(times_conj(z - shift_, turn_), 1 / scale_, origin_);
  }
  double magnification_factor() const { return square(inverse_focus_); }
  // A row of the gradient, in place. The magnification is already the caller's.
  void to_user(double* row, double magnification, const Point* positions) const;

 private:
  static constexpr double largest_double = 0x1.fffffffffffffp1023;

  void find_owners(const Masses& distinct, bool has_derivatives);
  void choose_origin();
  bool is_at(const Point* positions, int k, int j) const;

  const Masses& given_;
  Masses masses_{};
  Kind kind_ = Kind::multiple;
  Lens lens_{};
  // Given mass k is the share shares_[k] of the solver's mass owners_[k], or is left out at -1.
  // Each of the solver's is measured from the given one leaders_[j].
  int owners_[max_masses]{}, leaders_[max_masses]{}, heaviest_ = 0;
  double shares_[max_masses]{}, totals_[max_masses]{};
  Point origin_{}, source_origin_{}, turn_{1, 0}, shift_{};
  double gap_;  // Masses are merged within this, in their Einstein radius.
  double inverse_focus_, scale_ = 1;
  bool is_moving_;
};

}  // namespace sg::SG_ISA
