// The paper's "robust" stage: search, divide, and finish with a closed form.
// Each routine gives rough roots, the last one found first. They are unchecked.
#pragma once
#include "arith/closed_forms.hpp"
#include "iterate/search.hpp"

namespace sg::SG_ISA {

// The general solver searches down to a quadratic (section 2.5), which sets the order of its roots.
// The quintic solver stops at a cubic (section 4.1). That is faster, but fails more often.
enum class Ending { quadratic, cubic };

// Dividing by a rough root blurs the close roots that remain. So this takes Newton's step too, from
// the remainder, and mends the quotient to match. `early` gets the quotient before that: the next
// search can take its first step from it, and need not wait. Returns the better root.
SG_INLINE Point deflate_and_mend(Point* quotient, Point* early, const Point* poly, int degree,
                                 const Point& root) {
  const Point p = deflate(early, poly, degree, root),
              dp = deflate(quotient, early, degree - 1, root);
  const Point step = times_conj(p, dp) * (1 / (norm(dp) + negligible<double>));
  for (int k = 0; k < degree - 1; ++k) quotient[k] = neg_mul_add(quotient[k], step, early[k]);
  quotient[degree - 1] = early[degree - 1];
  return root - step;
}

// Whether a cubic's smallest root is lost in the formula's five digits, or its largest is beyond
// the formula's range in single precision. A search finds such roots at once.
template <class L>
SG_INLINE MaskOf<L> is_spread(const Complex<L>* cubic) {
  const L sum = sum_of_parts(cubic[2]), lead = sum_of_parts(cubic[3]);
  const MaskOf<L> lost = sum_of_parts(cubic[0]) * square(lead) * 1e9 < sum * square(sum);
  if constexpr (is_scalar<L>) return lost;
  return lost || lead * 2000.0 < sum;
}

// Each degree is a function of its own, which all higher degrees share. `early` is `poly`, or what
// that was before it was mended. Once one division is mended, so are the rest.
template <int N, Ending ending, class L>
SG_OUTLINE void estimate_roots(Complex<L>* roots, const Complex<L>* poly, const Complex<L>* early) {
  if constexpr (N == 2) {
    quadratic_formula(roots, poly);
  } else if constexpr (N == 3 && ending == Ending::cubic) {
    const MaskOf<L> spread = is_spread(poly);
    if (all(spread)) return estimate_roots<3, Ending::quadratic>(roots, poly, poly);
    rough_cubic_formula(roots, poly);
    if (!any(spread)) return;
    Complex<L> found[3];
    estimate_roots<3, Ending::quadratic>(found, poly, poly);
    for (int i = 0; i < 3; ++i) roots[i] = select(spread, found[i], roots[i]);
  } else {
    Complex<L> quotient[N], root;
    if constexpr (is_scalar<L>) {
      root = search_root(poly, early, N);
      if (N > max_unmended_degree || early != poly) {
        Point unmended[N];
        roots[N - 1] = deflate_and_mend(quotient, unmended, poly, N, root);
        return estimate_roots<N - 1, ending>(roots, quotient, unmended);
      }
    } else {
      root = search_root_in_lanes<Search::in_single>(poly, N, first_guess(poly, poly[N], N));
    }
    roots[N - 1] = root;
    deflate(quotient, poly, N, root);
    estimate_roots<N - 1, ending>(roots, quotient, quotient);
  }
}

template <int N, Ending ending, class L>
SG_INLINE void estimate_roots(Complex<L>* roots, const Complex<L>* poly) {
  estimate_roots<N, ending>(roots, poly, poly);
}

// In lanes, at any degree from 2. It divides `poly` in place. A search in double precision starts
// from those of `roots` that are finite.
template <Search search, class L>
SG_OUTLINE void estimate_roots(Complex<L>* roots, Complex<L>* poly, int degree) {
  for (; degree > 2; --degree) {
    Complex<L>& root = roots[degree - 1];
    if constexpr (search == Search::in_single) {
      root = first_guess(poly, poly[degree], degree);
    } else {
      const MaskOf<L> known = norm(root) < L(infinity);
      if (!all(known)) root = select(known, root, first_guess(poly, poly[degree], degree));
    }
    root = search_root_in_lanes<search>(poly, degree, root);
    deflate(poly, poly, degree, root);
  }
  quadratic_formula(roots, poly);
}

}  // namespace sg::SG_ISA
