// One polynomial of low degree, with a root in each lane: all are polished and checked at once.
#pragma once
#include "arith/pack.hpp"
#include "iterate/polish.hpp"

namespace sg::SG_ISA {

// A root that has moved by less than half its distance to the next is still the nearest to its
// start, and its start is the nearest to it. Both arguments are squares.
template <class L>
SG_INLINE MaskOf<L> kept_its_place(const L& moved, const L& nearest) {
  return moved * 4.0 < nearest;
}

template <int N>
class RootsInLanes {
 public:
  using Lanes = PackFor<N>;

  // Polishes the starting values, and returns whether they became the whole set of roots.
  // The first step goes without a certificate, since starts are seldom close enough for one.
  SG_INLINE bool polish_from(const Point* starts, const Point* poly) {
    static constexpr Allowance allowed(N);
    double norms[N + 1];
    if (!prepare_norms(norms, poly, N)) return false;
    start_ = load_points<Lanes>(starts, N);
    z_ = unchecked_polish(poly, N, start_);
    for (int step = 0; step < 5; ++step) {
      const Polished<Lanes> next = polish(poly, norms, N, allowed, z_);
      z_ = next.z;
      if (!all(next.converged)) continue;
      measure_distances();
      if (all(next.clearance < nearest_ || spare_lanes())) return true;
    }
    return false;
  }

  // The rest describe the roots after a successful polish_from.
  SG_INLINE const Point* points() const { return points_; }
  // Squared distances from each root to its nearest and second nearest neighbours.
  SG_INLINE const Lanes& nearest() const { return nearest_; }
  SG_INLINE const Lanes& second_nearest() const { return second_nearest_; }
  SG_INLINE bool kept_places(int count) const {
    return (~lane_bits(kept_its_place(norm(z_ - start_), nearest_)) & first_lanes(count)) == 0;
  }

 private:
  static SG_INLINE MaskOf<Lanes> spare_lanes() { return Lanes(N - 0.5) < lane_numbers<Lanes>(); }

  // Added to the distances from root j, to leave out its distance to itself.
  struct SelfPenalty {
    double lane[2 * Lanes::width]{};
    constexpr SelfPenalty() { lane[Lanes::width] = infinity; }
    SG_INLINE Lanes of(int j) const { return Lanes::load(lane + (Lanes::width - j)); }
  };

  SG_INLINE void measure_distances() {
    static constexpr SelfPenalty penalty;
    store_points(points_, N, z_);
    nearest_ = second_nearest_ = infinity;
    SG_UNROLL
    for (int j = 0; j < N; ++j) {
      const Complex<Lanes> apart = z_ - to_lanes<Lanes>(points_[j]);
      const Lanes distance =
          mul_add(apart.im, apart.im, mul_add(apart.re, apart.re, penalty.of(j)));
      note_distance(nearest_, second_nearest_, distance);
    }
  }

  Complex<Lanes> start_, z_;
  Lanes nearest_, second_nearest_;
  Point points_[N];
};

}  // namespace sg::SG_ISA
