#include "solve/places.hpp"

#include "arith/arrays.hpp"
#include "arith/range.hpp"

namespace sg::SG_ISA {
namespace {

constexpr int none = -1;

struct Neighbour {
  int index;
  double distance;
};

// Among the finite points that have no partner yet.
Neighbour nearest_free(const Point& to, const Point* points, const int* partners, int count) {
  Neighbour best{none, infinity};
  for (int i = 0; i < count; ++i) {
    const Point apart = points[i] - to;
    if (partners[i] != none || !is_finite(points[i]) || larger_part(apart) > best.distance)
      continue;
    const double distance = modulus(apart);
    if (distance < best.distance || best.index == none) best = {i, distance};
  }
  return best;
}

// Follows nearest neighbours from a start until two are each other's nearest, and pairs those.
bool pair_closest(int start, int* order, int* place, const Point* starts, const Point* roots,
                  int count) {
  for (;;) {
    const Neighbour root = nearest_free(starts[start], roots, place, count);
    if (root.index == none) return false;
    const Neighbour rival = nearest_free(roots[root.index], starts, order, count);
    if (!(rival.distance < root.distance)) {
      order[start] = root.index;
      place[root.index] = start;
      return true;
    }
    start = rival.index;
  }
}

// Closest-first crosses two neighbours that drift together by more than half their separation.
// So two moves of a like size are exchanged where that lowers the sum of their squares.
bool uncross(int* order, const Point* starts, const Point* roots, int count) {
  bool changed = false;
  for (int i = 0; i < count; ++i) {
    for (int j = 0; j < i; ++j) {
      if (!(dot(starts[i] - starts[j], roots[order[i]] - roots[order[j]]) < 0)) continue;
      const double move_i = norm(roots[order[i]] - starts[i]),
                   move_j = norm(roots[order[j]] - starts[j]);
      if (!(move_i < 100 * move_j && move_j < 100 * move_i)) continue;
      exchange(order[i], order[j]);
      changed = true;
    }
  }
  return changed;
}

}  // namespace

bool find_places(int* order, const Point* starts, const Point* roots, int count) {
  const Scratch<int> place(count);
  if (place == nullptr) return false;
  fill(order, count, none);
  fill<int>(place, count, none);
  for (int i = 0; i < count; ++i)
    while (order[i] == none && is_finite(starts[i]) &&
           pair_closest(i, order, place, starts, roots, count)) {
    }
  for (int i = 0, root = 0; i < count; ++i) {
    if (order[i] != none) continue;
    while (place[root] != none) ++root;
    order[i] = root++;
  }
  for (int sweep = 0; sweep < 8 && uncross(order, starts, roots, count); ++sweep) {
  }
  return true;
}

bool move_to_places(Point* roots, double* radii, const Point* starts, int count) {
  const Scratch<int> order(count);
  const Scratch<Point> spare_roots(count);
  const Scratch<double> spare_radii(count);
  if (order == nullptr || spare_roots == nullptr || spare_radii == nullptr ||
      !find_places(order, starts, roots, count))
    return false;
  permute<Point>(roots, order, count, spare_roots);
  if (radii != nullptr) permute<double>(radii, order, count, spare_radii);
  return true;
}

}  // namespace sg::SG_ISA
