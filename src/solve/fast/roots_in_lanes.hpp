// One polynomial of low degree, with a root in each lane: all are polished and checked at once.
#pragma once
#include "iterate/polish.hpp"
#include "lanes/pack.hpp"
#include "solve/degree.hpp"
#include "solve/fast/approach.hpp"
#include "solve/fast/outcome.hpp"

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

// A quadratic whose roots' squared gap is under this share of their square may have a double root.
constexpr double least_formula_gap = 1e-13;

// The certificate can use the distances between roots from before the last step, or after it.
// The first are ready sooner, and the step is under 1/(5 N) of any of them.
enum class Distances { before_last_step, final };

template <int N>
class RootsInLanes {
 public:
  using Lanes = PackFor<N>;

  // Polishes the starting values. It gives guesses if each was near a root of its own, and nothing
  // if some were not. In both cases it leaves what its first step made of them in `stepped`, if
  // that is given.
  template <Distances distances>
  SG_INLINE Outcome polish_from(const Point* starts, const Point* poly, Point* stepped = nullptr) {
    double norms[N + 1];
    if (!prepare_norms(norms, poly, N)) return Outcome::nothing;
    start_ = load_points<Lanes>(starts, N);
    const Improved<Lanes> first = unchecked_polish(horner<2>(poly, N, start_), start_, stray_f);
    z_ = first.z;
    const bool is_stray = any(first.stray);
    if (!is_stray && certify<distances>(poly, norms)) return Outcome::certified;
    if (stepped != nullptr) store_points(stepped, N, first.z);
    return is_stray ? Outcome::nothing : Outcome::guesses;
  }

  // For estimates that need no first step. Returns whether they became the whole set of roots.
  SG_INLINE bool certify_from(const Complex<Lanes>& estimates, const Point* poly) {
    double norms[N + 1];
    z_ = estimates;
    return prepare_norms(norms, poly, N) && certify<Distances::before_last_step>(poly, norms);
  }

  // After polish_from has failed with this outcome. It leaves any guesses in place of the starts.
  SG_INLINE Outcome follow(Point* starts, const Point* poly, const Point* stepped,
                           Outcome polished) {
    double norms[N + 1];
    if (!prepare_norms(norms, poly, N)) return Outcome::nothing;
    start_ = load_points<Lanes>(starts, N);
    z_ = load_points<Lanes>(stepped, N);
    // Starts that are near their roots, or within the noise, have failed for the polynomial's sake.
    const MaskOf<Lanes> noisy = is_noise(horner<0>(poly, N, start_).p, norms, N, start_),
                        near = norm(z_ - start_) < norm(start_) * square(near_share);
    if ((N <= 3 || polished == Outcome::guesses || any(noisy)) && all(noisy || near))
      return Outcome::guesses;
    Approach approach = Approach::arrived;
    if constexpr (N <= 3)
      z_ = solve_by_formula<N, Lanes>(starts, poly);
    else
      approach = approach_by_aberth<N>(z_, poly, norms);
    if (approach == Approach::lost) return Outcome::nothing;
    const Complex<Lanes> guesses = z_;
    if (approach == Approach::arrived && certify<Distances::before_last_step>(poly, norms))
      return is_any_misplaced(starts) ? Outcome::certified : Outcome::in_place;
    store_points(starts, N, guesses);
    return Outcome::guesses;
  }

  // Takes roots that another stage has found from these starts.
  SG_INLINE void adopt(const Point* starts, const Point* roots) {
    start_ = load_points<Lanes>(starts, N);
    z_ = load_points<Lanes>(roots, N);
    measure_distances();
  }

  // The rest describe the roots after `adopt`, or once they are certified.
  SG_INLINE const Complex<Lanes>& roots() const { return z_; }
  SG_INLINE const Point* points() const { return points_; }
  // Squared distances from each root to its nearest and second nearest neighbours.
  SG_INLINE const Lanes& nearest() const { return nearest_; }
  SG_INLINE const Lanes& second_nearest() const { return second_nearest_; }
  SG_INLINE bool kept_places(int count) const {
    return (~lane_bits(kept_its_place(norm(z_ - start_), nearest_)) & first_lanes(count)) == 0;
  }

  SG_INLINE void measure_distances() {
    store_points(points_, N, z_);
    nearest_ = second_nearest_ = infinity;
    SG_UNROLL
    for (int j = 0; j < N; ++j) {
      note_distance(nearest_, second_nearest_,
                    floored_norm(z_ - to_lanes<Lanes>(points_[j]), SelfPenalty<N>::of(j)));
    }
  }

 private:
  // Beyond this |F|, Halley's step may lead to another start's root.
  static constexpr double stray_f = 0.5;

  template <Distances distances>
  SG_INLINE bool certify(const Point* poly, const double* norms) {
    for (int step = 0; step < 5; ++step) {
      const Polished<Lanes> next = polish(poly, norms, N, allowance_for(N), z_);
      if (distances == Distances::before_last_step) measure_distances();
      z_ = next.z;
      if (!all(next.converged)) {
        if (any(next.hopeless)) break;
        continue;
      }
      if (distances == Distances::final) measure_distances();
      if (all(next.clearance < nearest_)) {
        store_points(points_, N, z_);
        return true;
      }
    }
    return false;
  }

  // Whether some root is plainly that of another start than its own. Where none is, the order that
  // the iteration has left is as good as any.
  SG_INLINE bool is_any_misplaced(const Point* starts) const {
    const Lanes own = lesser(norm(z_ - start_), Lanes(infinity));
    Lanes least = own;
    SG_UNROLL
    for (int j = 0; j < N; ++j) least = lesser(norm(z_ - to_lanes<Lanes>(starts[j])), least);
    return any(least < own && kept_its_place(least, nearest_));
  }

  Complex<Lanes> start_, z_;
  Lanes nearest_, second_nearest_;
  Point points_[N];
};

}  // namespace sg::SG_ISA
