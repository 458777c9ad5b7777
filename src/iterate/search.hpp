// The search for one root from the origin, at a fixed low degree (section 2.2.3). It stops near
// Newton's regime: from there polish.hpp takes over, on the undivided polynomial.
// Nothing here is trusted. A search that goes astray is caught when its roots are checked.
#pragma once
#include "arith/goertzel.hpp"
#include "iterate/steps.hpp"
#include "lanes/guess.hpp"

namespace sg::SG_ISA {

// Up to this degree, few roots remain for a rough division to blur. Above it, a single search has
// its root mended by the division, and a search in lanes is held to a smaller F.
constexpr int max_unmended_degree = 5;

template <class L>
SG_INLINE Taylor<L> taylor_at_origin(const Complex<L>* poly) {
  return {poly[0], poly[1], poly[2]};
}

// A first step that is undefined or goes far beyond the nearest root, as for a nearly binomial
// polynomial, would begin a cycle. It goes to the circle that must hold that root.
template <class L>
SG_INLINE Complex<L> bounded_first_step(const Complex<L>& z, const Complex<L>& constant,
                                        const Complex<L>& lead, int degree) {
  const L bound = nearest_root_bound(constant, lead, degree);
  return select(norm(z) < square(bound) * 9.0, z, Complex<L>{bound * 0.6, bound * 0.8});
}

// One polynomial: |F| chooses between Laguerre's step and the cheaper SG step. The first step is
// from `early`, which is nearly the same polynomial.
SG_INLINE Point search_root(const Point* poly, const Point* early, int degree) {
  // It ends with the step at which |F| and |step| / |z| are under these. The error that is left
  // costs the polish less than another step would cost the search.
  const double last_f = 0.15, last_step = 0.3;
  Point z{};
  Taylor<double> at = taylor_at_origin(early);
  for (int iteration = 1; iteration < 24; ++iteration) {
    const NewtonTerms<double> newton = newton_terms(at);
    // |F|^2 as a fraction, which decides the branch without waiting for a division.
    const double p_norm = norm(at.p), slope_norm = norm(at.dp);
    const double f_top = 4 * p_norm * norm(at.half_d2p), f_bottom = square(slope_norm);
    if (iteration >= 5 && f_top > square(0.4) * f_bottom &&
        p_norm < square(0.02) * norm(z) * slope_norm) {
      // Short steps with a large F are closing in on a cluster. Any point in it will do.
      z = z - laguerre_step<Exact>(newton, local_degree(newton, degree)) * cycle_breaker(iteration);
      if (p_norm < square(3e-4) * norm(z) * slope_norm) break;
    } else if (f_top < laguerre_regime * f_bottom) {
      // F is small at an inflection too. So the step must be short, or from the origin E small.
      const bool is_short = iteration == 1 ? norm(newton.step) * p_norm * norm(early[3]) <
                                                 square(square(last_f)) * f_bottom
                                           : p_norm < square(last_step) * norm(z) * slope_norm;
      z = z - sg_step(newton.step, newton.half_f);
      if (f_top < square(last_f) * f_bottom && is_short) break;
    } else {
      const Point step = laguerre_step<Guessed>(newton, degree);
      z = z - (iteration < 10 ? step : step * cycle_breaker(iteration));
      if (iteration == 1 && !(f_top < square(100) * f_bottom))
        z = bounded_first_step(z, poly[0], poly[degree], degree);
    }
    at = goertzel(poly, degree, z);
  }
  return z;
}

// The precision of a search. In double it goes on to the rounding noise, so that its divisions keep
// the shape of a cluster.
enum class Search { in_single, in_double };

// Whether p is lost in its own rounding. The smaller roots are found first, so the lower half of
// the terms is enough to tell.
template <class L>
SG_INLINE MaskOf<L> is_noise(const Complex<L>& p, const Complex<L>* poly, int degree,
                             const Complex<L>& z) {
  L terms = 0.0;
  for (int k = degree / 2; k >= 0; --k) terms = mul_add(terms, norm(z), norm(poly[k]));
  return norm(p) < terms * square(2 * unit_roundoff);
}

// Laguerre's step from the origin. It reads three coefficients, and the leading one.
template <class L>
SG_INLINE Complex<L> first_guess(const Complex<L>* poly, const Complex<L>& lead, int degree) {
  return bounded_first_step(-laguerre_step<Exact>(newton_terms(taylor_at_origin(poly)), degree),
                            poly[0], lead, degree);
}

// A search in lanes ends with the step at which |F| and |step| / |z| are under these.
struct StoppingRule {
  double last_f, last_step;
  int limit;
};

// A polynomial in each lane. Lanes cannot choose their own regimes, so all take Laguerre's step.
// A lane that has arrived stands still, which keeps its result independent of its neighbours.
// evaluate(z, arrived) gives the Taylor coefficients, and may mark more lanes as arrived.
template <class L, class Evaluate>
SG_INLINE Complex<L> search_in_lanes(Complex<L> z, int degree, const StoppingRule& stop,
                                     Evaluate evaluate) {
  MaskOf<L> arrived = no_lanes<L>();
  for (int iteration = 1; iteration < stop.limit && !all(arrived); ++iteration) {
    const NewtonTerms<L> newton = newton_terms(evaluate(z, arrived));
    const MaskOf<L> near = norm(newton.step) < norm(z) * square(stop.last_step) &&
                           norm(newton.half_f) < L(square(stop.last_f / 2));
    z = select(arrived, z, z - laguerre_step<Exact>(newton, degree));
    arrived = arrived || near;
  }
  return z;
}

template <Search search, class L>
SG_INLINE Complex<L> search_root_in_lanes(const Complex<L>* poly, int degree,
                                          const Complex<L>& start) {
  const StoppingRule early{degree > max_unmended_degree ? 0.07 : 0.3, 0.2, 7},
      late{0.003, 0.02, 16};
  return search_in_lanes(start, degree, search == Search::in_single ? early : late,
                         [&](const Complex<L>& z, MaskOf<L>& arrived) SG_INLINE_LAMBDA {
                           Taylor<L> at = horner<2>(poly, degree, z);
                           if (search == Search::in_double)
                             arrived = arrived || is_noise(at.p, poly, degree, z);
                           return at;
                         });
}

}  // namespace sg::SG_ISA
