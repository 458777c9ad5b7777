// Adaptive quadrature of all the outputs at once, over intervals whose ends may be singular. It
// serves both the way round a rim and the way in from the limb.
#pragma once
#include "arith/growing.hpp"
#include "disc/outputs.hpp"
#include "disc/rules.hpp"

namespace sg::SG_ISA {

// The integrand at the nodes of one rule.
struct Samples {
  double re[output_count][Rule::most_nodes], im[output_count][Rule::most_nodes];
  double rates[Rule::most_nodes];  // The variable's derivative by the rule's own.
};

// Part of an interval. The variable is start + length u(t), for t between `from` and `to`. At a
// singular end, u goes as t^2. That makes a square root smooth, and its reciprocal too. The two
// smallest of Gauss's rules have no nodes to spare for the ends, and take u = t.
struct Span {
  double start, length;
  int rule;
  bool is_singular[2];
  double from = 0, to = 1;
  bool has_logarithm = false;  // Then u goes as t^3.

  template <class L>
  struct Node {
    L offset, rate;  // From the start, and its derivative by the rule's own variable.
  };

  template <class L>
  SG_INLINE Node<L> at(const L& node) const {
    if (rule < gauss_8) return {node * length, length};
    const L t = mul_add(node, L(to - from), L(from));
    const double width = length * (to - from);
    const auto scaled = [&](const L& u, const L& slope) {
      return Node<L>{u * length, slope * width};
    };
    const L v = 1.0 - t;
    if (is_singular[0] && is_singular[1])
      return has_logarithm ? scaled(square(t) * t * mul_add(v, mul_add(v, L(6.0), L(3.0)), L(1.0)),
                                    square(t * v) * 30.0)
                           : scaled(square(t) * mul_add(v, L(2.0), L(1.0)), t * v * 6.0);
    if (!is_singular[0] && !is_singular[1]) return scaled(t, 1.0);
    const L near = is_singular[0] ? t : v, power = has_logarithm ? square(near) : near;
    return scaled(is_singular[0] ? power * t : neg_mul_add(power, v, L(1.0)),
                  power * (has_logarithm ? 3.0 : 2.0));
  }
};

struct Piece : Span {
  Estimate estimate;
  // The continuous outputs' integrands at `from` and at `to`, as the nodes predict them.
  PerOutput<Point, by_source> ends[2];
  // The length beside each end in which a step could leave the piece's own estimate near zero.
  double blind_lengths[2];
};

SG_INLINE void add_piece(Growing<Piece>& pieces, const Span& span) {
  if (Piece* piece = pieces.extend()) static_cast<Span&>(*piece) = span;
}

// Sets a piece's results for the wanted outputs. It `is_wary` where nothing else would show that a
// derivative's tails have vanished by chance.
void apply_rule(Piece& piece, const Samples& samples, Outputs wanted, bool is_wary);

// The pieces are in order, and a continuous output's integrand is so from each to the next, and
// from the last to the first. So a jump between their ends counts as error, over the length that
// has no nodes. evaluate(piece) applies its rule. choose(total) gives the Excess of the sum so far,
// and the worst piece for that output is refined until there is none, or may_go_on() is false. For
// a singular output, a piece whose nodes are within `least_blind` of its end is not refined.
template <class Evaluate, class Choose, class MayGoOn>
SG_INLINE void integrate(Estimate& total, Growing<Piece>& pieces, Outputs wanted,
                         double jump_factor, double least_blind, Evaluate evaluate, Choose choose,
                         MayGoOn may_go_on) {
  constexpr int piece_limit = 500;
  const auto error_of = [&](int i, int j) {
    const Piece &piece = pieces[i], &before = pieces[(i > 0 ? i : pieces.size()) - 1],
                &after = pieces[i + 1 < pieces.size() ? i + 1 : 0];
    if ((continuous_outputs & bit(j)) == 0) return piece.estimate.errors[j];
    return piece.estimate.errors[j] +
           jump_factor *
               (sum_of_parts(piece.ends[0][j] - before.ends[1][j]) * piece.blind_lengths[0] +
                sum_of_parts(piece.ends[1][j] - after.ends[0][j]) * piece.blind_lengths[1]);
  };
  Values parent;
  Outputs halved = 0;
  for (int first = 0, end = pieces.size();;) {
    for (int i = first; i < end; ++i) evaluate(pieces[i]);
    // A half's tails can vanish by chance, so the change that halving made counts as error too.
    for_each_output(halved, [&](int j) {
      Estimate &a = pieces[first].estimate, &b = pieces[first + 1].estimate;
      double& error = a.errors[j] > b.errors[j] ? a.errors[j] : b.errors[j];
      error = greater(halving_factor * sum_of_parts(a.values[j] + b.values[j] - parent[j]), error);
    });
    for_each_output(wanted, [&](int j) {
      total.values[j] = {};
      total.errors[j] = 0;
      for (int i = 0; i < pieces.size(); ++i) {
        total.values[j] = total.values[j] + pieces[i].estimate.values[j];
        total.errors[j] += error_of(i, j);
      }
    });
    const Excess excess = choose(total);
    if (excess.ratio <= 1 || excess.ratio == infinity || pieces.size() >= piece_limit ||
        !pieces.has_memory() || !may_go_on())
      return;
    double most = -1;
    for (int i = 0; i < pieces.size(); ++i) {
      const double error = error_of(i, excess.output);
      if (error > most) first = i;
      most = greater(error, most);
    }
    // A derivative has no bound where the rim touches a caustic, so it is not followed for ever.
    const Piece& worst = pieces[first];
    if ((continuous_outputs & bit(excess.output)) == 0 && worst.rule == gauss_16 &&
        (worst.at(1.0).offset - worst.at(0.0).offset < shortest_piece ||
         lesser(worst.blind_lengths[0], worst.blind_lengths[1]) < least_blind))
      return;
    end = first + 1;
    halved = pieces[first].rule < gauss_16 ? 0 : wanted & singular_outputs;
    assign(parent, pieces[first].estimate.values, halved);
    if (pieces[first].rule < gauss_16) {
      pieces[first].rule = pieces[first].rule == gauss_3 ? gauss_6 : gauss_16;
    } else {
      Piece second = pieces[first];
      second.from = 0.5 * (second.from + second.to);
      pieces.insert_at(end++, second);
      if (!pieces.has_memory()) return;
      pieces[first].to = second.from;
    }
  }
}

}  // namespace sg::SG_ISA
