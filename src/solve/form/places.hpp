// Matches roots to the places of starting values, or of the previous roots on a path.
//
// The closest pairs are matched first, so a good start keeps its root whatever the others are. That
// crosses two neighbours which drift together by more than half their gap, so those are exchanged.
#pragma once
#include "arith/complex.hpp"

namespace sg::SG_ISA {

// Whether two moves are of a like size, and an exchange of their roots would lower the sum of their
// squares to `exchanged`. The moves then add up to more than the roots' gap, so one that is under
// 1/11 of that is never undone. The arguments are squares.
template <class L>
SG_INLINE MaskOf<L> are_crossed(const L& move, const L& other_move, const L& exchanged) {
  return exchanged < move + other_move &&
         greater(move, other_move) < lesser(move, other_move) * square(10.0);
}

// Whether the squared distances from a root to any other, or to a start that is anywhere near,
// neither underflow nor overflow.
template <class L>
SG_INLINE MaskOf<L> has_safe_distances(const Complex<L>& root) {
  const L size = sum_of_parts(root);
  return size < L(1e120) && !(L(0.0) < size && size < L(1e-120));
}

// order[i] becomes the index of the root that belongs in the place of starts[i]. Roots that remain
// fill the places of unknown starts, in their order. Returns false if there is no memory.
bool find_places(int* order, const Point* starts, const Point* roots, int count);

// Reorders the roots so, and the radii if there are any.
bool move_to_places(Point* roots, double* radii, const Point* starts, int count);

}  // namespace sg::SG_ISA
