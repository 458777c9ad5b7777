#include "solve/sure/wide_points.hpp"

namespace sg::SG_ISA {
namespace {

using Lanes = WidePoints::Lanes;
using Points = Complex<Lanes>;

// Beyond this ratio of two moduli, only "tiny" or "huge" matters.
constexpr double farthest = 120;

SG_INLINE Points gap_to(const WidePack& z, const LongWide& other, bool is_long) {
  const Lanes excess = Lanes(other.exponent) - z.exponent,
              factor = two_to_the(lesser(greater(excess, Lanes(-farthest)), Lanes(farthest)));
  const auto part = [&](const Points& own, const Point& its) SG_INLINE_LAMBDA {
    return Points{neg_mul_add(factor, its.re, own.re), neg_mul_add(factor, its.im, own.im)};
  };
  const Points head = part(z.mantissa, other.mantissa);
  return is_long ? head + part(z.tails[0], other.tails[0]) + part(z.tails[1], other.tails[1])
                 : head;
}

SG_INLINE MaskOf<Lanes> is_own(const Lanes& own, int j) { return magnitude(own - j) < Lanes(0.5); }

}  // namespace

WidePoints::Surroundings WidePoints::surroundings(const WidePack& z, const Lanes& own) const {
  Points sum = from_real(Lanes(0.0));
  Lanes nearest = infinity, second = infinity;
  for (int j = 0; j < count; ++j) {
    const Points gap = gap_to(z, points[j], is_long);
    const Lanes distance = select(is_own(own, j), Lanes(infinity), norm(gap));
    sum = scale_add(gap, Lanes(1.0) / distance, sum);
    note_distance(nearest, second, distance);
  }
  return {conj(sum), nearest, second};
}

Lanes WidePoints::correction_bound(const WidePoly& poly, const WidePack& z,
                                   const Lanes& own) const {
  const WideCoefficient& lead = poly.coefficients()[count];
  WideLanes<Lanes> product{to_lanes<Lanes>(lead.mantissa),
                           mul_add(z.exponent, count, lead.exponent)};
  for (int j = 0; j < count; ++j) {
    const MaskOf<Lanes> skip = is_own(own, j);
    const Lanes beyond = greater(Lanes(points[j].exponent - farthest) - z.exponent, Lanes(0.0));
    product.mantissa =
        select(skip, product.mantissa, product.mantissa * gap_to(z, points[j], is_long));
    product.exponent = select(skip, product.exponent, product.exponent + beyond);
    if (j % 4 == 3 || j == count - 1) product = widen_lanes(product.mantissa, product.exponent);
  }
  const WidePoly::Sample at = poly.whole(z);
  const Lanes excess = at.exponent - product.exponent;
  const Lanes unit =
      select(excess < Lanes(800.0), two_to_the(greater(excess, Lanes(-400.0))), Lanes(infinity));
  const Lanes residual = mul_add(at.term_sum, compensated_noise(count), square_root(norm(at.p)));
  return residual / square_root(norm(product.mantissa)) * (1 + residual_bound(count + 1)) * unit;
}

Lanes WidePoints::count_within(const WidePack& z, const Lanes& radius) const {
  Lanes outside = 0.0;
  for (int j = 0; j < count; ++j)
    outside = select(square(radius) < norm(gap_to(z, points[j], is_long)), outside + 1.0, outside);
  return count - outside;
}

}  // namespace sg::SG_ISA
