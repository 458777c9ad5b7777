// Polynomials of one degree, one in each lane.
#pragma once
#include "arith/arrays.hpp"
#include "arith/scaling.hpp"
#include "iterate/polish.hpp"
#include "lanes/pack.hpp"
#include "solve/fast/roots_in_lanes.hpp"

namespace sg::SG_ISA {

// D is a Degree or AnyDegree.
template <class D>
struct PolysInLanes {
  using L = Pack<1>;

  Complex<L> poly[D::capacity + 1], roots[D::capacity];
  L nearest[D::capacity];  // After polish_roots: each root's squared distance to the next.
  L strays;                // The number of roots that are known to be too far off for polishing.
  Units<L> units;
  D degree;

  // at(lane) is the address of that lane's coefficients, or of its roots. If `scaled`, the pack
  // holds both in new units.
  template <bool scaled = false, class Address>
  SG_INLINE void load_polys(D n, Address at) {
    degree = n;
    strays = 0.0;
    const auto coefficient = columns(at);
    if constexpr (scaled) {
      units = Units<L>(coefficient(0), coefficient(n.value), n.value);
      units.apply(poly, coefficient, n.value);
    } else {
      for (int k = 0; k <= n.value; ++k) poly[k] = coefficient(k);
    }
  }
  template <bool scaled = false, class Address>
  SG_INLINE void load_roots(Address at) {
    const auto root = columns(at);
    for (int i = 0; i < degree.value; ++i) roots[i] = root(i);
    if constexpr (scaled) scale_roots(units.inverse_root_unit());
  }
  template <bool scaled = false, class Address>
  SG_INLINE void store_roots(Address at) const {
    Point* rows[L::width];
    for (int lane = 0; lane < L::width; ++lane) rows[lane] = at(lane);
    const L unit = scaled ? units.root_unit() : 1.0;
    for (int i = 0; i < degree.value; ++i)
      scatter([&](int lane) { return rows[lane] + i; }, scaled ? roots[i] * unit : roots[i]);
  }

  // Calls solve(factor) on starting values, in units that keep it in range. They have been
  // multiplied by the factor.
  template <class Solve>
  SG_INLINE MaskOf<L> in_safe_units(Solve solve) {
    const MaskOf<L> wild = !is_tame(poly, degree.value);
    if (any(wild)) {
      units = Units<L>(poly[0], poly[degree.value], degree.value);
      units.undo_where(!wild);
      units.apply(
          poly, [&](int k) { return poly[k]; }, degree.value);
      scale_roots(units.inverse_root_unit());
    }
    const MaskOf<L> solved = solve(any(wild) ? units.inverse_root_unit() : L(1.0));
    if (any(wild)) scale_roots(units.root_unit());
    return solved;
  }

  // Returns the lanes whose roots are certified as the whole set.
  MaskOf<L> polish_roots(bool accurate);

  // The same, but it leaves a polynomial with stray roots as it is.
  SG_INLINE MaskOf<L> polish_unless_stray(bool accurate) {
    const MaskOf<L> wanted = strays < L(0.5),
                    real = has_real_shortcut ? real_lanes() : no_lanes<L>();
    // An estimate this near the axis cannot be told from its conjugate in single precision.
    for (int i = 0; has_real_shortcut && any(real) && i < degree.value; ++i)
      roots[i].im = select(real && magnitude(roots[i].im) < magnitude(roots[i].re) * 1e-7, L(0.0),
                           roots[i].im);
    if (all(wanted)) return polish_roots(accurate);
    if (!any(wanted)) return wanted;
    Complex<L> before[D::capacity];
    copy(before, roots, degree.value);
    const MaskOf<L> certified = polish_roots(accurate);
    for (int i = 0; i < degree.value; ++i) roots[i] = select(wanted, roots[i], before[i]);
    return wanted && certified;
  }

  // After polish_roots, as pair_conjugates does. A certified root's error is far under the distance
  // to the next, so that distance tells a real root, and a root's partner.
  SG_INLINE void pair_conjugates(MaskOf<L> chosen) {
    chosen = chosen && real_lanes();
    if (any(chosen)) pair_conjugates_in(chosen);
  }

  // After polish_roots. start(i) is in the same units as the roots.
  template <class Start>
  SG_INLINE MaskOf<L> kept_places(Start start) const {
    MaskOf<L> kept = all_lanes<L>();
    for (int i = 0; i < degree.value; ++i)
      kept = kept && kept_its_place(norm(roots[i] - start(i)), nearest[i]);
    return kept;
  }

  // After polish_roots has failed. Returns the `wanted` lanes whose points are roots to half the
  // digits, and so have failed for the polynomial's sake, and not for their own.
  SG_OUTLINE MaskOf<L> are_nearly_roots(MaskOf<L> wanted) const {
    const int n = degree.value;
    L norms[D::capacity + 1];
    wanted = wanted && prepare_norms(norms, poly, n);
    for (int i = 0; i < n && any(wanted); ++i)
      wanted = wanted && norm(horner<0>(poly, n, roots[i]).p) <
                             sum_of_squared_terms(norms, n, norm(roots[i])) * unit_roundoff;
    return wanted;
  }

 private:
  // Real roots of real polynomials are evaluated in real arithmetic, at the degrees where that
  // pays.
  static constexpr bool has_real_shortcut = D::capacity > 5;

  SG_INLINE MaskOf<L> real_lanes() const {
    L largest = magnitude(poly[0].im);
    if (all(L(0.0) < largest)) return no_lanes<L>();
    for (int k = 1; k <= degree.value; ++k) largest = greater(magnitude(poly[k].im), largest);
    return !(L(0.0) < largest);
  }

  SG_INLINE void scale_roots(const L& factor) {
    for (int i = 0; i < degree.value; ++i) roots[i] = roots[i] * factor;
  }

  SG_OUTLINE void pair_conjugates_in(const MaskOf<L> chosen) {
    constexpr bool is_unrolled = D::capacity <= max_tuned_degree;
    const int n = degree.value;
    // From the last root down, so that none waits for another to replace it.
    count_down(n - 1, 0, [&](int i) SG_INLINE_LAMBDA {
      const MaskOf<L> real = square(roots[i].im) * 16.0 < nearest[i], complex = chosen && !real;
      // A part that could underflow in the caller's units must not become a negative zero.
      const Complex<L> z = without_parts_under(
          L(1e-300), Complex<L>{roots[i].re, select(real, L(0.0), roots[i].im)});
      roots[i] = select(chosen, z, roots[i]);
      if (!is_unrolled && !any(complex)) return;
      const Complex<L> mirror{z.re, L(0.0) - z.im};
      const L within = select(complex, nearest[i] * 0.25, L(0.0));
      count_down(n - 1, i + 1, [&](int j) SG_INLINE_LAMBDA {
        roots[j] = select(norm(roots[j] - mirror) < within, mirror, roots[j]);
      });
    });
  }

  // A function from k to entry k of each lane's row.
  template <class Address>
  static SG_INLINE auto columns(Address at) {
    const Point* rows[L::width];
    for (int lane = 0; lane < L::width; ++lane) rows[lane] = at(lane);
    return [rows](int k)
               SG_INLINE_LAMBDA { return gather<L>([&](int lane) { return rows[lane] + k; }); };
  }

  // The parts of polish_roots.
  SG_INLINE Taylor<L> evaluate(const Complex<L>& z, bool all_real) const;
  static SG_INLINE Complex<L> unsigned_zeros(const Complex<L>& z);
  SG_INLINE MaskOf<L> polish_further(L* clearance, MaskOf<L>* converged, MaskOf<L> wanted,
                                     const L* norms, bool all_real);
  SG_INLINE void measure_distances();
};

}  // namespace sg::SG_ISA
