// Whether a small relative change of the coefficients can make m roots one.
//
// With b_j = a_j c^j, the point c is an m-fold root if sum b_j q(j) = 0 for every polynomial q of
// degree under m. Choosing c meets one of these conditions. The rest are linear in the change, and
// polynomials that are orthogonal under the weights |b_j| give the least change that meets them.
#pragma once
#include "arith/arrays.hpp"
#include "arith/double_double.hpp"

namespace sg::SG_ISA {

class Merger {
 public:
  // The first and last coefficients must not be zero.
  Merger(const Point* poly, int degree, double tolerance);
  bool has_memory() const { return terms_ != nullptr; }

  // For `size` roots within `radius` of `centre`. If they can be one, `centre` becomes that root.
  bool merges(Point& centre, double radius, int size);

  // Whether `root` can have come from this true root. If so, neither the change nor the changed
  // polynomial exceeds the tolerance on the way between them.
  bool connects(const Point& root, const Point& true_root) const;

 private:
  struct Term {
    Complex<DoubleDouble> value;  // b_j, in units of the largest.
    int exponent;
    double modulus, weight;
    DoubleDouble basis, basis_before;
    Point change;
  };

  void expand_at(const Point& centre);
  Point newton_step(int size) const;
  double least_change(int conditions);

  const Point* poly_;
  Scratch<Term> terms_;
  int degree_;
  double tolerance_;
};

}  // namespace sg::SG_ISA
