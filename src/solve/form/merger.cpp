#include "solve/form/merger.hpp"

#include "arith/wide_horner.hpp"

namespace sg::SG_ISA {
namespace {

using Fine = Complex<DoubleDouble>;

Fine times_power_of_two(const Fine& z, int exponent) {
  const auto scale = [&](const DoubleDouble& x) {
    return DoubleDouble(SG_ISA::times_power_of_two(x.high, exponent),
                        SG_ISA::times_power_of_two(x.low, exponent));
  };
  return {scale(z.re), scale(z.im)};
}

}  // namespace

Merger::Merger(const Point* poly, int degree, double tolerance)
    : poly_(poly), terms_(degree + 1), degree_(degree), tolerance_(tolerance) {}

void Merger::expand_at(const Point& centre) {
  const Wide c = widen(centre);
  Fine power = from_real(DoubleDouble(1));
  int power_exponent = 0, top = exponent_of(larger_part(poly_[0]));
  for (int j = 0; j <= degree_; ++j) {
    const Wide a = widen(poly_[j]);
    terms_[j].value = power * to_lanes<DoubleDouble>(a.mantissa);
    terms_[j].exponent = power_exponent + a.exponent;
    if (!is_zero(a.mantissa)) top = greater(top, terms_[j].exponent);
    power = power * to_lanes<DoubleDouble>(c.mantissa);
    const int own = exponent_of(larger_part(rounded(power)));
    power = times_power_of_two(power, -own);
    power_exponent += own + c.exponent;
  }
  for (int j = 0; j <= degree_; ++j) {
    terms_[j].value = times_power_of_two(terms_[j].value, terms_[j].exponent - top);
    terms_[j].modulus = modulus(rounded(terms_[j].value));
  }
}

// On the (size - 1)th derivative, relative to the centre.
Point Merger::newton_step(int size) const {
  Fine value = from_real(DoubleDouble(0)), slope = value;
  DoubleDouble binomial = 1;  // C(j, size - 1) / C(n, size - 1)
  for (int j = degree_; j >= size - 1; --j) {
    const Fine share = terms_[j].value * binomial;
    value = value + share;
    slope = slope + share * DoubleDouble(j - size + 1);
    binomial = binomial * (j - size + 1) / j;
  }
  return safe_quotient(rounded(value), rounded(slope));
}

// Writes the change d_j, times the phase of b_j, that has the least sum of |b_j|^2 |d_j|^2 /
// weight. Returns the root mean square of |d_j| that this implies, which no change can keep under.
double Merger::least_change(int conditions) {
  double total = 0, least_sum = 0;
  for (int j = 0; j <= degree_; ++j) {
    Term& term = terms_[j];
    term.basis = 1;
    term.basis_before = 0;
    term.change = {};
    total += term.weight > 0 ? term.modulus * (term.modulus / term.weight) : 0;
  }
  // Stieltjes's recurrence, with each polynomial brought to unit length.
  for (int k = 0; k < conditions && least_sum <= total * square(tolerance_); ++k) {
    double squared_length = 0, moment = 0;
    Fine sum = from_real(DoubleDouble(0));
    for (int j = 0; j <= degree_; ++j) {
      const double share = terms_[j].weight * square(terms_[j].basis.high);
      squared_length += share;
      moment += share * j;
      sum = sum + terms_[j].value * terms_[j].basis;
    }
    const double length = square_root(squared_length), mean = moment / squared_length;
    const Point component = rounded(sum) * (1 / length);
    least_sum += norm(component);
    for (int j = 0; j <= degree_; ++j) {
      Term& term = terms_[j];
      const DoubleDouble unit = term.basis * (1 / length);
      if (term.weight > 0)
        term.change = scale_add(component, unit.high * (term.weight / term.modulus), term.change);
      term.basis = unit * (DoubleDouble(j) - mean) - term.basis_before * length;
      term.basis_before = unit;
    }
  }
  return square_root(least_sum / total);
}

bool Merger::merges(Point& centre, double radius, int size) {
  if (!(backward_error(poly_, degree_, widen(centre)) < 16 * tolerance_)) return false;
  Point root = centre;
  for (int step = 0;; ++step) {
    expand_at(root);
    const Point change = newton_step(size);
    root = neg_mul_add(root, change, root);
    if (norm(change) < square(2 * unit_roundoff)) break;
    if (step == 12 || is_zero(root) ||
        !(modulus(root - centre) <= 2 * radius + 8 * unit_roundoff * modulus(centre)))
      return false;
  }
  // Lawson's weights lead from the least sum of squares to the least largest change.
  for (int j = 0; j <= degree_; ++j) terms_[j].weight = terms_[j].modulus;
  for (int round = 0; round < 30; ++round) {
    const double least = least_change(size - 1);
    if (!(least <= tolerance_)) return false;
    double largest = 0;
    for (int j = 0; j <= degree_; ++j) largest = greater(largest, modulus(terms_[j].change));
    if (largest <= tolerance_) break;
    for (int j = 0; j <= degree_; ++j)
      terms_[j].weight *= least / greater(modulus(terms_[j].change), 0.1 * least);
  }
  const Wide wide = widen(root);
  centre = narrow({without_parts_under(0x1p-112, wide.mantissa), wide.exponent});
  return true;
}

bool Merger::connects(const Point& root, const Point& true_root) const {
  for (int k = 1; k < 8; ++k) {
    const Point z = scale_add(true_root - root, k / 8.0, root);
    if (!is_finite(z) || is_zero(z) ||
        !(backward_error(poly_, degree_, widen(z)) < 1.99 * tolerance_))
      return false;
  }
  return true;
}

}  // namespace sg::SG_ISA
