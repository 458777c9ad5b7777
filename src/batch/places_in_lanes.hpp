// The matching of solve/form/places.hpp, with a polynomial of a tuned degree in each lane.
#pragma once
#include "lanes/pack.hpp"
#include "solve/form/places.hpp"

namespace sg::SG_ISA {

// Returns the lanes that it has served, and leaves the others as they are.
template <int N, class L>
SG_OUTLINE MaskOf<L> move_to_places_in_lanes(Complex<L>* roots, const Complex<L>* starts) {
  MaskOf<L> served = all_lanes<L>();
  Complex<L> from[N], to[N];
  L moves[N];
  SG_UNROLL
  for (int i = 0; i < N; ++i) {
    served = served && has_safe_distances(roots[i]);
    // An unknown start is equally far from every root.
    from[i] = select(sum_of_parts(starts[i]) < L(1e140), starts[i], from_real(L(1e140)));
    to[i] = roots[i];
    moves[i] = norm(to[i] - from[i]);
  }
  // For each two places, is_better takes their squared moves, and those after an exchange.
  const auto exchange_where = [&](auto is_better) SG_INLINE_LAMBDA {
    MaskOf<L> changed = no_lanes<L>();
    SG_UNROLL
    for (int i = 1; i < N; ++i) {
      SG_UNROLL
      for (int j = 0; j < i; ++j) {
        const Complex<L> first = to[i], second = to[j];
        const L move_i = norm(second - from[i]), move_j = norm(first - from[j]);
        const MaskOf<L> better = is_better(moves[i], moves[j], move_i, move_j);
        to[i] = select(better, second, first);
        to[j] = select(better, first, second);
        moves[i] = select(better, move_i, moves[i]);
        moves[j] = select(better, move_j, moves[j]);
        changed = changed || better;
      }
    }
    return any(changed && served);
  };
  // Exchanges that join the closest of the four pairs must end, and then every closest pair is
  // matched.
  while (exchange_where([](const L& a, const L& b, const L& c, const L& d)
                            SG_INLINE_LAMBDA { return lesser(c, d) < lesser(a, b); })) {
  }
  exchange_where([](const L& a, const L& b, const L& c, const L& d)
                     SG_INLINE_LAMBDA { return are_crossed(a, b, c + d); });
  SG_UNROLL
  for (int i = 0; i < N; ++i) roots[i] = select(served, to[i], roots[i]);
  return served;
}

}  // namespace sg::SG_ISA
