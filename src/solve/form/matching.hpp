// Pairs points by their distances, whatever kind of number they are. A distance may be anything
// that grows with the true one, and NaN for two that cannot be paired.
#pragma once
#include "lanes/scalar.hpp"

namespace sg::SG_ISA {

constexpr int no_partner = -1;

struct Neighbour {
  int index;
  double distance;
};

// Among the points from `first` on that have no partner yet.
template <class Distance>
SG_INLINE Neighbour nearest_free(const int* partners, int first, int count, Distance distance) {
  Neighbour best{no_partner, infinity};
  for (int i = first; i < count; ++i) {
    const double own = partners[i] == no_partner ? distance(i) : not_a_number;
    if (own < best.distance || (best.index == no_partner && !is_nan(own))) best = {i, own};
  }
  return best;
}

// Drops the partners that are not mutual. Then each point in turn takes the nearest that is still
// free, which is itself if there is no other.
template <class Distance>
SG_INLINE void settle_partners(int* partners, int count, Distance distance) {
  for (int i = 0; i < count; ++i)
    if (partners[i] != no_partner && partners[partners[i]] != i) partners[i] = no_partner;
  for (int i = 0; i < count; ++i) {
    if (partners[i] != no_partner) continue;
    const int partner =
        greater(i, nearest_free(partners, i, count, [&](int j) { return distance(i, j); }).index);
    partners[i] = partner;
    partners[partner] = i;
  }
}

// The same, starting from each point's nearest. On a tie that is itself.
template <class Distance>
SG_INLINE void find_partners(int* partners, int count, Distance distance) {
  for (int i = 0; i < count; ++i) {
    Neighbour best{i, distance(i, i)};
    for (int j = 0; j < count; ++j) {
      const double own = distance(i, j);
      if (own < best.distance || is_nan(best.distance)) best = {j, own};
    }
    partners[i] = best.index;
  }
  settle_partners(partners, count, distance);
}

// Completes order[start] = root, by giving the roots that have no place to the starts that have no
// root, in their order. It spoils `place`.
SG_INLINE void match_in_order(int* order, int* place, int count) {
  // The first pass lists those roots in `place`. Neither has a branch to mispredict.
  for (int root = 0, left = 0; root < count; ++root) {
    const int is_left = place[root] == no_partner ? 1 : 0;
    place[left] = root;
    left += is_left;
  }
  for (int i = 0, taken = 0; i < count; ++i) {
    const int is_open = order[i] == no_partner ? 1 : 0;
    order[i] += is_open * (place[taken] - no_partner);
    taken += is_open;
  }
}

// Completes order[start] = root and place[root] = start, with the closest pairs first. It follows
// nearest neighbours from a start until two are each other's nearest. The rest go in their order.
template <class Distance>
SG_INLINE void match_closest(int* order, int* place, int count, Distance distance) {
  for (int i = 0, start = 0; i < count;) {
    const Neighbour root =
        order[i] != no_partner
            ? Neighbour{no_partner, 0}
            : nearest_free(place, 0, count, [&](int j) { return distance(start, j); });
    if (root.index == no_partner) {
      start = ++i;
      continue;
    }
    const Neighbour rival =
        nearest_free(order, 0, count, [&](int j) { return distance(j, root.index); });
    if (rival.distance < root.distance) {
      start = rival.index;
    } else {
      order[start] = root.index;
      place[root.index] = start;
      start = i;
    }
  }
  match_in_order(order, place, count);
}

}  // namespace sg::SG_ISA
