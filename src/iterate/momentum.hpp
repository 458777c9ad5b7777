// Aberth's step is the reciprocal of the imbalance between roots and points. So where many points
// are misplaced, each creeps toward its root, and the sweeps grow in number with the degree. A
// point whose step repeats its last one is creeping, and takes a growing multiple of it.
#pragma once
#include "arith/complex.hpp"

namespace sg::SG_ISA {

// Fitted: a step repeats if it has changed by less than this share. At 0.7 the points overshoot.
constexpr double repeating_share = 0.4;
// Fitted: the multiple grows by this at each repeat, but leads no farther than this many times the
// distance to the neighbours.
constexpr double momentum_growth = 3, longest_leap = 3;

template <class L>
struct Momentum {
  Complex<L> last_step;
  L gain;

  // Returns the multiple. `spacing` is the squared distance to the neighbours, in the step's units.
  SG_INLINE L renew(const Complex<L>& step, const L& spacing) {
    const L length = norm(step), most = square_root(spacing / length) * longest_leap;
    gain = select(norm(step - last_step) < length * square(repeating_share),
                  greater(lesser(gain * momentum_growth, most), L(1.0)), L(1.0));
    last_step = step;
    return gain;
  }
};

}  // namespace sg::SG_ISA
