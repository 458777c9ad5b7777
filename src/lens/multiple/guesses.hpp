// Guesses at the roots of N masses. Nothing here is trusted.
//
// Expanding the polynomial p would lose the roots beside small masses. With w the mapped point of
// z, and g(z) the way to z from the mapped point of w, Aberth's method needs only
//   p'/p = g'/g + N sum 1 / (z - x_k) - S_2(z) conj(sum 1 / (w - x_k)).
// With a shear, g itself has a pole at each mass, and N + 1 takes the place of N.
#pragma once
#include "arith/double_double.hpp"
#include "arith/growing.hpp"
#include "iterate/aberth.hpp"
#include "lens/multiple/roots.hpp"

namespace sg::SG_ISA {

// One root near the source, and for each j and k the point beside mass j that maps to near mass k.
// A shear adds a far root that maps to each mass, and its partner beside that mass.
template <class L>
SG_OUTLINE void start_roots(MultipleRoots<L>& roots, const Complex<L>& y) {
  using Plain = typename MultipleRoots<L>::Plain;
  const MassesOf<Plain>& masses = roots.masses;
  const Complex<Plain> shear = to_lanes<Plain>(masses.shear);
  const Complex<L> first = to_lanes<L>(masses.place[0]), own_shear = to_lanes<L>(shear);
  Root<L>* root = roots.slots;
  // The image that the shear alone would make.
  const Complex<L> image = (y + times_conj(own_shear, y)) * L(1 / (1 - norm(masses.shear)));
  *root++ = {first, image - first + to_lanes<L>(Point{0.31, 0.53}), {}};
  Complex<Plain> pulls[max_masses], partners[max_masses];
  for (int j = 0; j < masses.count; ++j) {
    Plain nearest = 1.0;
    pulls[j] = times_conj(shear, masses.place[j]);
    for (int k = 0; k < masses.count; ++k) {
      const Complex<Plain> gap = masses.place[j] - masses.place[k];
      if (k == j) continue;
      pulls[j] = scale_add(gap, masses.mass[k] / norm(gap), pulls[j]);
      nearest = lesser(nearest, sum_of_parts(gap));
    }
    // A little aside, so that no symmetry can hold the iteration.
    partners[j] = scale_add(to_lanes<Plain>(Point{0.003, 0.004}), nearest, masses.place[j]);
  }
  for (int j = 0; j < masses.count; ++j) {
    const Complex<L> home = to_lanes<L>(masses.place[j]);
    const auto start_beside = [&](const Complex<L>& partner) {
      *root++ = {
          home, root_beside(L(0.0), L(masses.mass[j]), partner - y - to_lanes<L>(pulls[j])), {}};
    };
    for (int k = 0; k < masses.count; ++k) start_beside(to_lanes<L>(partners[k]));
    if (!is_sheared(masses)) continue;
    const Complex<L> far = conj((to_lanes<L>(partners[j]) - y) / own_shear);
    *root++ = {home, far - home, {}};
    start_beside(far);
  }
}

// Only g needs the precision of L. The steps are in lanes of type Plain. Returns their number.
template <class Plain, class L>
SG_OUTLINE int improve_roots(MultipleRoots<L>& roots, const Complex<L>& y, double precision,
                             int sweeps, int most_steps) {
  const MassesOf<Plain>& masses = roots.masses;
  const double pole_order = masses.count + (is_sheared(masses) ? 1 : 0);
  const auto terms = [&](int i) SG_INLINE_LAMBDA {
    const Root<L>& root = roots.slots[i];
    Complex<L> poles{}, partner_poles{};
    const auto own = field_of<2, L>(
        masses, [&](const Complex<Plain>& x) { return root.from(x); }, &poles);
    const auto partner = field_of<2, L>(
        masses, [&](const Complex<Plain>& x) { return own.mapped(y - to_lanes<L>(x)); },
        &partner_poles);
    return AberthTerms<Plain>{rounded(root.home - y + root.z - conj(partner[1])),
                              rounded(from_real(L(1.0)) - times_conj(own[2], partner[2])),
                              rounded(poles * L(pole_order) - times_conj(own[2], partner_poles)),
                              rounded(own.proximity)};
  };
  const auto move = [&](int i, const Complex<Plain>& step) SG_INLINE_LAMBDA {
    Root<L>& root = roots.slots[i];
    root.z = root.z - to_lanes<L>(step);
    for (int k = 0; k < masses.count; ++k) {
      const Complex<L> z = root.from(masses.place[k]);
      const MaskOf<L> nearer = norm(rounded(z)) * 2.0 < norm(rounded(root.z));
      if (!any(nearer)) continue;
      root.home = select(nearer, to_lanes<L>(masses.place[k]), root.home);
      root.z = select(nearer, z, root.z);
    }
  };
  return iterate_aberth<Plain, max_roots>(
      roots.count(), precision, sweeps, most_steps, terms,
      [&](int i, int j) SG_INLINE_LAMBDA { return Complex<Plain>(rounded(roots.gap(i, j))); },
      move);
}

// Puts the true images first, and each false root beside its partner. That is the root with which
// it best solves the lens equation, both ways round.
template <class Plain, class L>
SG_OUTLINE void arrange_roots(MultipleRoots<L>& roots, const Complex<L>& y) {
  struct Entry {
    Complex<L> home, z, mapped;
    Plain weight, least_miss, partner, place;
  };
  // Many lenses' entries would not fit the stack. Without memory, the roots fail their certificate.
  constexpr int local_count = sizeof(Entry) * max_roots < 20000 ? max_roots : 26;
  Entry few[local_count];
  Growing<Entry> many;
  if (roots.count() > local_count && !many.reserve(roots.count())) return;
  Entry* const entries = roots.count() > local_count ? many.begin() : few;
  const auto miss = [](const Entry& from, const Entry& to) SG_INLINE_LAMBDA {
    return norm(rounded(from.mapped - to.home - to.z)) * from.weight;
  };
  for (int i = 0; i < roots.count(); ++i) {
    const Field<3, L> field = roots.field(i, y);
    Entry& own = entries[i];
    own.home = roots.slots[i].home;
    own.z = roots.z(i);
    own.mapped = field.mapped(y);
    own.weight = rounded(field.proximity) / square(rounded(field.shear_bound) + 1.0);
    Plain least = miss(own, own) * 2.0, partner = i;
    for (int j = 0; j < i; ++j) {
      const Plain both = miss(own, entries[j]) + miss(entries[j], own);
      partner = select(both < least, Plain(j), partner);
      least = lesser(both, least);
      entries[j].partner = select(both < entries[j].least_miss, Plain(i), entries[j].partner);
      entries[j].least_miss = lesser(both, entries[j].least_miss);
    }
    own.least_miss = least;
    own.partner = partner;
  }
  const auto is = [](const Plain& index, int i)
                      SG_INLINE_LAMBDA { return magnitude(index - Plain(i)) < Plain(0.5); };
  Plain images = 0.0, end = roots.count();
  for (int i = roots.count() - 1; i >= 0; --i) {
    Entry& own = entries[i];
    const MaskOf<L> is_image = is(own.partner, i), leads = own.partner < Plain(i);
    own.place = select(is_image, images, end - 1.0);
    for (int j = i + 1; j < roots.count() && !all(is_image || leads); ++j)
      own.place = select(is(own.partner, j), entries[j].place - 1.0, own.place);
    images = images + select(is_image, Plain(1.0), Plain(0.0));
    end = end - select(leads, Plain(2.0), Plain(0.0));
    for (int to = 0; to < roots.count(); ++to) {
      const MaskOf<L> here = is(own.place, to);
      if (!any(here)) continue;
      roots.slots[to].home = select(here, own.home, roots.slots[to].home);
      roots.z(to) = select(here, own.z, roots.z(to));
    }
  }
  roots.image_count = greater(end, Plain(roots.least_images()));
}

}  // namespace sg::SG_ISA
