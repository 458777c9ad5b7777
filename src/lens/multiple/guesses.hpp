// Guesses at the solutions for N masses. Nothing here is trusted.
//
// Expanding the polynomial p would lose the roots beside small masses. With w the mapped point of
// z, and g(z) the way to z from the mapped point of w, Aberth's method needs only
//   p'/p = g'/g + N sum 1 / (z - x_k) - S_2(z) conj(sum 1 / (w - x_k)).
#pragma once
#include "iterate/steps.hpp"
#include "lens/multiple/solutions.hpp"

namespace sg::SG_ISA {

// One root near the source, and for each j and k the point beside mass j that maps to near mass k.
template <class L>
SG_OUTLINE void start_roots(MultipleSolutions<L>& solutions, const Complex<L>& y) {
  const Masses& masses = solutions.masses;
  Slot<L>* slot = solutions.slots;
  (slot++)->root = {to_lanes<L>(masses.place[0]),
                    y - to_lanes<L>(masses.place[0] - Point{0.31, 0.53})};
  Point pulls[max_masses]{}, partners[max_masses];
  for (int j = 0; j < masses.count; ++j) {
    double room = 1;
    for (int k = 0; k < masses.count; ++k) {
      const Point gap = masses.place[j] - masses.place[k];
      if (k == j) continue;
      pulls[j] = scale_add(gap, masses.mass[k] / norm(gap), pulls[j]);
      room = lesser(room, sum_of_parts(gap));
    }
    // A little aside, so that no symmetry can hold the iteration.
    partners[j] = scale_add(Point{0.003, 0.004}, room, masses.place[j]);
  }
  for (int j = 0; j < masses.count; ++j) {
    for (int k = 0; k < masses.count; ++k) {
      const Complex<L> deflection = to_lanes<L>(partners[k]) - y - to_lanes<L>(pulls[j]);
      (slot++)->root = {to_lanes<L>(masses.place[j]),
                        root_beside(L(0.0), L(masses.mass[j]), deflection)};
    }
  }
}

template <class L>
struct Pulls {
  Complex<L> poles, deflection, shear;  // The conjugates of sum 1 / (z - x_k), S_1 and S_2.
  L closeness;
};

template <class L, class From>
SG_INLINE Pulls<L> pulls_at(const Masses& masses, From from) {
  const Complex<L> zero = from_real(L(0.0));
  Pulls<L> sums{zero, zero, zero, 0.0};
  for (int k = 0; k < masses.count; ++k) {
    const Complex<L> gap = from(masses.place[k]);
    const L near = L(1.0) / norm(gap);
    const Complex<L> inverse = gap * near, pull = inverse * L(masses.mass[k]);
    sums = {sums.poles + inverse, sums.deflection + pull, mul_add(pull, inverse, sums.shear),
            sums.closeness + near};
  }
  return sums;
}

template <class L>
SG_INLINE void move_home(Root<L>& root, const Masses& masses) {
  for (int k = 0; k < masses.count; ++k) {
    const Complex<L> z = root.from(masses.place[k]);
    const MaskOf<L> nearer = norm(z) * 2.0 < norm(root.z);
    if (any(nearer))
      root = {select(nearer, to_lanes<L>(masses.place[k]), root.home), select(nearer, z, root.z)};
  }
}

// A root rests once its step is under `precision` times the way to its neighbours.
template <class L>
SG_OUTLINE void improve_roots(MultipleSolutions<L>& solutions, const Complex<L>& y,
                              double precision, int sweep_limit) {
  const Masses& masses = solutions.masses;
  Slot<L>* slots = solutions.slots;
  int moving[max_masses * max_masses + 1], count = solutions.count();
  for (int i = 0; i < count; ++i) moving[i] = i;
  for (int sweep = 0; sweep < sweep_limit && count > 0; ++sweep) {
    // All steps are found before any is taken, so that their chains overlap.
    for (int m = 0; m < count; ++m) {
      const int i = moving[m];
      const Root<L>& root = slots[i].root;
      const Pulls<L> own =
          pulls_at<L>(masses, [&](const Point& place) { return root.from(place); });
      const Pulls<L> partner = pulls_at<L>(
          masses, [&](const Point& place) { return y - to_lanes<L>(place) + own.deflection; });
      Complex<L> repulsion =
          times_conj(partner.poles, own.shear) - conj(own.poles) * L(masses.count);
      L crowding = own.closeness;
      for (int j = 0; j < solutions.count(); ++j) {
        if (j == i) continue;
        const Complex<L> gap = root.from(slots[j].root);
        const L near = L(1.0) / norm(gap);
        repulsion = scale_add(conj(gap), near, repulsion);
        crowding = crowding + near;
      }
      slots[i].mapped =
          aberth_step(root.home - y + root.z - partner.deflection,
                      from_real(L(1.0)) - times_conj(partner.shear, own.shear), repulsion);
      slots[i].weight = norm(slots[i].mapped) * crowding;
    }
    int still_moving = 0;
    for (int m = 0; m < count; ++m) {
      Slot<L>& slot = slots[moving[m]];
      slot.root.z = select(slot.weight < L(1e300), slot.root.z - slot.mapped, slot.root.z);
      move_home(slot.root, masses);
      if (any(L(square(precision)) < slot.weight)) moving[still_moving++] = moving[m];
    }
    count = still_moving;
  }
}

// Each root's partner is the root with which it best solves the lens equation, both ways round.
template <class L>
SG_INLINE void find_partners(MultipleSolutions<L>& solutions, const Complex<L>& y) {
  Slot<L>* slots = solutions.slots;
  for (int i = 0; i < solutions.count(); ++i) {
    Slot<L>& slot = slots[i];
    const Field<L> field = field_at(solutions.masses, y, slot.root);
    slot.before = slot.root;
    slot.mapped = field.mapped;
    slot.weight = field.closeness / square(field.gain);
    const auto miss = [](const Slot<L>& from, const Slot<L>& to) SG_INLINE_LAMBDA {
      return norm(from.mapped - to.root.home - to.root.z) * from.weight;
    };
    L least = miss(slot, slot) * 2.0, partner = i;
    for (int j = 0; j < i; ++j) {
      const L both = miss(slot, slots[j]) + miss(slots[j], slot);
      partner = select(both < least, L(j), partner);
      least = lesser(both, least);
      slots[j].partner = select(both < slots[j].least_miss, L(i), slots[j].partner);
      slots[j].least_miss = lesser(both, slots[j].least_miss);
    }
    slot.least_miss = least;
    slot.partner = partner;
  }
}

// Puts the true images first, and each false root beside its partner.
template <class L>
SG_OUTLINE void arrange_roots(MultipleSolutions<L>& solutions, const Complex<L>& y) {
  find_partners(solutions, y);
  Slot<L>* slots = solutions.slots;
  const auto is = [](const L& index, int i)
                      SG_INLINE_LAMBDA { return magnitude(index - L(i)) < L(0.5); };
  L images = 0.0, end = solutions.count();
  for (int i = solutions.count() - 1; i >= 0; --i) {
    const MaskOf<L> is_image = is(slots[i].partner, i), leads = slots[i].partner < L(i);
    L place = select(is_image, images, end - 1.0);
    for (int j = i + 1; j < solutions.count() && !all(is_image || leads); ++j)
      place = select(is(slots[i].partner, j), slots[j].place - 1.0, place);
    slots[i].place = place;
    images = images + select(is_image, L(1.0), L(0.0));
    end = end - select(leads, L(2.0), L(0.0));
    for (int to = 0; to < solutions.count(); ++to) {
      const MaskOf<L> here = is(place, to);
      if (!any(here)) continue;
      Root<L>& root = slots[to].root;
      root = {select(here, slots[i].before.home, root.home),
              select(here, slots[i].before.z, root.z)};
    }
  }
  solutions.image_count = greater(end, L(solutions.first_couple()));
}

}  // namespace sg::SG_ISA
