#include "solve/form/places.hpp"

#include "arith/arrays.hpp"
#include "arith/range.hpp"
#include "lanes/pack.hpp"
#include "solve/form/matching.hpp"

namespace sg::SG_ISA {
namespace {

// Closest-first crosses two neighbours that drift together by more than half their separation.
// So two moves of a like size are exchanged where that lowers the sum of their squares.
// One of the two must be among the `open` places.
bool uncross(int* order, const int* open, int open_count, const Point* starts, const Point* roots,
             int count) {
  bool changed = false;
  for (int k = 0; k < open_count; ++k) {
    // NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign): open_count places have been set.
    for (int i = open[k], j = 0; j < count; ++j) {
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

// Pairs each root that is already in the place of a start, where the two are each other's nearest.
// Lists the other places, and returns their number.
int pair_in_place(int* order, int* open, const Point* starts, const Point* roots, int count) {
  using Lanes = Pack<1>;
  int open_count = 0;
  for (int first = 0; first < count; first += Lanes::width) {
    const int width = lesser(Lanes::width, count - first);
    const Complex<Lanes> root = load_points<Lanes>(roots + first, width),
                         start = load_points<Lanes>(starts + first, width);
    const Lanes own = norm(root - start), size = norm(root);
    Lanes least = own;
    for (int j = 0; j < count; ++j)
      least = lesser(norm(root - to_lanes<Lanes>(starts[j])),
                     lesser(norm(start - to_lanes<Lanes>(roots[j])), least));
    const unsigned paired =
        lane_bits(!(least < own) && Lanes(1e-240) < size && size + own < Lanes(1e240));
    for (int lane = 0; lane < width; ++lane) order[first + lane] = first + lane;
    for_each_lane(~paired & first_lanes(width), [&](int lane) {
      order[first + lane] = no_partner;
      open[open_count++] = first + lane;
    });
  }
  return open_count;
}

}  // namespace

bool find_places(int* order, const Point* starts, const Point* roots, int count) {
  const Scratch<int> place(count), open(count);
  if (place == nullptr || open == nullptr) return false;
  const int open_count = pair_in_place(order, open, starts, roots, count);
  if (open_count == 0) return true;
  copy<int>(place, order, count);
  match_closest(order, place, count, [&](int start, int root) {
    return open_count > 1 && is_finite(starts[start]) && is_finite(roots[root])
               ? modulus(roots[root] - starts[start])
               : not_a_number;
  });
  for (int sweep = 0; sweep < 8 && uncross(order, open, open_count, starts, roots, count);
       ++sweep) {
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
  if (is_identity(order, count)) return true;
  permute<Point>(roots, order, count, spare_roots);
  if (radii != nullptr) permute<double>(radii, order, count, spare_radii);
  return true;
}

}  // namespace sg::SG_ISA
