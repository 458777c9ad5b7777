// The search for one root from the origin, at a fixed low degree (section 2.2.3). It stops near
// Newton's regime: from there polish.hpp takes over, on the undivided polynomial.
// Nothing here is trusted. A search that goes astray is caught when its roots are checked.
#pragma once
#include "arith/goertzel.hpp"
#include "iterate/steps.hpp"
#include "lanes/guess.hpp"

namespace sg::SG_ISA {

// A search ends with the step at which |F| and |step| / |z| are under these. The error that is
// left costs the polish less than another step would cost the search.
constexpr double last_f = 0.15, last_step = 0.3;
// The same in lanes, where Laguerre's step is the last.
constexpr double last_f_in_lanes = 0.2, last_step_in_lanes = 0.2;
constexpr int search_limit = 24, search_limit_in_lanes = 8;

template <class L>
SG_INLINE Taylor<L> taylor_at_origin(const Complex<L>* poly) {
  return {poly[0], poly[1], poly[2]};
}

// Some root lies within |a_0 / a_n|^(1/n) of the origin. A first step that is undefined or goes far
// beyond that, as for a nearly binomial polynomial, would begin a cycle. It goes to that circle.
template <int Degree, class L>
SG_INLINE Complex<L> within_first_reach(const Complex<L>& z, const Complex<L>* poly) {
  const L reach = guess_power(norm(poly[0]) / norm(poly[Degree]), 0.5 / Degree);
  return select(norm(z) < square(reach) * 9.0, z, Complex<L>{reach * 0.6, reach * 0.8});
}

// One polynomial: |F| chooses between Laguerre's step and the cheaper SG step.
template <int Degree>
SG_INLINE Point search_root(const Point* poly) {
  Point z{};
  Taylor<double> at = taylor_at_origin(poly);
  for (int iteration = 1; iteration < search_limit; ++iteration) {
    const NewtonTerms<double> newton = newton_terms(at);
    // |F|^2 as a fraction, which decides the branch without waiting for a division.
    const double p_norm = norm(at.p), slope_norm = norm(at.dp);
    const double f_top = 4 * p_norm * norm(at.half_d2p), f_bottom = square(slope_norm);
    if (f_top < laguerre_regime * f_bottom) {
      // F is small at an inflection too. So the step must be short, or from the origin E small.
      const bool is_short = iteration == 1 ? norm(newton.step) * p_norm * norm(poly[3]) <
                                                 square(square(last_f)) * f_bottom
                                           : p_norm < square(last_step) * norm(z) * slope_norm;
      z = z - sg_step(newton.step, newton.half_f);
      if (f_top < square(last_f) * f_bottom && is_short) break;
    } else {
      const Point step = laguerre_step<Guessed>(newton, Degree);
      z = z - (iteration < 10 ? step : step * cycle_breaker(iteration));
      if (iteration == 1 && !(f_top < square(100) * f_bottom))
        z = within_first_reach<Degree>(z, poly);
    }
    at = goertzel<Degree>(poly, z);
  }
  return z;
}

// A polynomial in each lane. Lanes cannot choose their own regimes, so all take Laguerre's step.
// A lane that has arrived stands still, which keeps its result independent of its neighbours.
template <int Degree, class L>
SG_INLINE Complex<L> search_root(const Complex<L>* poly) {
  Complex<L> z = within_first_reach<Degree>(
      -laguerre_step<Exact>(newton_terms(taylor_at_origin(poly)), Degree), poly);
  MaskOf<L> arrived = no_lanes<L>();
  for (int iteration = 1; iteration < search_limit_in_lanes && !all(arrived); ++iteration) {
    const NewtonTerms<L> newton = newton_terms(horner<2>(poly, Degree, z));
    const MaskOf<L> near = norm(newton.step) < norm(z) * square(last_step_in_lanes) &&
                           norm(newton.half_f) < L(square(last_f_in_lanes / 2));
    z = select(arrived, z, z - laguerre_step<Exact>(newton, Degree));
    arrived = arrived || near;
  }
  return z;
}

}  // namespace sg::SG_ISA
