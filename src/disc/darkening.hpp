// Limb darkening, as a weight on uniform discs. With M(x) for the radius x rho and x^2 = 1 - mu^2,
//   darkened = M(1) + integral of weight(mu) (M(x) - M(1)) over mu from 0 to 1.
// For a brightness I(mu), the weight is x^2 I'(mu) over the star's mean brightness. Its derivative
// by a coefficient is one more weight on the same rings. This is the only file that knows the laws.
#pragma once
#include "arith/logarithm.hpp"
#include "lens/sources.hpp"

namespace sg::SG_ISA {

template <class L>
struct Weights {
  L value, by[most_coefficients];
};
using Weight = Weights<double>;

class Darkening {
 public:
  // For a known law.
  explicit Darkening(const Disc& disc) : law_(laws[disc.law - gamma_law]) {
    for (int k = 0; k < law_.count; ++k) {
      coefficients_[k] = disc.coefficients[k];
      coefficient_sum_ += magnitude(coefficients_[k]);
      mean_ += coefficients_[k] * terms[law_.terms[k]].mean;
    }
    inverse_mean_ = 1 / mean_;
    for (int i = 0; i < 3; ++i)
      moments_[i] = combined<double>([i](Term term) { return terms[term].moments[i]; });
  }

  // Whether it is one of the header's.
  static bool is_known(int law) {
    return law > gamma_law && law - gamma_law < static_cast<int>(sizeof(laws) / sizeof(Law));
  }
  static int coefficient_count(int law) { return laws[law - gamma_law].count; }
  int coefficient_count() const { return law_.count; }
  double coefficient_sum() const { return coefficient_sum_; }  // Of their sizes.
  bool is_uniform() const { return coefficient_sum_ == 0; }
  // No term is larger than 1.
  bool may_be_negative() const { return coefficient_sum_ > 1; }
  bool is_singular_at_limb() const { return law_.is_singular_at_limb; }
  // Whether the weights are even in mu.
  bool is_even() const { return law_.count == 1 && law_.terms[0] <= linear; }
  double mean_brightness() const { return mean_; }

  // For 0 < mu <= 1.
  template <class L>
  SG_INLINE Weights<L> at(const L& mu, const L& x_squared) const {
    return combined<L>([&](Term term) SG_INLINE_LAMBDA { return slope_of(term, mu) * x_squared; });
  }

  // The weights that are left for the rim itself.
  Weight of_rim() const { return darkened(1, 0, 0); }
  // What a uniform disc's terms in rho^2 and rho^4 are multiplied by.
  Weight second_order() const { return darkened(0, 1, 0); }
  Weight fourth_order() const { return darkened(0, 2, -1); }

  // A bound on the integral of each weight's size. It is summed term by term, since four terms can
  // cancel in all three moments and not in the next.
  Weight size() const {
    Weight sizes{};
    for (int k = 0; k < law_.count; ++k) {
      sizes.by[k] = terms[law_.terms[k]].size * inverse_mean_;
      sizes.value += sizes.by[k] * magnitude(coefficients_[k]);
    }
    for (int k = 0; k < law_.count; ++k)
      sizes.by[k] += sizes.value * magnitude(terms[law_.terms[k]].mean) * inverse_mean_;
    return sizes;
  }

  // The most that any term of a uniform disc's series is multiplied by. That is 1 less the integral
  // of the weight times a function which is within 1/2 of 1/2.
  double growth() const { return magnitude(1 - moments_[0].value / 2) + size().value / 2; }

 private:
  // The brightness is 1 plus a coefficient times each of its law's terms.
  enum Term { of_gamma, linear, quadratic, logarithmic, root, three_halves, second_power };

  template <class L>
  static SG_INLINE L slope_of(Term term, const L& mu) {
    switch (term) {
      case of_gamma:
        return 1.5;  // 1.5 mu - 1
      case linear:
        return 1.0;  // mu - 1
      case quadratic:
        return (1.0 - mu) * 2.0;  // -(1 - mu)^2
      case logarithmic:
        return -1.0 - logarithm(mu);  // -mu ln(mu)
      case root:
        return L(0.5) / square_root(mu);  // mu^(1/2) - 1
      case three_halves:
        return square_root(mu) * 1.5;  // mu^(3/2) - 1
      case second_power:
        return mu * 2.0;  // mu^2 - 1
    }
    __builtin_unreachable();
  }

  // A term's mean over the disc, the integrals of x^2 mu^p times its slope for p = 0, 2 and 4, and
  // that of x^2 times the slope's size. For mu^e - 1 the first are -e / (e + 2) and
  // 2 e / ((p + e) (p + e + 2)). Only the logarithm's slope changes sign, and its size is rounded
  // up.
  struct Integrals {
    double mean, moments[3], size;
  };
  static constexpr Integrals terms[] = {{0, {1, 1.0 / 5, 3.0 / 35}, 1},
                                        {-1.0 / 3, {2.0 / 3, 2.0 / 15, 2.0 / 35}, 2.0 / 3},
                                        {-1.0 / 6, {5.0 / 6, 1.0 / 10, 13.0 / 420}, 5.0 / 6},
                                        {2.0 / 9, {2.0 / 9, -14.0 / 225, -46.0 / 1225}, 0.503},
                                        {-1.0 / 5, {4.0 / 5, 4.0 / 45, 4.0 / 117}, 4.0 / 5},
                                        {-3.0 / 7, {4.0 / 7, 12.0 / 77, 12.0 / 165}, 4.0 / 7},
                                        {-1.0 / 2, {1.0 / 2, 1.0 / 6, 1.0 / 12}, 1.0 / 2}};

  // From gamma_law, and then in the header's order.
  struct Law {
    int count;
    Term terms[most_coefficients];
    bool is_singular_at_limb;
  };
  static constexpr Law laws[] = {{1, {of_gamma}, false},
                                 {0, {}, false},
                                 {1, {linear}, false},
                                 {2, {linear, quadratic}, false},
                                 {2, {linear, root}, true},
                                 {2, {linear, logarithmic}, true},
                                 {4, {root, linear, three_halves, second_power}, true}};

  // The darkened disc for M(x) = 1 - a - b mu^2 - c mu^4 inside the rim, and M(1) = 1.
  SG_INLINE Weight darkened(double a, double b, double c) const {
    const auto& [zeroth, second, fourth] = moments_;
    Weight result{1 - (a * zeroth.value + b * second.value + c * fourth.value), {}};
    for (int k = 0; k < law_.count; ++k)
      result.by[k] = -(a * zeroth.by[k] + b * second.by[k] + c * fourth.by[k]);
    return result;
  }

  // From a linear functional of each term.
  template <class L, class Of>
  SG_INLINE Weights<L> combined(Of of) const {
    Weights<L> weights{};
    for (int k = 0; k < law_.count; ++k) {
      weights.by[k] = of(law_.terms[k]) * inverse_mean_;
      weights.value = mul_add(weights.by[k], L(coefficients_[k]), weights.value);
    }
    for (int k = 0; k < law_.count; ++k)
      weights.by[k] =
          neg_mul_add(weights.value, L(terms[law_.terms[k]].mean * inverse_mean_), weights.by[k]);
    return weights;
  }

  const Law& law_;
  double coefficients_[most_coefficients]{}, coefficient_sum_ = 0, mean_ = 1, inverse_mean_;
  Weight moments_[3];
};

}  // namespace sg::SG_ISA
