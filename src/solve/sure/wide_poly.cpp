#include "solve/sure/wide_poly.hpp"

#include "arith/logarithm.hpp"

namespace sg::SG_ISA {
namespace {

using Lanes = WidePoly::Lanes;

template <class Number>
constexpr bool is_expansion = false;
template <int K, class L>
constexpr bool is_expansion<Expansion<K, L>> = true;

// A long polynomial's terms are so large that only this many fit the stack in lanes. Few clusters
// can be larger, and those go one at a time.
constexpr int max_long_order_in_lanes = 20;

}  // namespace

WidePoly::WidePoly(const Point* poly, int degree) : coefficients_(degree + 1), degree_(degree) {
  for (int k = 0; has_memory() && k <= degree; ++k)
    coefficients_[k] = wide_coefficient(widen(poly[k]));
}

WidePoly::WidePoly(const LongWide* poly, int degree)
    : coefficients_(degree + 1), long_(poly), degree_(degree), is_long_(true) {
  for (int k = 0; has_memory() && k <= degree; ++k) coefficients_[k] = wide_coefficient(poly[k]);
}

// Of the terms from `low` to `high`, over z^low.
template <class Number, int Capacity, class L>
SG_INLINE WideTaylor<L, Number, Capacity> WidePoly::taylor(const WideLanes<L>& z,
                                                           const Complex<L>* tails, int low,
                                                           int high, int order) const {
  const auto size = [all = &coefficients_[low]](int k) -> const WideCoefficient& { return all[k]; };
  if constexpr (is_expansion<Number>) {
    const auto mantissa = [&](int k) { return to_lanes<L>(long_[low + k].whole()); };
    return {size, mantissa, high - low, z, Expansion<3, L>{{z.mantissa, tails[0], tails[1]}},
            order};
  } else {
    return {size, high - low, z, order};
  }
}

WidePoly::Sample WidePoly::sum_terms(const WidePack& z, bool is_compensated, int low,
                                     int high) const {
  const auto sample_of = [](const auto& at) SG_INLINE_LAMBDA {
    return Sample{rounded(at.terms[0]), rounded(at.terms[1]), at.term_sum, at.exponent};
  };
  if (is_long_)
    return is_compensated ? sample_of(taylor<Expansion<5, Lanes>, 1>(z, z.tails, low, high, 1))
                          : sample_of(taylor<Expansion<3, Lanes>, 1>(z, z.tails, low, high, 1));
  if (is_compensated)
    return sample_of(taylor<Compensated<Complex<Lanes>>, 1>(z, z.tails, low, high, 1));
  const auto at = taylor<Complex<Lanes>, 1>(z, z.tails, low, high, 1);
  return {at.terms[0], at.terms[1], at.term_sum, at.exponent};
}

// Where the coefficients span a wide range, most terms are far under the largest. All those that
// are left out sum to less than a thousandth of the noise.
WidePoly::Sample WidePoly::sample(const WidePack& z, bool is_compensated) const {
  if (!is_windowed()) return sum_terms(z, is_compensated, 0, degree_);
  const Lanes slope = mul_add(logarithm(norm(z.mantissa)), 0.5 / 0.6931471805599453, z.exponent);
  const auto size = [&](int k) {
    return mul_add(slope, static_cast<double>(k), coefficients_[k].exponent);
  };
  Lanes odd = size(degree_), even = size(0);
  for (int k = 1; k < degree_; k += 2) {
    odd = greater(odd, size(k));
    even = greater(even, size(k + 1));
  }
  const Lanes least = greater(odd, even) + (binary_exponent(noise() / degree_) - 12);
  int low = 0, high = degree_;
  while (low < high && !any(least < size(low))) ++low;
  while (low < high && !any(least < size(high))) --high;
  Sample at = sum_terms(z, is_compensated, low, high);
  at.dp = scale_add(at.p / z.mantissa, Lanes(low), at.dp);
  return at;
}

template <class Number, int Capacity>
SG_OUTLINE Lanes WidePoly::expand_in_lanes(Point* terms, const WidePack& z, int order) const {
  const auto at = taylor<Number, Capacity>(z, z.tails, 0, degree_, order);
  for (int k = 0; k <= order; ++k)
    scatter([&](int lane) { return terms + lane * (order + 1) + k; }, rounded(at.terms[k]));
  return at.term_sum;
}

SG_OUTLINE double WidePoly::expand_alone(Point* terms, const WidePack& z, int lane,
                                         int order) const {
  const Point tails[] = {lane_of(z.tails[0], lane), lane_of(z.tails[1], lane)};
  const auto at = taylor<Expansion<5, double>, max_long_multiplicity>(
      WideLanes<double>{lane_of(z.mantissa, lane), lane_of(z.exponent, lane)}, tails, 0, degree_,
      order);
  for (int k = 0; k <= order; ++k) terms[k] = rounded(at.terms[k]);
  return at.term_sum;
}

Lanes WidePoly::expand(Point* terms, const WidePack& z, int count, int order) const {
  if (!is_long_)
    return expand_in_lanes<Compensated<Complex<Lanes>>, max_multiplicity>(terms, z, order);
  if (order <= max_long_order_in_lanes)
    return expand_in_lanes<Expansion<5, Lanes>, max_long_order_in_lanes>(terms, z, order);
  return lanes_of<Lanes>([&](int lane) {
    return lane < count ? expand_alone(terms + lane * (order + 1), z, lane, order) : 0;
  });
}

}  // namespace sg::SG_ISA
