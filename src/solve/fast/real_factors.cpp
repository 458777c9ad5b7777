#include "solve/fast/real_factors.hpp"

#include "solve/fast/real_estimate.hpp"
#include "solve/fast/roots_in_lanes.hpp"

namespace sg::SG_ISA {
namespace {

// The formula gives the whole set by construction, so only the residuals need a check. What may be
// a double root is left to the next stage, which can tell. The larger root comes first.
SG_INLINE Outcome solve_quadratic(Point* roots, const Point* poly) {
  using Lanes = PackFor<2>;
  const double a = poly[2].re, c = poly[0].re;
  const auto [middle, discriminant, half_gap, sum] = RealQuadratic<double>(c, poly[1].re, a);
  const MaskOf<Lanes> first = lane_numbers<Lanes>() < Lanes(0.5),
                      real = Lanes(0.0) < Lanes(discriminant);
  const Lanes bottom = select(real && !first, Lanes(sum), Lanes(a));
  const Complex<Lanes> z = with_unsigned_zeros(Complex<Lanes>{
      select(real, select(first, Lanes(sum), Lanes(c)), Lanes(middle)) / bottom,
      select(real, Lanes(0.0), select(first, Lanes(half_gap), Lanes(-half_gap))) / bottom});
  store_points(roots, 2, z);
  const double norms[] = {square(c), square(poly[1].re), square(a)};
  return all(has_small_residual(poly, norms, 2, z)) &&
                 magnitude(discriminant) > least_formula_gap * square(middle)
             ? Outcome::certified
             : Outcome::guesses;
}

// With real coefficients, every rounding treats a point and its mirror image alike. So the polish
// keeps the estimates exactly real, or exactly conjugate.
template <int N>
SG_INLINE Outcome polish_factors(Point* roots, const Point* poly) {
  using Part = Pack<1>;
  using Lanes = PackFor<N>;
  Part real[N + 1], x[N], heights[N / 2];
  for (int k = 0; k <= N; ++k) real[k] = poly[k].re;
  estimate_real<N, Part>({x, heights}, real, N);
  const auto estimate = [&](int i) SG_INLINE_LAMBDA {
    const Part height = i / 2 < N / 2 ? heights[i / 2] : Part(0.0);
    return joined_points<Lanes::width / Part::width>([&](int /*part*/) {
      return Complex<Part>{x[i], i % 2 == 0 ? -height : height};
    });
  };
  Complex<Lanes> z = estimate(N - 1);
  count_down(N - 2, 0, [&](int i) SG_INLINE_LAMBDA {
    z = select(lane_numbers<Lanes>() < Lanes(i + 0.5), estimate(i), z);
  });
  RootsInLanes<N> lanes;
  const bool certified = lanes.certify_from(z, poly);
  store_points(roots, N, certified ? with_unsigned_zeros(lanes.roots()) : z);
  return certified ? Outcome::certified : Outcome::guesses;
}

template <int N>
SG_FLAT Outcome solve(Point* roots, const double* real, int stride) {
  Point poly[N + 1];
  for (int k = 0; k <= N; ++k) poly[k] = {real[k * stride], 0};
  if (!is_tame(poly, N)) return Outcome::nothing;
  if constexpr (N == 2)
    return solve_quadratic(roots, poly);
  else
    return polish_factors<N>(roots, poly);
}

}  // namespace

Outcome solve_by_real_factors(Point* roots, const double* real, int stride, int degree) {
  return with_degree<max_factored_degree>(
      degree, [&](auto n) { return solve<n.value>(roots, real, stride); });
}

}  // namespace sg::SG_ISA
