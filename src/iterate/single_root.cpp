#include "iterate/single_root.hpp"

#include "arith/status.hpp"
#include "arith/wide_horner.hpp"
#include "iterate/steps.hpp"

namespace sg::SG_ISA {
namespace {

constexpr double adams_roundoff = 2e-15;  // Section 2.4.
constexpr int newton_patience = 10;

// A polynomial's values at one point, up to a common factor.
struct Sample {
  Taylor<double> at;
  double noise;       // The simplified Adams criterion, E_1.
  int step_exponent;  // Steps that are computed from `at` are in units of 2^step_exponent.
  bool plain;         // Whether unscaled arithmetic was enough.
};

SG_RARE Sample sample_at_any_scale(const Point* poly, int degree, const Point& z) {
  if (is_zero(z)) return {{poly[0], poly[1], degree > 1 ? poly[2] : Point{}}, 0, 0, false};
  const Wide wide = widen(z);
  const WideValue value = wide_horner(poly, degree, wide);
  return {value.at, adams_roundoff * value.term_sum, wide.exponent, false};
}

template <int Order>
SG_INLINE Sample sample(const Point* poly, int degree, const Point& z) {
  double sum = 0;
  const Taylor<double> at = horner_with_adams_sum<Order>(
      sum, poly, degree, z, modulus(z), [](const Point& p) { return larger_part(p); });
  if (is_safe_square(square(sum)) && is_safe_square(norm(at.dp)) &&
      larger_part(poly[degree]) > 1e-280)
    return {at, adams_roundoff * sum, 0, true};
  return sample_at_any_scale(poly, degree, z);
}

// Newton's regime renews the criterion only every tenth step (section 2.1). It also does so once z
// has moved far enough to change it, or a stale one could accept a point that is no root.
class NewtonSampler {
 public:
  SG_INLINE Sample operator()(const Point* poly, int degree, const Point& z) {
    const bool nearby = larger_part(z - where_) * degree < 0.25 * larger_part(z);
    if (++uses_ % newton_patience != 0 && nearby)
      return {horner<1>(poly, degree, z), noise_, 0, true};
    const Sample fresh = sample<1>(poly, degree, z);
    remember(z, fresh);
    return fresh;
  }
  SG_INLINE void remember(const Point& z, const Sample& fresh) {
    where_ = fresh.plain ? z : unknown_point;
    noise_ = fresh.noise;
  }
  bool is_tired() const { return uses_ % newton_patience == 0; }

 private:
  Point where_ = unknown_point;
  double noise_ = 0;
  int uses_ = 0;
};

SG_INLINE Regime regime_for(const Point& half_f) {
  const double f_norm = 4 * norm(half_f);
  if (f_norm < newton_regime) return Regime::newton;
  return f_norm < laguerre_regime ? Regime::sg : Regime::laguerre;
}

SG_INLINE Point step_in(Regime regime, const NewtonTerms<double>& newton, int degree) {
  if (regime == Regime::newton || degree == 1) return newton.step;
  if (regime == Regime::sg) return sg_step(newton.step, newton.half_f);
  return laguerre_step<Exact>(newton, degree);
}

// Where no step is defined, as at p' = 0: move by |z|, in a direction that differs each time.
SG_RARE Point kick(const Point& z, int iteration) {
  return z * 0.5 + polar(0.5 * larger_part(z), iteration);
}

// Where one term of p outweighs all the others, z is far from every root. Steps are then undefined,
// wild or slow. So go to the circle on which the next term takes over: outward from the constant
// term, and otherwise inward. Returns false, and leaves z, if it is not that far.
SG_RARE bool leap_to_roots(Point& z, const Point* poly, int degree, int iteration) {
  const double log2_z = is_zero(z) ? -1e4 : log2_modulus(z);
  const auto height = [&](int k) { return is_zero(poly[k]) ? -infinity : log2_modulus(poly[k]); };
  int top = 0;
  for (int k = 1; k <= degree; ++k)
    if (height(k) + (k - top) * log2_z > height(top)) top = k;
  double inner = -infinity, outer = infinity;
  for (int k = 0; k <= degree; ++k) {
    if (k < top) inner = greater(inner, (height(k) - height(top)) / (top - k));
    if (k > top) outer = lesser(outer, (height(top) - height(k)) / (k - top));
  }
  if (log2_z < inner + 3 || log2_z > outer - 3) return false;
  // Just outside it, since a step from exactly there can lead to the origin.
  const double log2_radius = lesser((top == 0 ? outer : inner) + 0.1, 1023.0);
  const Point direction = is_zero(z) ? polar(1, iteration) : widen(z).mantissa;
  const Wide radius = wide_polar(greater(log2_radius, -2000.0), 0);
  z = narrow({direction * (radius.mantissa.re / modulus(direction)), radius.exponent});
  return true;
}

// A search that has run long may be leaping to and fro across a ring of roots. No step need be
// longer than the distance to the nearest.
SG_RARE Point bounded_step(const Point& step, const Point* poly, int degree, const Point& z) {
  if (degree < 2 || is_zero(z) || !is_finite(step) || is_zero(step)) return step;
  const WideValue value = wide_horner(poly, degree, widen(z));
  if (is_zero(value.at.p)) return step;
  const Wide p = widen(value.at.p, value.exponent), lead = widen(poly[degree]);
  const double log2_bound = __builtin_log2(nearest_root_bound(p.mantissa, lead.mantissa, degree)) +
                            static_cast<double>(p.exponent - lead.exponent) / degree;
  const double excess = log2_modulus(step) - log2_bound;
  return excess > 0 ? times_power_of_two(step, -static_cast<int>(__builtin_round(excess))) : step;
}

int iterate(Point& z, int& evaluations, const Point* poly, int degree, Method method) {
  // A root at the origin has no relative precision to stop at, so it is recognised by its scale.
  const double as_good_as_zero = is_zero(poly[0]) ? unit_roundoff * larger_part(z) : -1;
  Regime regime = method.first;
  NewtonSampler newton_sampler;
  for (evaluations = 1;; ++evaluations) {
    if (larger_part(z) < as_good_as_zero) z = {};
    const bool sticks_to_newton = regime == Regime::newton;
    const Sample here =
        sticks_to_newton ? newton_sampler(poly, degree, z) : sample<2>(poly, degree, z);
    const double residual = sum_of_parts(here.at.p);
    if (residual <= 0.1 * here.noise) return CMPLX_OK;

    const NewtonTerms<double> newton = newton_terms(here.at);
    Point step = step_in(regime, newton, degree);
    if (method.dynamic && !sticks_to_newton) {
      regime = regime_for(newton.half_f);
      newton_sampler.remember(z, here);
    }
    if (!here.plain) step = times_power_of_two(step, here.step_exponent);
    if (residual <= here.noise) {
      // The one extra step of section 2.4, unless a multiple root has made it wild.
      if (sum_of_parts(step) * degree < 0x1p-26 * larger_part(z)) z = z - step;
      return CMPLX_OK;
    }
    if (evaluations == method.limit) return CMPLX_ERROR_NO_CONVERGENCE;

    if (evaluations >= 10) step = bounded_step(step, poly, degree, z) * cycle_breaker(evaluations);
    const Point next = z - step;
    const bool moves = is_finite(next) && !is_zero(step),
               is_suspect = !moves || !here.plain || (evaluations >= 10 && evaluations % 5 == 0);
    if (!is_suspect || !leap_to_roots(z, poly, degree, evaluations))
      z = moves ? next : kick(z, evaluations);
    if (method.dynamic && sticks_to_newton && newton_sampler.is_tired()) regime = Regime::laguerre;
  }
}

}  // namespace

int find_single_root(Point& root, int& evaluations, const Point* poly, int degree, Method method) {
  evaluations = 0;
  degree = true_degree(poly, degree);
  if (degree < 1) {
    root = unknown_point;
    return degree < 0 ? degree : CMPLX_ERROR_DEGREE;
  }
  Point z = is_finite(root) ? root : Point{};
  const int status = iterate(z, evaluations, poly, degree, method);
  root = z;
  return status;
}

}  // namespace sg::SG_ISA
