// Adaptive quadrature over intervals whose ends may be singular. It serves both the way round a rim
// and the way out from the centre.
#pragma once
#include "arith/growing.hpp"
#include "disc/gauss.hpp"
#include "disc/sums.hpp"

namespace sg::SG_ISA {

// A piece that fails one rule takes the next, and after the last it is halved.
enum Rule { three_nodes, six_nodes, eight_nodes, sixteen_nodes, rule_count };
extern const GaussRule gauss_rules[rule_count];

// Part of an interval. The variable is start + length t^2 (3 - 2t), for t between `from` and `to`.
// That makes a square root at either end smooth. The two smallest rules have no nodes to spare for
// the ends, and take the variable as it is.
struct Piece {
  double start, length;
  int rule;
  double from = 0, to = 1;
  Estimate estimate{};
  Point ends[2]{};  // The integrand at `from` and at `to`, as the nodes predict it.

  template <class L>
  struct Node {
    L offset, rate;  // From the start, and its derivative by the rule's own variable.
  };

  template <class L>
  SG_INLINE Node<L> at(const L& node) const {
    if (rule < eight_nodes) return {node * length, length};
    const L t = mul_add(node, L(to - from), L(from));
    return {square(t) * neg_mul_add(t, L(2 * length), L(3 * length)),
            t * (1.0 - t) * (6 * length * (to - from))};
  }

  // The length beside an end in which a step could leave the piece's own estimate near zero.
  SG_INLINE double blind_length(int end) const {
    const double node = gauss_rules[rule].node[rule < eight_nodes ? 0 : 1];
    return magnitude(at(end == 0 ? node : 1 - node).offset - at(1.0 * end).offset);
  }
};

// What an Estimate must reach. Its bounds are relative to the result, which is `base` plus the
// Estimate.
struct Accuracy {
  double error, roughness;
  // The source may move this far. Where a rim grazes a caustic, rounding does as much as that.
  double shift;
  Sums base{};

  // It is at most 1 if the bound on the error is met.
  SG_INLINE double excess_error(const Estimate& estimate) const {
    return estimate.error / (error * size(estimate));
  }
  SG_INLINE bool is_missed_by(const Estimate& estimate) const {
    return excess_error(estimate) > 1 || estimate.roughness > roughness * size(estimate);
  }

 private:
  SG_INLINE double size(const Estimate& estimate) const {
    return magnitude(estimate.sums.magnification + base.magnification);
  }
};

// The pieces are in order, and the integrand is continuous from each to the next, and from the last
// to the first. So a jump between their ends counts as error, over the length that has no nodes.
// evaluate(piece) sets its estimate and its ends. It stops early if may_go_on() is false.
template <class Evaluate, class MayGoOn>
Estimate integrate(Growing<Piece>& pieces, const Accuracy& accuracy, double jump_weight,
                   Evaluate evaluate, MayGoOn may_go_on) {
  constexpr int piece_limit = 500;
  const auto update = [&](Piece& piece) {
    evaluate(piece);
    // A derivative has no bound where the rim touches a caustic, so it is not followed for ever.
    if (piece.to - piece.from < 0x1p-10) piece.estimate.roughness = 0;
  };
  for (Piece& piece : pieces) update(piece);
  for (;;) {
    Estimate total{};
    int worst = 0;
    double most = 0;
    const auto jump_after = [&](int i) {
      return sum_of_parts(pieces[i].ends[1] - pieces[i + 1 < pieces.size() ? i + 1 : 0].ends[0]);
    };
    for (int i = 0; i < pieces.size(); ++i) {
      const Piece& piece = pieces[i];
      const double error =
          piece.estimate.error +
          jump_weight * (jump_after((i > 0 ? i : pieces.size()) - 1) * piece.blind_length(0) +
                         jump_after(i) * piece.blind_length(1));
      total.sums.add(piece.estimate.sums);
      total.error += error;
      // The derivatives may use half of the pieces. The rest are kept for the magnification.
      const double roughness = pieces.size() < piece_limit / 2 ? piece.estimate.roughness : 0;
      total.roughness += roughness;
      const double share = greater(roughness * accuracy.error, error * accuracy.roughness);
      if (share > most) worst = i;
      most = greater(share, most);
    }
    // Only many pieces can show that the gradient is not one node's spike.
    if (pieces.size() >= 24)
      total.error -=
          lesser(accuracy.shift * sum_of_parts(total.sums.by_source + accuracy.base.by_source),
                 total.error);
    if (!pieces.is_whole()) total.error = infinity;
    if (!accuracy.is_missed_by(total) || !is_finite(total.error) || pieces.size() >= piece_limit ||
        !may_go_on())
      return total;
    if (pieces[worst].rule + 1 < rule_count) {
      ++pieces[worst].rule;
    } else {
      Piece second = pieces[worst];
      pieces[worst].to = second.from = 0.5 * (second.from + second.to);
      update(second);
      pieces.insert_at(worst + 1, second);
    }
    update(pieces[worst]);
  }
}

}  // namespace sg::SG_ISA
