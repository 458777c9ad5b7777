#include "disc/quadrature.hpp"

namespace sg::SG_ISA {

// The lanes hold the functionals.
void apply_rule(Piece& piece, const Samples& samples, Outputs wanted, bool is_wary) {
  using Row = PackFor<functional_count>;
  const Rule& rule = rules[piece.rule];
  const double* factors = tail_factors[lesser<int>(piece.rule, trapezoid_8)];
  const MaskOf<Row> is_integral = lane_numbers<Row>() < Row(first_end);
  // A shorter piece has been halved, and is checked against its parent.
  const bool needs_trend =
      is_wary && piece.rule == gauss_16 && piece.to - piece.from >= 0.5 &&
      ((piece.from == 0 && piece.is_singular[0]) || (piece.to == 1 && piece.is_singular[1]));
  Row weights[Rule::most_nodes];
  for (int i = 0; i < rule.count; ++i)
    weights[i] = Row::load(rule.weights[i]) * select(is_integral, Row(samples.rates[i]), Row(1.0));
  for_each_output(wanted, [&](int j) {
    const auto sample = [&](int i) { return Complex<Row>{samples.re[j][i], samples.im[j][i]}; };
    // Two chains of additions, so that neither waits for the other.
    Complex<Row> sums = from_real(Row(0.0)), others = sums;
    int i = 0;
    for (; i + 8 <= rule.count; i += 8) {
      SG_UNROLL
      for (int k = i; k < i + 8; k += 2) {
        sums = scale_add(sample(k), weights[k], sums);
        others = scale_add(sample(k + 1), weights[k + 1], others);
      }
    }
    for (; i < rule.count; ++i) sums = scale_add(sample(i), weights[i], sums);
    sums = sums + others;
    const Spread<Row> re(sums.re), im(sums.im);
    const auto at = [&](int k) { return Point{re[k], im[k]}; };
    const Point second = at(first_tail + 1) + Point{-im[first_tail + 2], re[first_tail + 2]};
    piece.estimate.values[j] = at(mean);
    piece.estimate.errors[j] =
        square_root(norm(at(first_tail) * factors[0]) + norm(second * factors[1]));
    if ((continuous_outputs & bit(j)) != 0) {
      for (int end = 0; end < 2; ++end) piece.ends[end][j] = at(first_end + end);
      return;
    }
    // A cusp near an end can make a feature as narrow as the way to the first node. Both tails may
    // then vanish at once, so the coefficients of degrees 6 and 10 predict that of degree 14.
    if (needs_trend) {
      const double low = norm(at(first_trend)), high = norm(at(first_trend + 1));
      piece.estimate.errors[j] =
          greater(trend_factor * high / square_root(greater(low, high)), piece.estimate.errors[j]);
    }
    if (piece.to - piece.from < deep_piece) piece.estimate.errors[j] *= deep_factor;
  });
  const double node = rule.nodes[piece.rule < gauss_8 ? 0 : 1];
  piece.blind_lengths[0] = piece.at(node).offset - piece.at(0.0).offset;
  piece.blind_lengths[1] = piece.at(1.0).offset - piece.at(1 - node).offset;
}

}  // namespace sg::SG_ISA
