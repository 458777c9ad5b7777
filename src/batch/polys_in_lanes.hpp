// Polynomials of one low degree, one in each lane.
#pragma once
#include "iterate/polish.hpp"
#include "lanes/pack.hpp"
#include "solve/roots_in_lanes.hpp"

namespace sg::SG_ISA {

template <int N, class L>
struct PolysInLanes {
  Complex<L> poly[N + 1], roots[N];
  L nearest[N];  // After polish_roots: each root's squared distance to the next.

  // at(lane) is the address of that lane's coefficients, or of its roots.
  template <class Address>
  SG_INLINE void load_polys(Address at) {
    load(poly, N + 1, at);
  }
  template <class Address>
  SG_INLINE void load_roots(Address at) {
    load(roots, N, at);
  }
  template <class Address>
  SG_INLINE void store_roots(Address at) const {
    Point* rows[L::width];
    for (int lane = 0; lane < L::width; ++lane) rows[lane] = at(lane);
    for (int i = 0; i < N; ++i) scatter([&](int lane) { return rows[lane] + i; }, roots[i]);
  }

  // Returns the lanes whose roots are certified as the whole set.
  SG_OUTLINE MaskOf<L> polish_roots(bool accurate) {
    L norms[N + 1], clearance[N];
    MaskOf<L> certified = prepare_norms(norms, poly, N), converged[N], all_converged = certified;
    // Each stage runs over all the roots, so that the processor always has independent work.
    Taylor<L> values[N];
    for (int i = 0; i < N; ++i) values[i] = horner<2>(poly, N, roots[i]);
    for (int i = 0; i < N; ++i) {
      const Polished<L> root = certified_step(newton_terms(values[i]), norms, N, allowed, roots[i]);
      roots[i] = root.z;
      clearance[i] = root.clearance;
      converged[i] = root.converged;
      all_converged = all_converged && root.converged;
    }
    if (!all(all_converged))
      for (int i = 0; i < N; ++i)
        certified = certified && polish_further(roots[i], clearance[i], converged[i], norms);
    measure_distances();
    for (int i = 0; i < N; ++i) certified = certified && clearance[i] < nearest[i];
    for (int i = 0; accurate && i < N; ++i) certified = certified && sharpen(roots[i], poly, N);
    return certified;
  }

  template <class Start>
  SG_INLINE MaskOf<L> kept_places(Start start) const {
    MaskOf<L> kept = !no_lanes<L>();
    for (int i = 0; i < N; ++i)
      kept = kept && kept_its_place(norm(roots[i] - start(i)), nearest[i]);
    return kept;
  }

 private:
  static constexpr Allowance allowed{N};

  // A lane that has converged stands still, which keeps its result independent of its neighbours.
  SG_INLINE MaskOf<L> polish_further(Complex<L>& z, L& clearance, MaskOf<L> converged,
                                     const L* norms) const {
    for (int step = 0; step < 4 && !all(converged); ++step) {
      const Polished<L> next = polish(poly, norms, N, allowed, z);
      z = select(converged, z, next.z);
      clearance = select(converged, clearance, next.clearance);
      converged = converged || next.converged;
    }
    return converged;
  }

  template <class Address>
  static SG_INLINE void load(Complex<L>* to, int count, Address at) {
    const Point* rows[L::width];
    for (int lane = 0; lane < L::width; ++lane) rows[lane] = at(lane);
    for (int k = 0; k < count; ++k) to[k] = gather<L>([&](int lane) { return rows[lane] + k; });
  }

  SG_INLINE void measure_distances() {
    SG_UNROLL
    for (int i = 0; i < N; ++i) {
      L least = infinity;
      for (int j = 0; j < i; ++j) {
        const L distance = norm(roots[i] - roots[j]);
        least = lesser(least, distance);
        nearest[j] = lesser(nearest[j], distance);
      }
      nearest[i] = least;
    }
  }
};

}  // namespace sg::SG_ISA
