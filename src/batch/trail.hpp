// The last four positions of something that moves along a path, and a guess at the next.
#pragma once
#include "arith/complex.hpp"

namespace sg::SG_ISA {

template <class L>
class Trail {
 public:
  // After a break, it takes this many steps to know all the differences.
  static constexpr int order = 3;

  SG_INLINE void start_at(const Complex<L>& z) {
    differences_[0] = z;
    for (int k = 1; k <= order; ++k) differences_[k] = from_real(L(0.0));
  }

  SG_INLINE const Complex<L>& position() const { return differences_[0]; }

  SG_INLINE Complex<L> predicted() const {
    Complex<L> sum = differences_[order];
    for (int k = order - 1; k >= 0; --k) sum = sum + differences_[k];
    return sum;
  }

  SG_INLINE void move_to(Complex<L> z) {
    for (Complex<L>& difference : differences_) {
      const Complex<L> next = z - difference;
      difference = z;
      z = next;
    }
  }

  // Drops the differences that reach back over a break, `age` steps ago.
  SG_INLINE void forget_beyond(const L& age) {
    for (int k = 1; k <= order; ++k)
      differences_[k] = select(age < L(k), from_real(L(0.0)), differences_[k]);
  }

 private:
  Complex<L> differences_[order + 1];  // Backward differences, from the position itself up.
};

}  // namespace sg::SG_ISA
