#include "solve/sure.hpp"

#include "arith/arrays.hpp"
#include "arith/wide_horner.hpp"
#include "iterate/steps.hpp"
#include "solve/enclose.hpp"
#include "solve/polygon.hpp"

namespace sg::SG_ISA {
namespace {

unsigned long runs = 0;

// No root of a polynomial with double coefficients has an exponent beyond this.
constexpr int exponent_limit = 2200;

// The sum of 1 / (z - z_j) over all points but one, in units of z's exponent. It is not finite if
// one of them coincides with z.
Point repulsion(const Wide& z, const Wide* roots, int left_out, int degree) {
  Point sum{};
  for (int j = 0; j < degree; ++j)
    if (j != left_out) sum = sum + reciprocal(z.mantissa - in_units_of(roots[j], z.exponent));
  return sum;
}

Wide nudged(const Wide& z, double size, int direction) {
  return widen(mul_add(z.mantissa, polar(size, 1 + 2.4 * direction), z.mantissa), z.exponent);
}

// One of the two stages.
struct Precision {
  WideValue (*evaluate)(const Point* poly, int degree, const Wide& z);
  double noise;  // A backward error under this is lost in the rounding.
};

// Moves root i, and returns whether it has come to rest.
bool advance(Wide* roots, int i, const Point* poly, int degree, const Precision& precision) {
  Wide& z = roots[i];
  const WideValue value = precision.evaluate(poly, degree, z);
  if (backward_error(value) <= precision.noise) return true;
  const Point step = aberth_step(value.at.p, value.at.dp, repulsion(z, roots, i, degree));
  Point next = z.mantissa - step;
  if (!is_finite(next)) {
    z = nudged(z, 1e-7, i);
    return false;
  }
  if (is_zero(next)) next = z.mantissa * unit_roundoff;
  z = widen(next, z.exponent);
  z.exponent = lesser(greater(z.exponent, -exponent_limit), exponent_limit);
  return norm(step) < square(2 * unit_roundoff) * norm(next);
}

void iterate(Wide* roots, bool* at_rest, const Point* poly, int degree,
             const Precision& precision) {
  fill(at_rest, degree, false);
  bool moving = true;
  for (int sweep = 0; sweep < 400 && moving; ++sweep) {
    moving = false;
    for (int i = 0; i < degree; ++i) {
      if (!at_rest[i]) at_rest[i] = advance(roots, i, poly, degree, precision);
      moving = moving || !at_rest[i];
    }
  }
}

// How many more roots than points lie within |z - centre| < radius |centre|, by the argument
// principle and the trapezoid rule.
Point surplus_of_roots(const Wide& centre, double radius, const Wide* roots, const Point* poly,
                       int degree) {
  constexpr int samples = 32;
  Point sum{};
  for (int k = 0; k < samples; ++k) {
    const Point spoke = centre.mantissa * polar(radius, 2 * pi * (k + 0.5) / samples);
    const Wide z = widen(centre.mantissa + spoke, centre.exponent);
    const Taylor<double> at = wide_compensated_horner(poly, degree, z).at;
    sum = mul_add(times_power_of_two(spoke, centre.exponent - z.exponent),
                  at.dp / at.p - repulsion(z, roots, -1, degree), sum);
  }
  return sum * (1.0 / samples);
}

// A cluster can come to rest with one point too many, while a root elsewhere has none. To tell,
// root i is pulled just outside the region that passes for a root. From there Weierstrass's step
// leads back if the count is right, and otherwise to the missing root, where it is then left.
bool belongs_in_cluster(Wide* roots, int i, const Point* poly, int degree) {
  const Wide home = roots[i];
  const auto is_outside = [&](double distance) {
    return backward_error(wide_horner(poly, degree, nudged(home, distance, i))) >
           residual_bound(degree);
  };
  // Going both ways finds the region's radius, wherever in the cluster this root lies.
  double distance = 1e-9;
  while (distance < 1e9 && !(is_outside(distance) && is_outside(-distance))) distance *= 1.25;
  roots[i] = nudged(home, distance, i);
  const Point landing = roots[i].mantissa - weierstrass_correction(roots, i, poly, degree).value;
  const Point old = in_units_of(home, roots[i].exponent);
  const bool returns = norm(landing - old) < 0.25 * norm(roots[i].mantissa - old);
  const int unit = roots[i].exponent;
  roots[i] = home;
  // A cluster of forty or more can be so lopsided that the step misses, so the count is taken too.
  if (returns || norm(surplus_of_roots(home, distance, roots, poly, degree)) < 0.25 * 0.25)
    return true;
  if (is_finite(landing) && !is_zero(landing)) roots[i] = widen(landing, unit);
  return false;
}

enum class Verdict { whole_set, mended, wrong };

Verdict check(Wide* roots, const Point* poly, int degree) {
  for (int i = 0; i < degree; ++i) {
    const Correction correction = weierstrass_correction(roots, i, poly, degree);
    // The rest of the contract's bound is for the rounding to doubles.
    if (!(correction.backward_error <= 0.75 * residual_bound(degree))) return Verdict::wrong;
    // The corrections in an overfull cluster sum to the distance to the missing root.
    if (!(correction.bound * degree < 1e-9) && !belongs_in_cluster(roots, i, poly, degree))
      return Verdict::mended;
  }
  return Verdict::whole_set;
}

bool take_guesses(Wide* roots, const Point* guesses, int degree) {
  for (int i = 0; i < degree; ++i) {
    if (!is_finite(guesses[i]) || is_zero(guesses[i])) return false;
    roots[i] = nudged(widen(guesses[i]), 1e-10, i);
  }
  return true;
}

}  // namespace

int solve_surely(Wide* roots, const Point* poly, int degree, const Point* guesses) {
  __atomic_fetch_add(&runs, 1, __ATOMIC_RELAXED);
  const Scratch<bool> at_rest(degree);
  if (at_rest == nullptr) return CMPLX_ERROR_NO_MEMORY;
  for (int attempt = 0; attempt < 5; ++attempt) {
    const bool guessed = attempt == 0 && guesses != nullptr && take_guesses(roots, guesses, degree);
    if (!guessed && !polygon_starts(roots, poly, degree, 0.4 + 0.9 * attempt))
      return CMPLX_ERROR_NO_MEMORY;
    Verdict verdict = Verdict::mended;
    for (int round = 0; round < 20 && verdict == Verdict::mended; ++round) {
      iterate(roots, at_rest, poly, degree, {wide_horner, residual_bound(degree)});
      iterate(roots, at_rest, poly, degree, {wide_compensated_horner, compensated_noise(degree)});
      verdict = check(roots, poly, degree);
    }
    if (verdict == Verdict::whole_set) return CMPLX_OK;
  }
  return CMPLX_ERROR_NO_CONVERGENCE;
}

unsigned long sure_solver_runs() { return __atomic_load_n(&runs, __ATOMIC_RELAXED); }

}  // namespace sg::SG_ISA
