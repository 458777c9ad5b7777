// The certificate of a point source behind N masses. However they were guessed, N^2 + 1 distinct
// roots are all there are, or (N + 1)^2 with a shear. That decides the number of images with no
// threshold on a residual.
//
// `Roots` holds the true images first, and then each false root beside its partner. It has
//   count(), least_images()  their number, which is at most `capacity`, and N + 1,
//   z(i), found(i)           root i's unknown, and what is found for it,
//   field(i, y)              the Field there,
//   offset(i, point)         the way from root i to a point, and
//   gap(i, j)                the way to root i from root j.
#pragma once
#include "lens/newton.hpp"

namespace sg::SG_ISA {

// What the roots of any lens share.
template <class L>
struct RootSet {
  L image_count;

  SG_INLINE MaskOf<L> is_true(int i) const { return L(i) < image_count; }
};

// One step of Newton's method for a root that is always an image, or for two that may be partners.
// Returns where they have converged.
template <int Size, class L, class Roots>
SG_INLINE MaskOf<L> step_roots(Roots& roots, int first, const Field<3, L>* fields,
                               const Complex<L>& y, const Aim& aim) {
  const MaskOf<L> is_true = roots.is_true(first);
  const auto residual = [&](int i, int partner) SG_INLINE_LAMBDA {
    return roots.offset(first + i, fields[partner].mapped(y));
  };
  Step<L> steps[Size];
  const auto as_images = [&](Step<L>* images) SG_INLINE_LAMBDA {
    SG_UNROLL
    for (int i = 0; i < Size; ++i) images[i] = image_step(fields[i], residual(i, i), aim);
  };
  const auto apply = [&]() SG_INLINE_LAMBDA {
    SG_UNROLL
    for (int i = 0; i < Size; ++i) {
      roots.z(first + i) = roots.z(first + i) + steps[i].move;
      roots.found(first + i) = steps[i].found;
    }
    return steps[0].converged && steps[Size - 1].converged;
  };
  if (Size == 1 || all(is_true)) {
    as_images(steps);
    return apply();
  }
  if constexpr (Size == 2) {
    const Complex<L> residuals[] = {residual(0, 1), residual(1, 0)};
    false_pair_steps(steps, fields, residuals, aim);
    if (!any(is_true)) return apply();
    Step<L> images[2];
    as_images(images);
    for (int i = 0; i < 2; ++i) steps[i] = select(is_true, images[i], steps[i]);
  }
  return apply();
}

// A false root may lie as close as it likes to another root, if their partners do not.
template <class L, class Roots>
SG_INLINE MaskOf<L> are_distinct(Roots& roots) {
  const auto apart = [&](int i, int j) SG_INLINE_LAMBDA {
    return are_apart(roots.gap(i, j), roots.found(i).lipschitz, roots.found(j).lipschitz);
  };
  MaskOf<L> distinct = all_lanes<L>();
  for (int i = 1; i < roots.least_images(); ++i)
    for (int j = 0; j < i; ++j) distinct = distinct && apart(i, j);
  for (int i = roots.least_images(); i < roots.count(); i += 2) {
    const MaskOf<L> is_false = !roots.is_true(i);
    distinct = distinct && apart(i, i + 1);
    for (int j = all(is_false) ? i : 0; j < i; ++j)
      distinct = distinct && (is_false || (apart(i, j) && apart(i + 1, j)));
    for (int j = roots.least_images(); j < i; j += 2) {
      const auto differ = [&](int a, int b) SG_INLINE_LAMBDA {
        const MaskOf<L> first = apart(i, a);
        return all(first) ? first : first || apart(i + 1, b);
      };
      distinct = distinct && (roots.is_true(j) || (differ(j, j + 1) && differ(j + 1, j)));
    }
  }
  return distinct;
}

// Newton's method from the guesses. Returns the lanes that are certified.
template <class L, class Roots>
SG_OUTLINE MaskOf<L> certify(Roots& roots, const Complex<L>& y, const Aim& aim) {
  constexpr int block = lesser(Roots::capacity, 8);
  const int singles = roots.least_images();
  int open[Roots::capacity], left = 0;
  for (int i = 0; i < roots.count(); i += i < singles ? 1 : 2) open[left++] = i;
  MaskOf<L> right = all_lanes<L>();
  for (int steps = 1; left > 0; ++steps) {
    const int stepping = left;
    left = 0;
    // A block's fields are found before any step, so that their chains overlap.
    for (int begin = 0; begin < stepping; begin += block) {
      const int end = lesser(begin + block, stepping);
      Field<3, L> fields[block][2];
      for (int m = begin; m < end; ++m) {
        // NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign): m is under `stepping`.
        const int first = open[m], size = first < singles ? 1 : 2;
        Field<3, L>* own = fields[m - begin];
        if (any(roots.is_true(first)))
          for (int i = 0; i < size; ++i) own[i] = roots.field(first + i, y);
        else
          for (int i = 0; i < size; ++i) keep_for_false_root(own[i], roots.field(first + i, y));
      }
      for (int m = begin; m < end; ++m) {
        const int i = open[left] = open[m];
        const Field<3, L>* own = fields[m - begin];
        const MaskOf<L> converged = i < singles ? step_roots<1, L>(roots, i, own, y, aim)
                                                : step_roots<2, L>(roots, i, own, y, aim);
        left += all(converged) || steps == newton_limit ? 0 : 1;
        if (steps == newton_limit) right = right && converged;
      }
    }
  }
  return right && are_distinct<L>(roots);
}

// The greatest of one member of Found, among the roots.
template <class L, class Roots>
SG_INLINE L greatest(Roots& roots, L Found<L>::*member) {
  L most = roots.found(0).*member;
  for (int i = 1; i < roots.count(); ++i) most = greater(most, roots.found(i).*member);
  return most;
}

template <class Roots>
SG_INLINE auto total_magnification(Roots& roots) {
  auto total = magnitude(roots.found(0).magnification);
  for (int i = 1; i < roots.count(); ++i) total = total + magnitude(roots.found(i).magnification);
  return total;
}

// Estimated: the share of a binary's promised 1e-11 that is left for rounding.
constexpr double rounding_tolerance = 4e-12;

// Rounding shifts the source a little, and differently for each image. That is harmless if one
// shift, of the promised length, could do as much. At the centre of a small caustic it could not:
// there the images' large gradients cancel, and their rounding errors do not.
template <class L, class Roots>
SG_OUTLINE MaskOf<L> rounding_is_harmless(Roots& roots, const Complex<L>& y,
                                          const L& squared_shift) {
  Complex<L> gradient = from_real(L(0.0));
  L errors = 0.0;
  for (int i = 0; i < roots.count() && any(roots.is_true(i)); ++i) {
    const Field<3, L> field = roots.field(i, y);
    const L size = magnitude(roots.found(i).magnification);
    const Complex<L> by_z = times_conj(field[3], field[2]) * (size * square(size) * -4.0),
                     own = by_z - times_conj(field[2], by_z);
    gradient = gradient + own;
    errors = errors +
             mul_add(norm(own), field.term_norms, square(square(size * (field.shear_bound + 1.0))));
  }
  return errors * square(2 * residual_rounding<L>) <
         mul_add(norm(gradient), squared_shift,
                 square(total_magnification(roots) * rounding_tolerance));
}

}  // namespace sg::SG_ISA
