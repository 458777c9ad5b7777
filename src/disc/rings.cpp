// The integral of darkening.hpp. Its integrand is smooth except where a ring touches a fold or
// passes through a cusp, so it is cut at those radii.
#include "disc/rings.hpp"

namespace sg::SG_ISA {
namespace {

class Rings {
 public:
  // `expected` is a guess at what the disc will be allowed, from which the rings take their goals.
  Rings(Sampler& sampler, Workspace& workspace, double rho, const Darkening& law,
        const Promise& promise, const Values& rim, const Errors& expected)
      : sampler_(sampler),
        workspace_(workspace),
        law_(law),
        promise_(promise),
        rim_(rim),
        allowed_(expected),
        rho_(rho),
        // A uniform disc has rings only for its derivative by the darkening.
        wanted_(law.is_uniform() ? bit(by_darkening) : promise.wanted),
        of_rings_((wanted_ | bit(magnification)) & ~bit(by_darkening)),
        tolerance_(allowed_for(law.moment(0))[magnification] / rim[magnification].re) {}

  // The whole disc. Its errors leave out the rim's.
  Estimate integrate_all(const Series& series) {
    const Growing<StationaryPoint>& points = workspace_.nearby.stationary_points();
    const double nearest = points.size() > 0 ? points[0].distance / rho_ : infinity,
                 rim = rim_[magnification].re;
    // With no caustic inside, M is nearly linear in mu^2, and that part needs no rule.
    if (nearest > 1 && magnitude(series.point - rim) < rim) linear_part_ = series.point - rim;
    base_ = rim_;
    add_weighted(base_, {{{linear_part_, 0}}}, law_.moment(2), bit(magnification));

    // The multipole's error bounds the term in mu^4. Only a share of that escapes the short cuts.
    const Errors bounds = series_bounds(series, nearest);
    const double ratio = Excess(bounds, allowed_, wanted_).ratio;
    const bool is_rough = law_.is_uniform() && tolerance_ > rough_tolerance;
    if (linear_part_ != 0 && of_rings_ == bit(magnification) &&
        (ratio * no_ring_share < 1 || is_rough))
      return {base_, {}};
    Estimate whole = ratio * one_ring_share < 1 ? by_one_ring(bounds) : by_pieces();
    for_each_lane(wanted_,
                  [&](int j) { whole.errors[j] = greater(whole.errors[j], ring_errors_[j]); });
    return whole;
  }

  bool has_failed() const { return has_failed_; }

  // A derivative by the lens that is small because its terms cancel is large nearby.
  Errors allowed(Values values) const {
    for (int p = 0; p < lens_parameters; ++p) {
      double& size = values[by_lens + p].re;
      const double limb = magnitude(rim_[by_lens + p].re * (1 - law_.moment(0).value));
      size = greater(magnitude(size), cancellation_share * (limb + term_sizes_[p]));
    }
    Errors errors = promise_.allowed(values);
    errors[by_darkening] *= discount_;
    return errors;
  }

 private:
  Errors series_bounds(const Series& series, double nearest) const {
    Errors bounds;
    const Weight total = law_.moment(0);
    for_each_lane(wanted_, [&](int j) {
      bounds[j] = !(nearest > 1 + stationary_range) ? infinity
                  : j == by_darkening
                      ? series.errors[magnification] * magnitude(total.by_coefficient)
                      : series.errors[j] * magnitude(total.value);
    });
    return bounds;
  }

  // Adds a ring's share of the outputs.
  void add_weighted(Values& sum, const Values& ring, const Weight& weight, unsigned outputs) const {
    for_each_lane(outputs, [&](int j) { sum[j] = scale_add(ring[j], weight.value, sum[j]); });
    sum[by_darkening].re += ring[magnification].re * weight.by_coefficient;
  }

  // The errors of a ring that would use up the disc's, at this weight.
  Errors allowed_for(const Weight& weight) const {
    Errors errors;
    for_each_lane(of_rings_, [&](int j) { errors[j] = allowed_[j] / magnitude(weight.value); });
    if ((wanted_ & bit(by_darkening)) != 0)
      errors[magnification] =
          lesser(errors[magnification], allowed_[by_darkening] / magnitude(weight.by_coefficient));
    return errors;
  }

  // M(x) - M(1), less the linear part, for a piece of this length.
  Values ring_at(double mu, double length, double rate) {
    const double share = rate / (square_root(greater(length, shortest_slack_piece)) * ring_slack *
                                 (discount_ > 1 ? plain_discount / discount_ : 1)),
                 x = square_root(greater((1 - mu) * (1 + mu), least_radius)),
                 size = rim_[magnification].re;
    const Weight own = law_.at(mu), weight{own.value * share, own.by_coefficient * share};
    Goal goal{of_rings_, 0, nullptr, allowed_for(weight)};
    goal.tolerance = lesser(goal.fixed[magnification] / size,
                            law_.is_uniform() ? loosest_uniform_ring : loosest_ring);
    goal.fixed[magnification] = goal.tolerance * size;
    Estimate ring = integrate_rim(sampler_, workspace_, x, rho_, goal);
    has_failed_ = has_failed_ || Excess(ring.errors, goal.fixed, of_rings_).ratio > stale_slack;
    for_each_lane(wanted_, [&](int j) {
      const double error = j == by_darkening ? ring.errors[magnification] * weight.by_coefficient
                                             : ring.errors[j] * weight.value;
      ring_errors_[j] = greater(ring_errors_[j], lesser(magnitude(error) / stale_slack, infinity));
    });
    for_each_lane(of_rings_, [&](int j) {
      ring.values[j] = ring.values[j] - rim_[j];
      if ((complex_outputs & bit(j)) == 0) ring.values[j].im = 0;
    });
    ring.values[magnification].re -= linear_part_ * square(mu);
    return ring.values;
  }

  // Gauss's rule of one node in mu^2. It is exact for M up to mu^4.
  Estimate by_one_ring(const Errors& bounds) {
    const Weight second = law_.moment(2);
    const double mu_squared = law_.moment(4).by_coefficient / second.by_coefficient;
    Estimate whole{base_, {}};
    add_weighted(whole.values, ring_at(square_root(mu_squared), 1, 1),
                 {second.value / mu_squared, second.by_coefficient / mu_squared}, of_rings_);
    for_each_lane(wanted_, [&](int j) { whole.errors[j] = one_ring_share * bounds[j]; });
    return whole;
  }

  Estimate by_pieces() {
    if (law_.is_uniform())
      discount_ = greater(lesser(rough_discount, loosest_discounted / tolerance_), 1.0);
    tolerance_ *= discount_;
    allowed_[by_darkening] *= discount_;
    cut_at_stationary_points();
    const auto with_base = [&](Estimate sum) {
      for (int j = 0; j < output_count; ++j) sum.values[j] = sum.values[j] + base_[j];
      return sum;
    };
    const auto choose = [&](const Estimate& sum) {
      return Excess(sum.errors, allowed_ = allowed(with_base(sum).values), wanted_);
    };
    return with_base(integrate(
        workspace_.rings, wanted_, ring_jump_factor, [&](Piece& piece) { evaluate(piece); }, choose,
        [&] { return sampler_.may_go_on() && !(has_failed_ && (of_rings_ & derivatives) != 0); }));
  }

  void evaluate(Piece& piece) {
    Samples samples;
    double sizes[lens_parameters]{};
    for (int i = 0; i < rules[piece.rule].count; ++i) {
      const Span::Node<double> node = piece.at(rules[piece.rule].nodes[i]);
      const double mu = piece.start + node.offset;
      Values value{};
      add_weighted(value, ring_at(mu, piece.length, node.rate / (piece.to - piece.from)),
                   law_.at(mu), of_rings_);
      for (int p = 0; p < lens_parameters && (of_rings_ & derivatives) != 0; ++p)
        sizes[p] += magnitude(value[by_lens + p].re + rim_[by_lens + p].re * law_.at(mu).value) *
                    node.rate * rules[piece.rule].weights[i][mean];
      samples.rates[i] = node.rate;
      for_each_lane(wanted_, [&](int j) {
        samples.re[j][i] = value[j].re;
        samples.im[j][i] = value[j].im;
      });
    }
    for (int p = 0; p < lens_parameters; ++p) term_sizes_[p] = greater(term_sizes_[p], sizes[p]);
    apply_rule(piece, samples, wanted_);
    if (piece.rule < gauss_8 && discount_ > plain_discount)
      piece.estimate.errors[by_darkening] *= discount_ / plain_discount;
  }

  int first_rule(const Span& span) const {
    const double difficulty = square(span.length) / tolerance_;
    if (difficulty < three_difficulty &&
        (span.length < three_length || tolerance_ > rough_tolerance))
      return gauss_3;
    const bool suits_eight =
        !(span.is_singular[0] && span.is_singular[1]) && (of_rings_ & derivatives) == 0;
    if (difficulty < (suits_eight ? six_difficulty : only_six_difficulty) || linear_part_ != 0)
      return gauss_6;
    return suits_eight && difficulty < eight_difficulty ? gauss_8 : gauss_16;
  }

  void cut_at_stationary_points() {
    // Points that lie this close together act as one.
    double least_gap =
        law_.is_uniform()
            ? greater(uniform_gap * tolerance_ / discount_, merge_gap * square_root(tolerance_))
            : merge_gap * square_root(lesser(tolerance_, loosest_merge));
    if ((of_rings_ & derivatives) != 0)
      least_gap = lesser(least_gap, derivative_merge_gap * tolerance_);
    workspace_.rings.clear();
    double nearest_limb = 1, nearest_centre = 1;
    for (const StationaryPoint& point : workspace_.nearby.stationary_points()) {
      nearest_limb = lesser(nearest_limb, magnitude(point.distance / rho_ - 1));
      nearest_centre = lesser(nearest_centre, point.distance / rho_);
    }
    const auto add = [&](double start, double end) {
      Span span{start,
                end - start,
                0,
                {start > 0 || nearest_limb < limb_gap, end < 1 || nearest_centre < centre_gap}};
      span.has_logarithm = (of_rings_ & derivatives) != 0;
      span.rule = first_rule(span);
      add_piece(workspace_.rings, span);
    };
    double start = 0, last_x = 1;
    const Growing<StationaryPoint>& points = workspace_.nearby.stationary_points();
    for (int i = points.size() - 1; i >= 0; --i) {
      const double x = points[i].distance / rho_, mu = square_root((1 - x) * (1 + x));
      if (!(greater(last_x - x, mu - start) >= least_gap) || x < least_gap) continue;
      add(start, mu);
      start = mu;
      last_x = x;
    }
    add(start, 1);
  }

  Sampler& sampler_;
  Workspace& workspace_;
  const Darkening& law_;
  const Promise& promise_;
  Values rim_, base_;
  Errors allowed_, ring_errors_{};
  double rho_;
  unsigned wanted_, of_rings_;
  double tolerance_;  // What is asked of the integral at unit weight, as a share of M(1).
  double linear_part_ = 0, discount_ = 1, term_sizes_[lens_parameters]{};
  bool has_failed_ = false;  // Some ring has missed its goal, so more rings cannot help.
};

}  // namespace

// The rim's values stand in for the disc's when the goals are set. If a derivative then turns out
// much smaller, the goals were too loose, and the disc is done again.
DiscResult integrate_disc(Sampler& sampler, Workspace& workspace, double rho, const Darkening& law,
                          const Promise& promise, const Series& series) {
  Goal goal{promise.wanted & ~bit(by_darkening), promise.tolerance, &promise, {}};
  Estimate whole{};
  for (int pass = 0;; ++pass) {
    const Estimate rim = integrate_rim(sampler, workspace, 1, rho, goal);
    bool may_improve = false;
    if (has_rings(law, promise) && is_finite(rim.errors[magnification])) {
      Rings rings(sampler, workspace, rho, law, promise, rim.values,
                  pass == 0 ? promise.allowed(rim.values) : goal.fixed);
      whole = rings.integrate_all(series);
      goal.fixed = rings.allowed(whole.values);
      may_improve = !law.is_uniform() && !rings.has_failed() && pass < 2 && sampler.may_go_on();
      const double limb = magnitude(1 - law.moment(0).value);
      for_each_lane(goal.wanted, [&](int j) {
        whole.errors[j] = greater(whole.errors[j], limb * rim.errors[j]);
      });
    } else {
      whole = rim;
      goal.fixed = promise.allowed(whole.values);
    }
    const bool is_met = Excess(whole.errors, goal.fixed, promise.wanted).ratio <= 1;
    if (is_met || !may_improve)
      return {whole.values, is_met, whole.errors[magnification] <= goal.fixed[magnification]};
    goal.promise = nullptr;
  }
}

}  // namespace sg::SG_ISA
