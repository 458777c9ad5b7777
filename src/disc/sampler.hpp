// All that the rim integral knows of a lens: sums over the true images of a point on the rim.
#pragma once
#include "disc/sums.hpp"
#include "lens/solver.hpp"

namespace sg::SG_ISA {

// With y the source and c the disc's centre. Each but `brightness` may be off by a constant.
struct RimValues {
  Complex<Lanes> w;                // sum parity z, whose derivative by y is the magnification
  Complex<Lanes> squares;          // sum parity (z - c)^2 / 2
  Complex<Lanes> by_parameter[2];  // The derivatives of w.
  Lanes brightness;                // The magnification.
};

class Sampler {
 public:
  // For `count` packs of sources, at these offsets from the centre.
  SG_INLINE void sample(RimValues* values, const Complex<Lanes>* offsets, int count) {
    charge(count * Lanes::width);
    sample_(*this, values, offsets, count);
  }

  SG_INLINE const Wanted& wanted() const { return wanted_; }
  SG_INLINE void want(const Wanted& wanted) { wanted_ = wanted; }
  // How far rounding can move a source.
  SG_INLINE double shift() const { return shift_; }
  SG_INLINE bool may_go_on() const { return nodes_left_ > 0 && !given_up_; }
  // The derivatives may use half of the nodes. The rest are kept for the magnification's promise.
  SG_INLINE bool may_refine_gradient() const {
    return wanted_.gradient && nodes_left_ > node_limit / 2;
  }
  // Whether every source since the last restart had a whole set of images.
  SG_INLINE bool is_sound() const { return sound_; }
  // Whether this disc is beyond the solver. Values then come at once, and mean nothing.
  SG_INLINE bool has_given_up() const { return given_up_; }

 protected:
  // A virtual function would need the C++ runtime.
  using Sample = void (*)(Sampler&, RimValues*, const Complex<Lanes>*, int);

  Sampler(Sample sample, const Wanted& wanted) : sample_(sample), wanted_(wanted) {}

  SG_INLINE void restart(double shift) {
    shift_ = shift;
    nodes_left_ = node_limit;
    sound_ = true;
    given_up_ = false;
  }
  SG_INLINE void charge(int nodes) { nodes_left_ = greater(nodes_left_ - nodes, 0); }
  SG_INLINE void doubt() { sound_ = false; }
  SG_INLINE void give_up() { given_up_ = true; }

 private:
  static constexpr int node_limit = 3000000;  // For one disc.

  Sample sample_;
  Wanted wanted_;
  double shift_ = 0;
  int nodes_left_ = 0;
  bool sound_ = true, given_up_ = false;
};

}  // namespace sg::SG_ISA
