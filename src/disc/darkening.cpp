// Linear limb darkening, as a sum of uniform discs. With M(x) the magnification at radius x rho,
// and x^2 = 1 - nu^2,
//   magnification = M(1) + gamma * integral of 1.5 x^2 (M(x) - M(1)) over nu from 0 to 1.
// M is smooth except at the radii of the landmarks.
#include "disc/integral.hpp"
#include "disc/sampler.hpp"

namespace sg::SG_ISA {
namespace {

// Rounding leaves no more than this, however many nodes there are.
constexpr double finest_tolerance = 1e-12;

// The bounds on the derivatives' errors, in tolerances. That by gamma needs rings even where the
// magnification does not.
constexpr double derivative_ease = 30, least_gamma = 0.01;

// For each rule, what turns its two highest coefficients into a bound on the error. A ring that is
// tangent to a ridge gives M a kink that no landmark marks. Rerun the soak if these change.
constexpr double safety[rule_count][2] = {{1, 0.1}, {1, 0.7}, {2.5, 2.5}, {2.5, 2.5}},
                 jump_weight = 1;

class Rings {
 public:
  // `accuracy` is that of the integral above, and its base is the rim over gamma.
  Rings(Sampler& sampler, Workspace& workspace, const Disc& disc, const Sums& rim,
        const Accuracy& accuracy)
      : sampler_(sampler),
        workspace_(workspace),
        rim_(rim),
        accuracy_(accuracy),
        disc_(disc),
        tolerance_(accuracy.error * accuracy.base.magnification / rim.magnification) {}

  Estimate excess(const Central& central) {
    const Growing<Landmark>& landmarks = workspace_.nearby.landmarks();
    const double nearest = landmarks.size() > 0 ? landmarks[0].distance / disc_.rho : infinity;
    // With no caustic inside, M is nearly linear in nu^2, and that part needs no rule.
    if (nearest > 1 && magnitude(central.magnification - rim_.magnification) < rim_.magnification)
      drop_ = central.magnification - rim_.magnification;
    // The multipole's error bounds the term in x^4. Only a share of that escapes the first two
    // rules.
    const double room =
        nearest > 1 + landmark_range ? tolerance_ * rim_.magnification / central.series_error : 0;
    const bool is_plain = !sampler_.wanted().moment && !sampler_.wanted().gradient,
               is_rough = disc_.gamma == 0 && tolerance_ > 0.05;
    if (drop_ != 0 && is_plain && (room > 0.15 || is_rough))
      return {{drop_ / 5, {}, {}, 0, {}}, 0, 0};
    if (room > 0.02) return by_one_ring();
    cut_at_landmarks();
    Accuracy accuracy = accuracy_;
    accuracy.base.magnification += drop_ / 5;
    Estimate total = integrate(
        workspace_.rings, accuracy, jump_weight, [&](Piece& piece) { by_gauss(piece); },
        [&] { return sampler_.may_go_on(); });
    total.sums.magnification += drop_ / 5;
    return total;
  }

  // The greatest of the rings' errors, each over what it was allowed.
  double shortfall() const { return shortfall_; }

 private:
  Rule first_rule(double length) const {
    const double load = square(length) / tolerance_;
    if (load < 40 && (length < 0.3 || disc_.gamma == 0)) return three_nodes;
    if (load < 2e4 || drop_ != 0) return six_nodes;
    return load < 3e5 ? eight_nodes : sixteen_nodes;
  }

  void cut_at_landmarks() {
    Growing<Piece>& pieces = workspace_.rings;
    pieces.clear();
    const auto add = [&](double start, double length) {
      pieces.push({start, length, first_rule(length)});
    };
    // Landmarks that lie this close together act as one. A derivative alone can be rougher.
    const double least_gap = disc_.gamma == 0
                                 ? greater(15 * tolerance_, 0.3 * square_root(tolerance_))
                                 : 0.3 * square_root(lesser(tolerance_, 3e-3));
    double start = 0, last_x = 1;
    const Growing<Landmark>& landmarks = workspace_.nearby.landmarks();
    for (int i = landmarks.size() - 1; i >= 0; --i) {
      const double x = landmarks[i].distance / disc_.rho, nu = square_root((1 - x) * (1 + x));
      if (!(greater(last_x - x, nu - start) >= least_gap) || x < least_gap) continue;
      add(start, nu - start);
      start = nu;
      last_x = x;
    }
    add(start, 1 - start);
  }

  // M(x) - M(1). The ring's error may grow as its weight, for a piece of this length, falls.
  Sums ring_at(double nu, double length) {
    const double x_squared = greater((1 - nu) * (1 + nu), 1e-12),
                 ease = 1.5 / (x_squared * square_root(greater(length, 0.03)));
    const Accuracy accuracy{lesser(tolerance_ * ease, disc_.gamma == 0 ? 0.3 : 0.05),
                            sampler_.may_refine_gradient() ? accuracy_.roughness * ease : 1e100,
                            accuracy_.shift};
    const Estimate ring =
        integrate_rim(sampler_, workspace_, disc_.rho * square_root(x_squared), accuracy);
    shortfall_ = greater(shortfall_, accuracy.excess_error(ring));
    Sums above = ring.sums;
    above.add(rim_, -1);
    return above;
  }

  // Gauss's rule of one node for the weight nu^2 x^2. It is exact for M up to x^4.
  Estimate by_one_ring() {
    Estimate estimate{};
    estimate.sums.add(ring_at(square_root(3.0 / 7), 1), 7.0 / 15);
    return estimate;
  }

  void by_gauss(Piece& piece) {
    const GaussRule& rule = gauss_rules[piece.rule];
    Estimate& estimate = piece.estimate = {};
    Sums highest[2]{};
    piece.ends[0] = piece.ends[1] = {};
    for (int i = 0; i < rule.count; ++i) {
      const Piece::Node<double> node = piece.at(rule.node[i]);
      const double nu = piece.start + node.offset, density = 1.5 * (1 - nu) * (1 + nu),
                   weight = density * node.rate;
      Sums above = ring_at(nu, piece.length);
      above.magnification -= drop_ * square(nu);
      estimate.sums.add(above, weight * rule.weight[i]);
      for (int j = 0; j < 2; ++j) {
        highest[j].add(above, weight * rule.highest[j][i]);
        piece.ends[j].re += above.magnification * density * rule.ends[j][i];
      }
    }
    for (int j = 0; j < 2; ++j) {
      estimate.error += safety[piece.rule][j] * magnitude(highest[j].magnification);
      if (sampler_.may_refine_gradient())
        estimate.roughness +=
            safety[piece.rule][j] *
            (disc_.rho * sum_of_parts(highest[j].by_source) + magnitude(highest[j].by_log_radius));
    }
  }

  Sampler& sampler_;
  Workspace& workspace_;
  Sums rim_;
  Accuracy accuracy_;
  Disc disc_;
  double tolerance_;  // Relative to M(1).
  double drop_ = 0, shortfall_ = 0;
};

}  // namespace

DiscResult integrate_disc(Sampler& sampler, Workspace& workspace, const Caustics& caustics,
                          const Point& centre, const Disc& disc, const Central& central) {
  const Wanted wanted = sampler.wanted();
  const bool has_gradient = wanted.gradient, is_dark = disc.gamma != 0;
  const double tolerance = lesser(greater(disc.tolerance, finest_tolerance), 0.1),
               roughness = derivative_ease * greater(tolerance, 1e-8);
  workspace.nearby.survey(caustics, centre, is_dark || has_gradient ? 0 : disc.rho, disc.rho,
                          disc.rho * lesser(tolerance, 1e-3) * (has_gradient ? 1e-2 : 0.1));
  Accuracy accuracy{tolerance, roughness, sampler.shift()};
  const Estimate rim = integrate_rim(sampler, workspace, disc.rho, accuracy);
  DiscResult result{rim.sums, 0, CMPLX_OK};
  double shortfall = accuracy.excess_error(rim);
  if ((is_dark || has_gradient) && is_finite(shortfall)) {
    // If the rim fell short, the rings try no harder than it did.
    const double given_up = greater(shortfall, 1.0);
    accuracy.error *= given_up;
    accuracy.roughness = is_dark ? roughness : 1e100;
    accuracy.base.add(rim.sums, 1 / greater(magnitude(disc.gamma), least_gamma));
    if (!is_dark) sampler.want({false, false});
    Rings rings(sampler, workspace, disc, rim.sums, accuracy);
    const Estimate excess = rings.excess(central);
    sampler.want(wanted);
    result.sums.add(excess.sums, disc.gamma);
    result.by_gamma = excess.sums.magnification;
    if (is_dark)
      shortfall =
          given_up * greater(greater(1.0, rings.shortfall()), accuracy.excess_error(excess));
  }
  if (!(shortfall * tolerance <= disc.tolerance * 1.001) || !sampler.is_sound())
    result.status = CMPLX_TOLERANCE_NOT_MET;
  if (!workspace.nearby.is_whole() || !workspace.arcs.is_whole() || !workspace.rings.is_whole())
    result.status = CMPLX_ERROR_NO_MEMORY;
  return result;
}

}  // namespace sg::SG_ISA
