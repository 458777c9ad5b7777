// A change of units by powers of two, which is exact: b_k = a_k 2^(e k - f), with roots z / 2^e.
#pragma once
#include "arith/complex.hpp"

namespace sg::SG_ISA {

// Whether plain arithmetic can be expected to stay in range with the polynomial as it is.
// The searches take fourth powers of its values.
template <class L>
SG_INLINE MaskOf<L> is_tame(const Complex<L>* poly, int degree) {
  const L first = norm(poly[0]), last = norm(poly[degree]);
  return L(0x1p-320) < lesser(first, last) && greater(first, last) < L(0x1p320);
}

// Brings the first and last coefficients to one size, and so the roots' geometric mean near 1. A
// coefficient that then underflows is lost beside those two. One that overflows fails every check,
// and so does an end that underflows.
template <class L>
class Units {
 public:
  Units() = default;

  SG_INLINE Units(const Complex<L>& constant, const Complex<L>& lead, int degree) {
    const L first = binary_exponent(larger_part(constant)),
            slope = (first - binary_exponent(larger_part(lead))) * (1.0 / degree);
    // A certified root is within 2^-512 to 2^512, so it stays in range when it is scaled back.
    root_exponent_ = nearest_whole(lesser(greater(slope, L(-500.0)), L(500.0)));
    // The middle coefficients are mostly the larger, so the ends go below the middle of the range.
    first_factor_ = two_to_the(-lesser(first + 10.0, L(1022.0)));
  }

  SG_INLINE void undo_where(const MaskOf<L>& lanes) {
    root_exponent_ = select(lanes, L(0.0), root_exponent_);
    first_factor_ = select(lanes, L(1.0), first_factor_);
  }

  // What the new polynomial's roots are multiplied by to give the old one's, and its inverse.
  SG_INLINE L root_unit() const { return two_to_the(root_exponent_); }
  SG_INLINE L inverse_root_unit() const { return two_to_the(-root_exponent_); }

  // coefficient(k) is a_k.
  template <class Number, class Coefficient>
  SG_INLINE void apply(Number* scaled, Coefficient coefficient, int degree) const {
    const L unit = root_unit();
    L factor = first_factor_;
    for (int k = 0; k <= degree; ++k, factor = factor * unit) scaled[k] = coefficient(k) * factor;
  }

 private:
  L root_exponent_, first_factor_;
};

}  // namespace sg::SG_ISA
