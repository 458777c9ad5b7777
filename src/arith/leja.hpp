// Leja's order: each root is as far as can be from those before it, by the product of distances.
// The partial products of (z - root) then have small coefficients, and lose little to rounding.
#pragma once
#include "arith/arrays.hpp"
#include "arith/range.hpp"

namespace sg::SG_ISA {

// Returns false if there is no memory.
inline bool put_in_leja_order(Point* ordered, const Point* roots, int count) {
  const Scratch<double> scores(count);
  if (scores == nullptr) return false;
  copy(ordered, roots, count);
  for (int i = 0; i < count; ++i) scores[i] = modulus(roots[i]);
  for (int next = 0; next + 1 < count; ++next) {
    int best = next;
    for (int i = next + 1; i < count; ++i) best = scores[i] > scores[best] ? i : best;
    exchange(ordered[next], ordered[best]);
    exchange(scores[next], scores[best]);
    // The floor lets the second copies of multiple roots take up the same order among themselves.
    const double floor = 1e-8 * modulus(ordered[next]);
    for (int i = next + 1; i < count; ++i)
      scores[i] = (next == 0 ? 1 : scores[i] / scores[next]) *
                  (modulus(ordered[i] - ordered[next]) + floor);
  }
  return true;
}

}  // namespace sg::SG_ISA
