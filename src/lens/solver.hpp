// What a solver of point sources offers to the code that sums over images, whatever its lens.
//
//   solve(sources, aim, has_guesses)  Finds each lane's images, and redoes any lane that fails.
//                                     Returns whether the guesses in root(i) served every lane.
//   guess_nodes(y, count)             Prepares for packs of sources that lie close together, and
//   solve_node(pack, y, aim)          solves each in turn. These are measured from origin().
//   for_each_image(visit)             Calls visit(z, magnification, from). from(k) is z - x_k, and
//                                     the signed magnification is zero in lanes without the image.
//   origin()                          Where z is measured from.
//   mass_count(), mass(k)
//   stiffness()                       For is_clear_within.
//   variation(parameter)              Only if has_parameters.
#pragma once
#include "lanes/pack.hpp"
#include "lens/masses.hpp"

namespace sg::SG_ISA {

using Lanes = Pack<1>;

// The most sources that guess_nodes takes at once.
constexpr int most_nodes = 16, most_packs = most_nodes / Lanes::width;

// The derivatives of two masses, and of their places on the axis, by one parameter.
struct Variation {
  Lanes mass[2], place[2];
};

template <int Order, class Solver, class From>
SG_INLINE Moments<Order, Lanes> moments_of(const Solver& solver, From from) {
  return moments_at<Order, Lanes>(
      solver.mass_count(), [&](int k) SG_INLINE_LAMBDA { return solver.mass(k); }, from);
}

// The lanes that a solver has redone alone. Only they can have a status other than CMPLX_OK.
class Redone {
 public:
  SG_INLINE unsigned doubtful_lanes() const { return redone_; }
  SG_INLINE int status(int lane) const { return is_redone(lane) ? statuses_[lane] : CMPLX_OK; }

 protected:
  SG_INLINE bool is_redone(int lane) const { return (redone_ >> lane & 1U) != 0; }

  unsigned redone_ = 0;
  int statuses_[Lanes::width]{};
};

}  // namespace sg::SG_ISA
