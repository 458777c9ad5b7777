// The N^2 + 1 solutions of the lens equation of N masses, and their certificate.
//
// As for the binary, each is a true image or one of a pair that map onto each other, and N^2 + 1
// distinct converged solutions are all there are. The first N + 1 are always true images. The rest
// stand in couples, the true ones first.
#pragma once
#include "lens/masses.hpp"
#include "lens/settle.hpp"

namespace sg::SG_ISA {

// Measured from the nearest mass, since N roots can crowd within a rounding of its place.
template <class L>
struct Root {
  Complex<L> home, z;

  SG_INLINE Complex<L> from(const Point& place) const { return home - to_lanes<L>(place) + z; }
  SG_INLINE Complex<L> from(const Root& other) const { return (home - other.home) + (z - other.z); }
};

template <class L>
SG_INLINE Field<L> field_at(const Masses& masses, const Complex<L>& y, const Root<L>& root) {
  const Complex<L> zero = from_real(L(0.0));
  Field<L> field{y, zero, zero, 1.0, 0.0, 0.0, 0.0, norm(y) + norm(root.home)};
  for (int k = 0; k < masses.count; ++k) {
    const Complex<L> gap = root.from(masses.place[k]);
    const L mass = masses.mass[k], near = L(1.0) / norm(gap), strength = near * mass,
            twist = strength * near;
    const Complex<L> inverse = conj(gap) * near, pull = inverse * mass, shear = pull * inverse;
    field.mapped = field.mapped + conj(pull);
    field.shear = field.shear + shear;
    field.half_bend = mul_add(shear, inverse, field.half_bend);
    field.gain = field.gain + strength;
    field.bend_bound = mul_add(strength, twist, field.bend_bound);
    field.twist_bound = field.twist_bound + twist;
    field.closeness = field.closeness + near;
    field.term_norms = mul_add(strength, mass, field.term_norms);
  }
  field.bend_bound = field.bend_bound * (0.5 * masses.count);
  // A root that has strayed toward another mass feels the rounding of its own place.
  field.term_norms = mul_add(square(field.gain - 1.0), norm(root.z), field.term_norms);
  return field;
}

template <class L>
struct Slot {
  Root<L> root;
  Settled<L> settled;
  // For guesses.hpp.
  Root<L> before;
  Complex<L> mapped;
  L weight, least_miss, partner, place;
};

template <class L>
struct MultipleSolutions {
  const Masses& masses;
  Slot<L>* slots;       // [count()]
  L image_count = 0.0;  // N + 1, and two for each true couple.
  Extremes<L> extremes{};

  SG_INLINE int count() const { return square(masses.count) + 1; }
  SG_INLINE int first_couple() const { return masses.count + 1; }
  SG_INLINE MaskOf<L> is_true(int i) const { return L(i) < image_count; }

  // Newton's method from the guesses. Returns the lanes that are certified.
  SG_OUTLINE MaskOf<L> settle(const Complex<L>& y, const Aim& aim) {
    const Equation equation{masses, y, slots};
    extremes = {0.0, 0.0};
    MaskOf<L> right = !no_lanes<L>();
    for (int i = 0; i < first_couple(); ++i)
      right = settle_image(equation, i, aim, slots[i].settled, extremes) && right;
    for (int i = first_couple(); i < count(); i += 2) {
      Settled<L> settled[2];
      right = settle_couple(equation, i, is_true(i), aim, settled, extremes) && right;
      slots[i].settled = settled[0];
      slots[i + 1].settled = settled[1];
    }
    return right && are_distinct();
  }

  SG_INLINE L total_magnification() const {
    L total = 0.0;
    for (int i = 0; i < count(); ++i) total = total + magnitude(slots[i].settled.magnification);
    return total;
  }

 private:
  struct Equation {
    const Masses& masses;
    const Complex<L>& y;
    Slot<L>* slots;

    SG_INLINE Complex<L>& z(int i) const { return slots[i].root.z; }
    SG_INLINE Field<L> field(int i) const { return field_at(masses, y, slots[i].root); }
    SG_INLINE Complex<L> miss(int i, const Complex<L>& mapped) const {
      return mapped - slots[i].root.home - z(i);
    }
  };

  // A false root may lie as close as it likes to another root, if their partners do not. A true
  // image is its own partner.
  SG_INLINE MaskOf<L> are_distinct() const {
    const auto apart = [&](int i, int j) SG_INLINE_LAMBDA {
      return is_apart(slots[i].root.from(slots[j].root), slots[i].settled.sensitivity);
    };
    MaskOf<L> distinct = !no_lanes<L>();
    for (int i = 1; i < count() && any(is_true(i)); ++i) {
      const MaskOf<L> is_false = !is_true(i);
      for (int j = 0; j < i; ++j) distinct = distinct && (is_false || apart(i, j));
    }
    for (int i = first_couple(); i < count(); i += 2) {
      distinct = distinct && apart(i, i + 1);
      for (int j = first_couple(); j < i; j += 2) {
        const auto differ = [&](int a, int b) SG_INLINE_LAMBDA {
          const MaskOf<L> first = apart(i, a);
          return all(first) ? first : first || apart(i + 1, b);
        };
        distinct = distinct && (is_true(j) || (differ(j, j + 1) && differ(j + 1, j)));
      }
    }
    return distinct;
  }
};

}  // namespace sg::SG_ISA
