// The binary lens, its frames, and what is computed for it.
#pragma once
#include "lens/masses.hpp"

namespace sg {

// For finite s >= 0 and q >= 0.
struct Lens {
  double s, q;
};

struct Images {
  Point positions[5];
  double magnifications[5];  // Signed.
  int count, status;
};

// Bounds on the error of Newton's method (newton.hpp). A true image is done when its error is under
// `wanted`, or is only rounding and under `allowed`.
struct Aim {
  double wanted, allowed;
};

constexpr Aim point_aim{1e-12, 1e-12};

// Where images are measured from. The frame is the lighter mass's, or an extreme lens's heavier
// one's.
enum class Origin { centre_of_mass, frame };

namespace SG_ISA {

// Coordinates centred on one of the masses, which keep the digits of whatever lies close to it.
template <class R>
struct Frame {
  R mass, other_mass;
  R other_x;  // The other mass, from this one.
  R origin;   // This mass, from the centre of mass.

  SG_INLINE Frame other() const { return {other_mass, mass, -other_x, other_x * mass}; }

  template <class L>
  SG_INLINE Complex<L> local(const Complex<L>& z) const {
    return {z.re - origin, z.im};
  }
  template <class L>
  SG_INLINE Complex<L> global(const Complex<L>& z) const {
    return {z.re + origin, z.im};
  }
};

template <class R>
SG_INLINE Frame<R> lighter_frame(const Lens& lens) {
  const R total = R(1.0) + R(lens.q), heavy = R(greater(1.0, lens.q)) / total,
          other_x = lens.q > 1 ? lens.s : -lens.s;
  return {R(lesser(1.0, lens.q)) / total, heavy, other_x, -(other_x * heavy)};
}

SG_INLINE Masses masses_of(const Lens& lens) {
  const Frame<double> frame = lighter_frame<double>(lens);
  return {2, {frame.other_mass, frame.mass}, {{frame.other().origin, 0}, {frame.origin, 0}}};
}

SG_INLINE bool is_single(const Lens& lens) { return lens.s == 0 || lens.q == 0; }

SG_INLINE void add_image(Images& images, const Point& position, double magnification) {
  images.positions[images.count] = position;
  images.magnifications[images.count++] = magnification;
}

SG_INLINE double total_magnification(const Images& images) {
  double total = images.count > 0 ? 0 : not_a_number;
  for (int i = 0; i < images.count; ++i) total += magnitude(images.magnifications[i]);
  return total;
}

}  // namespace SG_ISA
}  // namespace sg
