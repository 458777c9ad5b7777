// The integral of darkening.hpp. Its integrand is smooth except where a ring touches a fold or
// passes through a cusp, so it is cut at those radii.
#include "disc/rings.hpp"

namespace sg::SG_ISA {
namespace {

// Applies f to the value of these weights, and to each derivative.
template <class F, class... Of>
SG_INLINE Weight each_weight(F f, const Of&... of) {
  Weight result{f(of.value...), {}};
  for (int k = 0; k < most_coefficients; ++k) result.by[k] = f(of.by[k]...);
  return result;
}

class Rings {
 public:
  // `allowed` starts as a guess, from which the rings take their goals, and ends as the promise.
  Rings(Sampler& sampler, Workspace& workspace, double rho, const Darkening& law,
        const Promise& promise, const Estimate& rim, Estimate& whole, Errors& allowed)
      : sampler_(sampler),
        workspace_(workspace),
        law_(law),
        promise_(promise),
        rim_(rim.values),
        rim_errors_(rim.errors),
        whole_(whole),
        allowed_(allowed),
        rho_(rho),
        // A uniform disc has rings only for its derivatives by the darkening.
        wanted_(law.is_uniform() ? promise.wanted & by_coefficients : promise.wanted),
        of_rings_((wanted_ | bit(magnification)) & ~by_coefficients),
        tolerance_(allowed_for(law.size())[magnification] / rim_[magnification].re) {}

  // Sets the whole disc's values and errors.
  void integrate_all(const Series& series) {
    const Growing<StationaryPoint>& points = workspace_.nearby.stationary_points();
    const double nearest = points.size() > 0 ? points[0].distance / rho_ : infinity,
                 rim = rim_[magnification].re;
    for_each_output(promise_.wanted,
                    [&](int j) { whole_.errors[j] = ring_errors_[j] = term_sizes_[j] = 0; });
    // Unlensed light is summed exactly, so only the rest makes a rule's work hard.
    if (wanted_ == bit(magnification))
      faintness_ =
          greater(lesser(rim / magnitude(rim - sampler_.background()), most_faintness), 1.0);
    // With no caustic inside, M is nearly linear in mu^2, and that part needs no rule.
    if (nearest > 1 && magnitude(series.point - rim) < rim) linear_part_ = series.point - rim;
    assign(whole_.values, rim_, promise_.wanted & ~by_coefficients);
    whole_.values[magnification].re += linear_part_ * law_.moment(2).value;
    for_each_coefficient([&](int j, int k) {
      whole_.values[j] = {linear_part_ * law_.moment(2).by[k], 0};
    });

    // The multipole's error bounds the term in mu^4. Only a share of that escapes the short cuts.
    const auto is_within = [&](const Weight& left) {
      return nearest > 1 + stationary_range &&
             Excess(weighted(series.errors, left), allowed_, wanted_).ratio < 1;
    };
    const bool is_rough = law_.is_uniform() && tolerance_ > rough_tolerance;
    const bool needs_no_ring =
        linear_part_ != 0 && of_rings_ == bit(magnification) &&
        (is_rough ||
         is_within(each_weight([](double size) { return no_ring_share * size; }, law_.size())));
    if (!needs_no_ring && is_within(left_by_one_ring()))
      add_one_ring(series);
    else if (!needs_no_ring)
      add_pieces();
    for_each_output(promise_.wanted, [&](int j) {
      const double of_rim = (by_coefficients & bit(j)) != 0 ? 0 : law_.limb() * rim_errors_[j];
      whole_.errors[j] = greater(of_rim, greater(ring_errors_[j], whole_.errors[j]));
    });
    renew_allowed();
  }

  bool has_failed() const { return has_failed_; }

 private:
  // A derivative by the lens that is small because its terms cancel is large nearby.
  void renew_allowed() {
    const auto size = [&](int j) {
      if (j < by_lens) return whole_.values[j];
      const double terms = magnitude(rim_[j].re) * law_.limb() + term_sizes_[j];
      return from_real(greater(magnitude(whole_.values[j].re), cancellation_share * terms));
    };
    assign(allowed_, promise_.allowed_with<double>(size), promise_.wanted);
    for_each_coefficient([&](int j, int /*k*/) { allowed_[j] *= discount_; });
  }

  // Calls visit(output, k) for each coefficient whose derivative is wanted.
  template <class Visit>
  SG_INLINE void for_each_coefficient(Visit visit) const {
    for_each_output(wanted_ & by_coefficients, [&](int j) { visit(j, j - by_darkening); });
  }

  // The size of each output's error, for these errors of a ring at this weight.
  Errors weighted(const Errors& errors, const Weight& weight) const {
    Errors sizes;
    for_each_output(of_rings_, [&](int j) { sizes[j] = errors[j] * magnitude(weight.value); });
    for_each_coefficient(
        [&](int j, int k) { sizes[j] = errors[magnification] * magnitude(weight.by[k]); });
    return sizes;
  }

  // Adds a ring's share of the outputs.
  void add_weighted(Values& sum, const Values& ring, const Weight& weight) const {
    for_each_output(of_rings_, [&](int j) { sum[j] = scale_add(ring[j], weight.value, sum[j]); });
    for_each_coefficient([&](int j, int k) { sum[j].re += ring[magnification].re * weight.by[k]; });
  }

  // The errors of a ring that would use up the disc's, at this weight.
  Errors allowed_for(const Weight& weight) const {
    Errors errors;
    const auto set = [&](int j) { errors[j] = allowed_[j] / magnitude(weight.value); };
    set(magnification);
    for_each_output(of_rings_ & ~bit(magnification), set);
    for_each_coefficient([&](int j, int k) {
      errors[magnification] = lesser(allowed_[j] / magnitude(weight.by[k]), errors[magnification]);
    });
    return errors;
  }

  // M(x) - M(1), less the linear part, for a piece of this length.
  Estimate ring_at(double mu, double length, double rate) {
    const double share = rate / (square_root(greater(length, shortest_slack_piece)) * ring_slack *
                                 (discount_ > 1 ? plain_discount / discount_ : 1)),
                 x = square_root(greater((1 - mu) * (1 + mu), least_radius)),
                 size = rim_[magnification].re;
    const Weight weight = each_weight([&](double own) { return own * share; }, law_.at(mu));
    Goal goal{of_rings_, 0, nullptr, allowed_for(weight)};
    goal.tolerance = lesser(goal.fixed[magnification] / size,
                            law_.is_uniform() ? loosest_uniform_ring : loosest_ring);
    goal.fixed[magnification] = goal.tolerance * size;
    goal.tolerance *= faintness_;
    Estimate ring = integrate_rim(sampler_, workspace_, x, rho_, goal);
    has_failed_ = has_failed_ || Excess(ring.errors, goal.fixed, of_rings_).ratio > stale_slack;
    const Errors errors = weighted(ring.errors, weight);
    for_each_output(wanted_, [&](int j) {
      ring_errors_[j] = greater(ring_errors_[j], lesser(errors[j] / stale_slack, infinity));
    });
    for_each_output(of_rings_, [&](int j) {
      ring.values[j] = ring.values[j] - rim_[j];
      if ((complex_outputs & bit(j)) == 0) ring.values[j].im = 0;
    });
    ring.values[magnification].re -= linear_part_ * square(mu);
    return ring;
  }

  // One node in mu^2. It is Gauss's for the linear law, and then exact for M up to mu^4.
  static constexpr double one_node = 3.0 / 7;

  Weight left_by_one_ring() const {
    return each_weight(
        [](double size, double second, double fourth) {
          return one_ring_share * size + magnitude(fourth - one_node * second);
        },
        law_.size(), law_.moment(2), law_.moment(4));
  }

  void add_one_ring(const Series& series) {
    assign(whole_.errors, weighted(series.errors, left_by_one_ring()), wanted_);
    add_weighted(whole_.values, ring_at(square_root(one_node), 1, 1).values,
                 each_weight([](double second) { return second / one_node; }, law_.moment(2)));
  }

  void add_pieces() {
    if (law_.is_uniform())
      discount_ = greater(lesser(rough_discount, loosest_discounted / tolerance_), 1.0);
    tolerance_ *= discount_;
    for_each_coefficient([&](int j, int /*k*/) { allowed_[j] *= discount_; });
    cut_at_stationary_points();
    Values base;
    assign(base, whole_.values, wanted_);
    const auto choose = [&](const Estimate& sum) {
      for_each_output(wanted_, [&](int j) { whole_.values[j] = base[j] + sum.values[j]; });
      assign(whole_.errors, sum.errors, wanted_);
      renew_allowed();
      return Excess(sum.errors, allowed_, wanted_);
    };
    Estimate sum;
    integrate(
        sum, workspace_.rings, wanted_, ring_jump_factor, 0, [&](Piece& piece) { evaluate(piece); },
        choose,
        [&] {
          return sampler_.may_go_on() && !(has_failed_ && (of_rings_ & singular_outputs) != 0);
        });
  }

  void evaluate(Piece& piece) {
    const Rule& rule = rules[piece.rule];
    const Outputs of_lens = of_rings_ & ~bits(0, by_lens);
    Samples samples;
    Errors sizes;
    for_each_output(of_lens, [&](int j) { sizes[j] = 0; });
    for (int i = 0; i < rule.count; ++i) {
      const Span::Node<double> node = piece.at(rule.nodes[i]);
      const double mu = piece.start + node.offset;
      const Weight weight = law_.at(mu);
      const Estimate estimate = ring_at(mu, piece.length, node.rate / (piece.to - piece.from));
      const Values& ring = estimate.values;
      for_each_output(of_lens, [&](int j) {
        sizes[j] +=
            magnitude((ring[j].re + rim_[j].re) * weight.value) * node.rate * rule.weights[i][mean];
      });
      samples.rates[i] = node.rate;
      for_each_output(wanted_, [&](int j) {
        const Point value = (by_coefficients & bit(j)) != 0
                                ? ring[magnification] * weight.by[j - by_darkening]
                                : ring[j] * weight.value;
        samples.re[j][i] = value.re;
        samples.im[j][i] = value.im;
      });
    }
    for_each_output(of_lens, [&](int j) { term_sizes_[j] = greater(term_sizes_[j], sizes[j]); });
    apply_rule(piece, samples, wanted_, true);
    if (piece.rule < gauss_8 && discount_ > plain_discount)
      for_each_coefficient(
          [&](int j, int /*k*/) { piece.estimate.errors[j] *= discount_ / plain_discount; });
  }

  int first_rule(const Span& span) const {
    const double tolerance = tolerance_ * faintness_, difficulty = square(span.length) / tolerance;
    // Beyond its Einstein radius a mass acts too little for a short rule to notice it.
    if ((of_rings_ & singular_outputs) != 0 && (span.is_singular[0] || span.is_singular[1]) &&
        square(rho_) > square(hidden_mass_radii) * sampler_.least_mass())
      return gauss_16;
    if (difficulty < three_difficulty &&
        (span.length < three_length || tolerance > rough_tolerance))
      return gauss_3;
    const bool suits_eight =
        !(span.is_singular[0] && span.is_singular[1]) && (of_rings_ & singular_outputs) == 0;
    if (difficulty < (suits_eight ? six_difficulty : only_six_difficulty) || linear_part_ != 0)
      return gauss_6;
    return suits_eight && difficulty < eight_difficulty ? gauss_8 : gauss_16;
  }

  void cut_at_stationary_points() {
    // Points that lie this close together act as one.
    double least_gap =
        law_.is_uniform()
            ? greater(uniform_gap * tolerance_ / discount_, merge_gap * square_root(tolerance_))
            : merge_gap * square_root(lesser(tolerance_ * faintness_, loosest_merge));
    if ((of_rings_ & singular_outputs) != 0)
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
                {start > 0 || nearest_limb < limb_gap || law_.is_singular_at_limb(),
                 end < 1 || nearest_centre < centre_gap}};
      span.has_logarithm = (of_rings_ & singular_outputs) != 0;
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
  const Values& rim_;
  const Errors& rim_errors_;
  Estimate& whole_;
  Errors& allowed_;
  Errors ring_errors_, term_sizes_;
  double rho_;
  Outputs wanted_, of_rings_;
  double tolerance_;  // What is asked of the integral at unit weight, as a share of M(1).
  double linear_part_ = 0, discount_ = 1;
  // All the light over the lensed part. It only chooses cuts and first rules.
  double faintness_ = 1;
  bool has_failed_ = false;  // Some ring has missed its goal, so more rings cannot help.
};

}  // namespace

// The rim's values stand in for the disc's when the goals are set. If a derivative then turns out
// much smaller, the goals were too loose, and the disc is done again.
Verdict integrate_disc(Estimate& whole, Sampler& sampler, Workspace& workspace, double rho,
                       const Darkening& law, const Promise& promise, const Series& series) {
  Goal goal;
  goal.wanted = promise.wanted & ~by_coefficients;
  goal.tolerance = promise.tolerance;
  goal.promise = &promise;
  Errors allowed;
  for (int pass = 0;; ++pass) {
    const Estimate rim = integrate_rim(sampler, workspace, 1, rho, goal);
    if (!sampler.is_possible(rim.values[magnification].re)) return Verdict::no_value;
    if (pass == 0) assign(allowed, promise.allowed(rim.values), promise.wanted);
    bool may_improve = false;
    if (has_rings(law, promise)) {
      Rings rings(sampler, workspace, rho, law, promise, rim, whole, allowed);
      rings.integrate_all(series);
      may_improve = !law.is_uniform() && !rings.has_failed() && pass < 2 && sampler.may_go_on();
    } else {
      assign(whole.values, rim.values, promise.wanted);
      assign(whole.errors, rim.errors, promise.wanted);
    }
    if (!is_finite(whole.values[magnification].re)) return Verdict::no_value;
    if (Excess(whole.errors, allowed, promise.wanted).ratio <= 1) return Verdict::all_met;
    if (!may_improve)
      return whole.errors[magnification] <= allowed[magnification] ? Verdict::magnification_met
                                                                   : Verdict::missed;
    goal.promise = nullptr;
    for_each_output(goal.wanted,
                    [&](int j) { goal.fixed[j] = allowed[j] / greater(law.limb(), 1.0); });
  }
}

}  // namespace sg::SG_ISA
