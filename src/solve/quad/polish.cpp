// At a double z, p is summed in three parts, p' in two and p'' in one. The quadratic that they make
// is solved in two steps, Newton's and a correction to it. docs/accuracy.md has the error bounds.
#include "solve/quad/polish.hpp"

#include "arith/arrays.hpp"
#include "solve/fast/roots_in_lanes.hpp"
#include "solve/form/form.hpp"

namespace sg::SG_ISA {
namespace {

using Lanes = Pack<1>;
using Points = Complex<Lanes>;
using Coefficient = Expansion<3, double>;

// With the ends this near the largest coefficient, and S under 1e100, no part that matters
// underflows.
constexpr int widest_span = 180;

struct LongStep {
  Points moves[2];
  Lanes clearance;  // As in iterate/polish.hpp.
  MaskOf<Lanes> converged;
};

// `longest` bounds the square of the step over |z|.
SG_OUTLINE LongStep step_from(const Points& z, const Coefficient* poly, const double* norms,
                              int degree, double longest) {
  Expansion<3, Lanes> p = to_lanes<Lanes>(poly[degree]);
  Points half_d2p = from_real(Lanes(0.0));
  Compensated<Points> dp = exactly(half_d2p);
  for (int k = degree - 1; k >= 0; --k) {
    half_d2p = mul_add(half_d2p, z, dp.value);
    dp = mul_add(dp, z, Compensated<Points>{p.parts[0], p.parts[1]});
    p = mul_add(p, Expansion<1, Lanes>{{z}}, to_lanes<Lanes>(poly[k]));
  }
  p = distilled(p);
  const Points slope = rounded(dp), newton = -p.parts[0] / slope, bent = half_d2p * newton;
  const Points left = mul_add(
      bent, newton, rounded(mul_add(dp, newton, Compensated<Points>{p.parts[0], p.parts[1]})));
  const Points correction = -left / scale_add(bent, Lanes(2.0), slope);

  const double n = degree;
  const Lanes z_norm = norm(z), terms = sum_of_squared_terms(norms, degree, z_norm);
  const MaskOf<Lanes> has_slope =
      terms * (square(10 * n * compensated_noise(degree)) * (n + 1)) < norm(slope) * z_norm;
  return {{newton, correction},
          mul_add(z_norm, square(2 * unit_roundoff), norm(newton)) * (32 * n * n),
          has_slope && terms < Lanes(1 / least_trusted_norm) && norm(newton) < z_norm * longest &&
              norm(half_d2p * correction * correction) < terms * square(n * quad_roundoff) &&
              norm(correction) * 4.0 < norm(newton) + z_norm * square(quad_roundoff)};
}

}  // namespace

bool solve_by_polishing(LongWide* roots, const LongWide* poly, int degree) {
  const Scratch<Coefficient> scaled(degree + 1);
  const Scratch<Point> heads(degree + 1), points(degree);
  const Scratch<double> norms(degree + 1), clearances(degree);
  if (scaled == nullptr || heads == nullptr || points == nullptr || norms == nullptr ||
      clearances == nullptr)
    return false;

  // New units bring the roots' geometric mean, and the largest coefficient, near 1.
  const int unit = static_cast<int>(
      nearest_whole(static_cast<double>(poly[0].exponent - poly[degree].exponent) / degree));
  const auto exponent_at = [&](int k) { return poly[k].exponent + k * unit; };
  int top = exponent_at(0);
  for (int k = 1; k <= degree; ++k)
    top = is_zero(poly[k].mantissa) ? top : greater(top, exponent_at(k));
  if (lesser(exponent_at(0), exponent_at(degree)) < top - widest_span) return false;
  for (int k = 0; k <= degree; ++k) {
    scaled[k] = poly[k].whole() *
                (exponent_at(k) < top - 800 ? 0 : power_of_two(lesser(exponent_at(k) - top, 0)));
    heads[k] = scaled[k].parts[0];
    norms[k] = norm(heads[k]);
  }
  if (solve_in_form(points, nullptr, heads, degree, 0) != CMPLX_OK) return false;

  const double longest =
      __builtin_exp2(__builtin_log2(3 * quad_roundoff / square(degree)) * (2.0 / 3));
  for (int first = 0; first < degree; first += Lanes::width) {
    const int count = lesser(Lanes::width, degree - first);
    Points z = load_points<Lanes>(points + first, count);
    LongStep step = step_from(z, scaled, norms, degree, longest);
    // A root that is done stands still, so that its conjugate in another pack gets the same steps.
    for (int retries = 0; !all(step.converged); ++retries) {
      if (retries == 2) return false;
      z = select(step.converged, z, z + (step.moves[0] + step.moves[1]));
      step = step_from(z, scaled, norms, degree, longest);
    }
    store_points(points + first, count, z);
    const Expansion<3, Lanes> root =
        distilled(Expansion<3, Lanes>{{z, step.moves[0], step.moves[1]}});
    Point parts[3][Lanes::width];
    for (int i = 0; i < 3; ++i) store_points(parts[i], Lanes::width, root.parts[i]);
    const Spread<Lanes> clearance(step.clearance);
    for (int lane = 0; lane < count; ++lane) {
      roots[first + lane] = normalised({{parts[0][lane], unit}, {parts[1][lane], parts[2][lane]}});
      clearances[first + lane] = clearance[lane];
    }
  }
  return are_apart(points, clearances, degree);
}

}  // namespace sg::SG_ISA
