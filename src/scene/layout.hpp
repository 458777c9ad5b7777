// A user's point masses, in the frame and units that the solvers want.
#pragma once
#include "arith/compensated.hpp"
#include "arith/range.hpp"
#include "lens/binary/geometry.hpp"

namespace sg::SG_ISA {

// One or two masses become the binary's s and q. More are measured from the heaviest where that is
// exact, in a unit that is a power of two and brings its mass near 1.
class Layout {
 public:
  explicit Layout(const Masses& given) : masses_(distinct_masses(given)) {
    int heaviest = 0;
    for (int k = 1; k < masses_.count; ++k)
      if (masses_.mass[k] > masses_.mass[heaviest]) heaviest = k;
    origin_ = masses_.place[heaviest];
    // Rounding the gap between two close masses can move a caustic far more than the source may
    // move. Where a shift is not exact, the origin is within the lens's own extent anyway.
    for (int k = 0; k < masses_.count && !is_binary(); ++k) {
      if (two_sum(masses_.place[k].re, -origin_.re).error != 0) origin_.re = 0;
      if (two_sum(masses_.place[k].im, -origin_.im).error != 0) origin_.im = 0;
    }
    const int exponent = (exponent_of(masses_.mass[heaviest]) + 1) >> 1;
    scale_ = power_of_two(-exponent);
    for (int k = 0; k < masses_.count; ++k) {
      masses_.place[k] = (masses_.place[k] - origin_) * scale_;
      masses_.mass[k] = times_power_of_two(masses_.mass[k], -2 * exponent);
    }
    if (!is_binary()) return;
    const Point axis = masses_.place[0] + masses_.place[1];
    const double unit = square_root(masses_.mass[0] + masses_.mass[1]), length = modulus(axis);
    lens_ = {length / unit, masses_.mass[1 - heaviest] / masses_.mass[heaviest]};
    if (length > 0) turn_ = {axis.re / length, -axis.im / length};
    scale_ /= unit;
    shift_ = masses_of(lens_).place[0];
  }

  bool is_binary() const { return masses_.count <= 2; }
  const Lens& lens() const { return lens_; }
  const Masses& masses() const { return masses_; }

  double to_solver(double length) const { return lesser(length * scale_, largest_double); }
  // A finite source stays finite.
  Point to_solver(const Point& z) const {
    const Point moved = scale_add((z - origin_) * turn_, scale_, shift_);
    return is_finite(moved) || !is_finite(z) ? moved : Point{largest_double, 0};
  }
  Point to_user(const Point& z) const {
    return scale_add(times_conj(z - shift_, turn_), 1 / scale_, origin_);
  }

 private:
  static constexpr double largest_double = 0x1.fffffffffffffp1023;

  Masses masses_;
  Lens lens_{};
  Point origin_{}, turn_{1, 0}, shift_{};
  double scale_ = 1;
};

}  // namespace sg::SG_ISA
