// One polynomial of low degree, with a root in each lane: all are polished and checked at once.
#pragma once
#include "iterate/polish.hpp"
#include "lanes/pack.hpp"
#include "solve/degree.hpp"

namespace sg::SG_ISA {

// A root that has moved by less than half its distance to the next is still the nearest to its
// start, and its start is the nearest to it. Both arguments are squares, and `nearest` may be from
// before the last step.
template <class L>
SG_INLINE MaskOf<L> kept_its_place(const L& moved, const L& nearest) {
  return moved * 5.0 < nearest;
}

// The squared distance from each of the roots in z to the next root. The least is to itself.
template <class L>
SG_INLINE L distance_to_next(const Complex<L>& z, const Point* roots, int degree) {
  L least = infinity, second_least = infinity;
  for (int j = 0; j < degree; ++j)
    note_distance(least, second_least, norm(z - to_lanes<L>(roots[j])));
  return second_least;
}

// Each root's clearance must hold that root alone.
inline bool are_apart(const Point* roots, const double* clearances, int degree) {
  using Lanes = Pack<1>;
  for (int first = 0; first < degree; first += Lanes::width) {
    const int count = lesser(Lanes::width, degree - first);
    const Spread<Lanes> nearest(
        distance_to_next(load_points<Lanes>(roots + first, count), roots, degree));
    for (int lane = 0; lane < count; ++lane)
      if (!(clearances[first + lane] < nearest[lane])) return false;
  }
  return true;
}

// For a degree that fits the lanes. It is a constant where the degree is one.
SG_INLINE const Allowance& allowance_for(int degree) {
  struct Table {
    Allowance rows[max_lane_degree + 1];
    constexpr Table() {
      for (int n = 2; n <= max_lane_degree; ++n) rows[n] = Allowance(n);
    }
  };
  static constexpr Table table;
  return table.rows[degree];
}

// The certificate can use the distances between roots from before the last step, or after it.
// The first are ready sooner, and the step is under 1/(5 N) of any of them.
enum class Distances { before_last_step, final };

template <int N>
class RootsInLanes {
 public:
  using Lanes = PackFor<N>;

  // Polishes the starting values, and returns whether they became the whole set of roots.
  template <Distances distances>
  SG_INLINE bool polish_from(const Point* starts, const Point* poly) {
    double norms[N + 1];
    z_ = start_ = load_points<Lanes>(starts, N);
    if (!prepare_norms(norms, poly, N)) return false;
    const Improved<Lanes> first = unchecked_polish(horner<2>(poly, N, start_), start_, 0.5);
    z_ = first.z;
    // With more registers, this test would cost a good start more than it saves a bad one.
    if (Lanes::width == native::width && any(first.stray)) return false;
    for (int step = 0; step < 5; ++step) {
      const Polished<Lanes> next = polish(poly, norms, N, allowance_for(N), z_);
      if (distances == Distances::before_last_step) measure_distances();
      z_ = next.z;
      if (!all(next.converged)) {
        if (any(next.hopeless)) break;
        continue;
      }
      if (distances == Distances::final) measure_distances();
      if (all(next.clearance < nearest_ || spare_lanes())) {
        store_points(points_, N, z_);
        return true;
      }
    }
    return false;
  }

  // How far a polish_from has come, if it has failed.
  SG_INLINE void store_iterates(Point* points) const { store_points(points, N, z_); }

  // Takes roots that another stage has found from these starts.
  SG_INLINE void adopt(const Point* starts, const Point* roots) {
    start_ = load_points<Lanes>(starts, N);
    z_ = load_points<Lanes>(roots, N);
    measure_distances();
  }

  // The rest describe the roots after `adopt`, or a successful polish_from.
  SG_INLINE const Point* points() const { return points_; }
  // Squared distances from each root to its nearest and second nearest neighbours.
  SG_INLINE const Lanes& nearest() const { return nearest_; }
  SG_INLINE const Lanes& second_nearest() const { return second_nearest_; }
  SG_INLINE bool kept_places(int count) const {
    return (~lane_bits(kept_its_place(norm(z_ - start_), nearest_)) & first_lanes(count)) == 0;
  }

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

 private:
  static SG_INLINE MaskOf<Lanes> spare_lanes() { return Lanes(N - 0.5) < lane_numbers<Lanes>(); }

  // Added to the distances from root j, to leave out its distance to itself.
  struct SelfPenalty {
    double lane[2 * Lanes::width]{};
    constexpr SelfPenalty() { lane[Lanes::width] = infinity; }
    SG_INLINE Lanes of(int j) const { return Lanes::load(lane + (Lanes::width - j)); }
  };

  Complex<Lanes> start_, z_;
  Lanes nearest_, second_nearest_;
  Point points_[N];
};

}  // namespace sg::SG_ISA
