// With W the sum of parity z over the images, and <> a mean round the rim, Green's theorem gives
//   magnification = <W e^(-i theta)> / r.
// The moment and the derivatives by the lens's parameters put their own sums in the place of W.
// With m the magnification of a point, the derivative by x - iy is 2 <m e^(-i theta)> / r, and
// that by log r is 2 (<m> - magnification).
#include "disc/rim.hpp"

#include "arith/turn.hpp"

namespace sg::SG_ISA {
namespace {

class Rim {
 public:
  Rim(Sampler& sampler, double x, double rho, const Goal& goal)
      : sampler_(sampler), goal_(goal), x_(x), radius_(x * rho) {}

  // The variable is the angle, in turns. The nodes before `first` have their samples already.
  SG_OUTLINE void evaluate(Piece& piece, int first) {
    for (const int count = rules[piece.rule].count; first < count; first += most_nodes)
      sample(piece, first, lesser(count - first, most_nodes) / Lanes::width);
    // An inner ring that errs stands out among its neighbours.
    apply_rule(piece, samples_, goal_.wanted, x_ == 1);
  }

  Excess excess_of(const Estimate& estimate) const {
    if (goal_.promise == nullptr) return {estimate.errors, goal_.fixed, goal_.wanted};
    Errors allowed = goal_.promise->allowed(estimate.values);
    if ((goal_.promise->wanted & by_coefficients) != 0)
      allowed[magnification] = lesser(allowed[magnification], allowed[by_darkening]);
    return {estimate.errors, allowed, goal_.wanted};
  }

 private:
  SG_INLINE void sample(const Span& span, int first, int packs) {
    Complex<Lanes> turns[most_packs], offsets[most_packs]{};
    for (int pack = 0, i = first; pack < packs; ++pack, i += Lanes::width) {
      const Span::Node<Lanes> node = span.at(Lanes::load(rules[span.rule].nodes + i));
      const Lanes angle = node.offset + span.start;
      store(samples_.rates + i, node.rate);
      turns[pack] = turn_by<3>((angle - nearest_whole(angle)) * (2 * pi));
      offsets[pack] = turns[pack] * radius_;
    }
    ImageSums sums[most_packs];
    sampler_.sample(sums, offsets, packs, goal_.wanted);
    // A constant has no integral, but would have a large error. So one node's sums are taken from
    // all.
    const Outputs of_images = goal_.wanted & ~bit(by_radius);
    const int middle = packs * Lanes::width / 2;
    for_each_output(has_reference_ ? 0 : of_images, [&](int j) {
      reference_[j] = lane_of(sums[middle / Lanes::width][j], middle % Lanes::width);
    });
    has_reference_ = true;
    for (int pack = 0, i = first; pack < packs; ++pack, i += Lanes::width) {
      const auto put = [&](int j, const Complex<Lanes>& value) SG_INLINE_LAMBDA {
        store(samples_.re[j] + i, value.re);
        store(samples_.im[j] + i, value.im);
      };
      const auto sum = [&](int j) { return sums[pack][j] - to_lanes<Lanes>(reference_[j]); };
      const Complex<Lanes> weight = turns[pack] * (1 / radius_);
      for_each_output(of_images & ~bit(by_source),
                      [&](int j) { put(j, times_conj(sum(j), weight)); });
      if ((of_images & bit(by_source)) == 0) continue;
      put(by_source, conj(turns[pack]) * (sum(by_source).re * (2 / x_)));
      put(by_radius, (sums[pack][by_source] - times_conj(sum(magnification), weight)) * 2.0);
    }
  }

  Samples samples_;
  Values reference_;
  Sampler& sampler_;
  const Goal& goal_;
  double x_, radius_;
  bool has_reference_ = false;
};

// The first pieces between the cuts. A short arc has little to add, and a long one would fail a
// single rule. The longest goes first, so that the reference is far from any caustic.
void add_arcs(Growing<Piece>& arcs, const Growing<Cut>& cuts, double tolerance) {
  const int count = cuts.size();
  const auto length = [&](int i) {
    return (i + 1 < count ? cuts[i + 1].angle : cuts[0].angle + 1) - cuts[i].angle;
  };
  int longest = 0;
  for (int i = 1; i < count; ++i)
    if (length(i) > length(longest)) longest = i;
  const double scale = 2 * pi * guess_power(tolerance * 1e3, -0.25);
  for (int k = 0, i = longest; k < count; ++k, i = i + 1 < count ? i + 1 : 0) {
    const bool first = cuts[i].is_singular[1],
               last = cuts[i + 1 < count ? i + 1 : 0].is_singular[0];
    const double difficulty = length(i) * scale * (first || last ? 1 : plain_arc);
    const int rule = difficulty < short_arc ? gauss_8 : gauss_16,
              parts = difficulty > long_arc ? 2 : 1;
    for (int part = 0; part < parts && difficulty > 0; ++part)
      add_piece(arcs, {cuts[i].angle,
                       length(i),
                       rule,
                       {first, last},
                       1.0 * part / parts,
                       (part + 1.0) / parts});
  }
}

}  // namespace

Estimate integrate_rim(Sampler& sampler, Workspace& workspace, double x, double rho,
                       const Goal& goal) {
  const Growing<Cut>& cuts = workspace.nearby.cuts(x * rho);
  Growing<Piece>& arcs = workspace.arcs;
  Rim rim(sampler, x, rho, goal);
  Estimate total;
  arcs.clear();
  if (cuts.size() > 0) {
    add_arcs(arcs, cuts, goal.tolerance);
  } else {
    Piece circle;
    static_cast<Span&>(circle) = {0, 1, trapezoid_8, {}};
    for (int done = 0; circle.rule <= trapezoid_64; done = rules[circle.rule++].count) {
      rim.evaluate(circle, done);
      if (rim.excess_of(circle.estimate).ratio > 1) continue;
      assign(total.values, circle.estimate.values, goal.wanted);
      assign(total.errors, circle.estimate.errors, goal.wanted);
      return total;
    }
    // Beyond a cusp, a ridge can be too sharp for evenly spaced nodes.
    for (int quarter = 0; quarter < 4; ++quarter)
      add_piece(arcs, {0, 1, gauss_16, {}, 0.25 * quarter, 0.25 * (quarter + 1)});
  }
  integrate(
      total, arcs, goal.wanted, rim_jump_factor,
      cut_roundings * sampler.rounding() / (2 * pi * x * rho),
      [&](Piece& piece) { rim.evaluate(piece, 0); },
      [&](const Estimate& sum) { return rim.excess_of(sum); }, [&] { return sampler.may_go_on(); });
  return total;
}

}  // namespace sg::SG_ISA
