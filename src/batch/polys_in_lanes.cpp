// The polish of a polynomial in each lane. It is compiled once here, for batches and paths alike.
#include "batch/polys_in_lanes.hpp"

namespace sg::SG_ISA {

using L = Pack<1>;

template <class D>
SG_INLINE Taylor<L> PolysInLanes<D>::evaluate(const Complex<L>& z, bool all_real) const {
  return all_real && !any(L(0.0) < magnitude(z.im)) ? real_horner(poly, degree.value, z.re)
                                                    : horner<2>(poly, degree.value, z);
}

// The sign of a zero must not show whether the neighbours allowed the shortcut.
template <class D>
SG_INLINE Complex<L> PolysInLanes<D>::unsigned_zeros(const Complex<L>& z) {
  return has_real_shortcut ? Complex<L>{z.re, z.im + 0.0} : z;
}

// Returns the `wanted` lanes in which every root has converged. A root that is done stands still,
// which keeps its result independent of its neighbours.
template <class D>
SG_INLINE MaskOf<L> PolysInLanes<D>::polish_further(L* clearance, MaskOf<L>* converged,
                                                    MaskOf<L> wanted, const L* norms,
                                                    bool all_real) {
  const int n = degree.value;
  for (int step = 0;; ++step) {
    int open[D::capacity], count = 0;
    MaskOf<L> done = wanted;
    for (int i = 0; i < n; ++i) {
      open[count] = i;
      count += any(wanted && !converged[i]) ? 1 : 0;
      done = done && converged[i];
    }
    if (count == 0 || step == 3) return done;
    for (int k = 0; k < count; ++k) {
      const int i = open[k];
      const Polished<L> next = certified_step(newton_terms(evaluate(roots[i], all_real)), norms, n,
                                              allowance_for(n), roots[i]);
      const MaskOf<L> moves = wanted && !converged[i];
      roots[i] = select(moves, unsigned_zeros(next.z), roots[i]);
      clearance[i] = select(moves, next.clearance, clearance[i]);
      converged[i] = converged[i] || (moves && next.converged);
      strays = select(moves && next.hopeless && !next.converged, strays + 1.0, strays);
    }
    wanted = wanted && strays < L(0.5);
  }
}

template <class D>
SG_INLINE void PolysInLanes<D>::measure_distances() {
  const auto measure = [&](int i) {
    L least = infinity;
    for (int j = 0; j < i; ++j) {
      const L distance = norm(roots[i] - roots[j]);
      least = lesser(least, distance);
      nearest[j] = lesser(nearest[j], distance);
    }
    nearest[i] = least;
  };
  if constexpr (D::capacity <= max_tuned_degree) {
    SG_UNROLL
    for (int i = 0; i < D::value; ++i) measure(i);
  } else {
    for (int i = 0; i < degree.value; ++i) measure(i);
  }
}

template <class D>
MaskOf<L> PolysInLanes<D>::polish_roots(bool accurate) {
  const int n = degree.value;
  const Allowance& allowed = allowance_for(n);
  L norms[D::capacity + 1], clearance[D::capacity];
  MaskOf<L> certified = prepare_norms(norms, poly, n), all_converged = certified;
  MaskOf<L> converged[D::capacity];
  L largest = 0.0;  // Of |F / 2|^2.
  const bool all_real = has_real_shortcut && all(real_lanes());
  // Each stage runs over several roots, so that the processor always has independent work.
  constexpr int block = lesser(D::capacity, max_tuned_degree);
  for (int first = 0; first < n; first += block) {
    const int end = lesser(first + block, n);
    Taylor<L> values[block];
    for (int i = first; i < end; ++i) values[i - first] = evaluate(roots[i], all_real);
    for (int i = first; i < end; ++i) {
      const NewtonTerms<L> newton = newton_terms(values[i - first]);
      const Polished<L> root = certified_step(newton, norms, n, allowed, roots[i]);
      largest = greater(largest, norm(newton.half_f));
      roots[i] = unsigned_zeros(root.z);
      clearance[i] = root.clearance;
      converged[i] = root.converged;
      all_converged = all_converged && root.converged;
    }
  }
  if (!all(all_converged)) {
    // Measured: beyond this |F|, a search is quicker than the steps that are still to come.
    const double largest_f = lesser(0.1 * n, 1.0);
    certified = certified && strays < L(0.5) && largest < L(square(largest_f / 2));
    if (any(certified))
      certified = polish_further(clearance, converged, certified, norms, all_real);
  }
  if (!any(certified)) return certified;
  measure_distances();
  for (int i = 0; i < n; ++i) certified = certified && clearance[i] < nearest[i];
  for (int i = 0; accurate && i < n; ++i) {
    Complex<L> sharp = roots[i];
    certified = certified && sharpen(sharp, poly, n);
    roots[i] = select(certified, sharp, roots[i]);
  }
  return certified;
}

// The tuned degrees, and the rest.
template MaskOf<L> PolysInLanes<Degree<2>>::polish_roots(bool);
template MaskOf<L> PolysInLanes<Degree<3>>::polish_roots(bool);
template MaskOf<L> PolysInLanes<Degree<4>>::polish_roots(bool);
template MaskOf<L> PolysInLanes<Degree<5>>::polish_roots(bool);
template MaskOf<L> PolysInLanes<Degree<6>>::polish_roots(bool);
template MaskOf<L> PolysInLanes<Degree<7>>::polish_roots(bool);
template MaskOf<L> PolysInLanes<Degree<8>>::polish_roots(bool);
template MaskOf<L> PolysInLanes<Degree<9>>::polish_roots(bool);
template MaskOf<L> PolysInLanes<Degree<10>>::polish_roots(bool);
template MaskOf<L> PolysInLanes<AnyDegree>::polish_roots(bool);

}  // namespace sg::SG_ISA
