// The binary lens, its frames, and what is computed for it.
#pragma once
#include "lens/equation.hpp"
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
  bool is_careful = false;  // They took twice the precision.
};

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

// The two masses share one division.
template <int Order, class L, class R>
SG_INLINE Field<Order, L> field_at(const Frame<R>& frame, const Complex<L>& y,
                                   const Complex<L>& z) {
  const Complex<L> from_other{z.re - frame.other_x, z.im};
  const L own_norm = norm(z), other_norm = norm(from_other),
          both = L(1.0) / (own_norm * other_norm);
  Field<Order, L> field = field_at<Order, L>(
      2,
      [&](int k) SG_INLINE_LAMBDA {
        return k == 0 ? Pole<L>{frame.mass, z, both * other_norm}
                      : Pole<L>{frame.other_mass, from_other, both * own_norm};
      },
      NoVisit{});
  field.term_norms = field.term_norms + norm(y);
  return field;
}

template <class R>
SG_INLINE Frame<R> lighter_frame(const Lens& lens) {
  const R total = R(1.0) + R(lens.q), heavy = R(greater(1.0, lens.q)) / total,
          other_x = lens.q > 1 ? lens.s : -lens.s;
  return {R(lesser(1.0, lens.q)) / total, heavy, other_x, -(other_x * heavy)};
}

SG_INLINE Masses masses_of(const Lens& lens) {
  const Frame<double> frame = lighter_frame<double>(lens);
  return {2, {frame.other_mass, frame.mass}, {{frame.other().origin, 0}, {frame.origin, 0}}, 0, {},
          0};
}

constexpr Lens single_lens{0, 0};

SG_INLINE bool has_separation(const Lens& lens) { return lens.s >= 0 && lens.s < infinity; }
SG_INLINE bool is_single(const Lens& lens) { return lens.s == 0 || lens.q == 0; }

SG_INLINE void add_image(Images& images, const Point& position, double magnification) {
  images.positions[images.count] = position;
  images.magnifications[images.count++] = magnification;
}

}  // namespace SG_ISA
}  // namespace sg
