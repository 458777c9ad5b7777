#include "solve/form/separation.hpp"

#include "arith/range.hpp"

namespace sg::SG_ISA {
namespace {

// Something that grows with the distance between two points: its square, where all squares are in
// range, since squares are cheaper and tie exactly when they should.
class Gaps {
 public:
  explicit Gaps(const Point* points) {
    bool in_range = true;
    measure(points, [&](const Point& apart) {
      in_range = in_range && (is_safe_square(norm(apart)) || is_zero(apart));
      return norm(apart);
    });
    if (!in_range)
      measure(points,
              [](const Point& apart) { return is_finite(apart) ? modulus(apart) : infinity; });
  }
  double operator()(int i, int j) const { return gap_[i][j]; }

 private:
  template <class Size>
  void measure(const Point* points, Size size) {
    for (int i = 0; i < 5; ++i) {
      gap_[i][i] = infinity;
      for (int j = 0; j < i; ++j) gap_[i][j] = gap_[j][i] = size(points[i] - points[j]);
    }
  }

  double gap_[5][5];
};

}  // namespace

ClosestPair find_closest_pair(const Point* points) {
  const Gaps gap(points);
  ClosestPair best{0, 1};
  for (int j = 1; j < 5; ++j)
    for (int i = 0; i < j; ++i)
      if (gap(i, j) <= gap(best.first, best.second)) best = {i, j};
  return best;
}

void order_by_separation(int* order, const Point* points) {
  const Gaps gap(points);
  double nearest[5], second[5];
  for (int i = 0; i < 5; ++i) {
    nearest[i] = second[i] = infinity;
    for (int j = 0; j < 5; ++j) note_distance(nearest[i], second[i], gap(i, j));
  }
  for (int i = 0; i < 5; ++i) {
    int rank = 0;
    for (int j = 0; j < 5; ++j) {
      const bool wins_tie = second[j] != second[i] ? second[j] > second[i] : j > i;
      rank += (nearest[j] != nearest[i] ? nearest[j] > nearest[i] : wins_tie) ? 1 : 0;
    }
    order[rank] = i;
  }
}

}  // namespace sg::SG_ISA
