// The integral of darkening.hpp. Its error is the sum of three parts: the rim's, the rings', and
// that of the rule over the rings. The first two have a share each, and the rule has what is left.
#include "disc/rings.hpp"

namespace sg::SG_ISA {
namespace {

double weighted_size(int j, const Weight& weight, const Errors& errors) {
  return magnitude(weighted(j, weight, [&](int k) { return errors[k]; }));
}

// The errors of a uniform disc that would make this share of the whole disc's, at this weight.
Errors allowed_at(const Weight& weight, double share, const Errors& allowed, Outputs wanted) {
  Errors errors;
  errors[magnification] = infinity;
  for_each_output(wanted, [&](int j) {
    const double own = share * allowed[j] / magnitude(weighted(j, weight, [](int) { return 1.0; }));
    errors[j] = own;
    if ((by_coefficients & bit(j)) != 0) errors[magnification] = lesser(own, errors[magnification]);
  });
  return errors;
}

// The variable is mu.
class Rings : WholeDisc {
 public:
  Rings(const WholeDisc& disc, const Estimate<Point>& rim, Errors& allowed)
      : WholeDisc(disc), rim_(rim), allowed_(allowed), wanted_(promise.of_rings()) {}

  Stop integrate(Estimate<Point>& whole) {
    for_each_output(promise.wanted | wanted_, [&](int j) {
      whole.values[j] = (by_coefficients & bit(j)) != 0 ? Point{} : rim_.values[j];
      whole.errors[j] = of_rim_[j] = weighted_size(j, law.of_rim(), rim_.errors);
      parts_[j] = {};
    });
    add_intervals();
    return workspace.rings.integrate(whole, *this, false);
  }

  void sample(const Nodes<Point>& nodes) {
    const Piece<double>& piece = nodes.piece;
    Errors left;
    for_each_output(wanted_, [&](int j) {
      left[j] = rings_share * greater(allowed_[j] - of_rim_[j], least_share * allowed_[j]);
    });
    for (int i = greater(nodes.first, 1); i < piece.count; ++i) {
      const double mu = nodes.place(i), x = square_root(greater((1 - mu) * (1 + mu), least_radius)),
                   rate = piece.length * nodes.places.rates[i] / (piece.to - piece.from);
      const Weight weight = law.at(mu, square(x));
      // Each interval has an equal share, which is spread evenly over its t.
      const Errors errors = allowed_at(weight, 1 / (rate * intervals_), left, wanted_);
      const Goal goal{of_uniform(wanted_), law.is_uniform() ? rough_factors : ring_factors,
                      errors[magnification] / rim_.values[magnification].re, &errors};
      Estimate<Point> ring;
      const bool is_met = take_series(ring, x, errors) ||
                          integrate_rim(ring, sampler, workspace, x, goal) == Stop::met;
      for_each_rank(wanted_, [&](int j, int rank) {
        Sums<Point>& sums = nodes.sums[rank];
        const double error = weighted_size(j, weight, ring.errors) * nodes.weight(i);
        sums.samples[0] = {};
        sums.samples[i] =
            weighted(j, weight, [&](int k) { return ring.values[k] - rim_.values[k]; });
        sums.inherited += error;
        has_failed_ = has_failed_ || (!is_met && !(error < left[j]));
        if (j < by_lens || has_total_) return;
        const double term = ring.values[j].re * nodes.weight(i) * mu * x;
        parts_[j] = parts_[j] + Point{greater(term, 0.0), greater(-term, 0.0)};
      });
    }
    if (!has_total_ && (wanted_ & singular_outputs) != 0) allow_for(rim_.values);
  }

  static void finish() {}

  const Errors& allowed(const PerOutput<Point>& values) {
    has_total_ = true;
    allow_for(values);
    return allowed_;
  }

  bool may_go_on() const { return sampler.work().may_go_on() && !has_failed_; }

 private:
  void add_intervals() {
    const bool is_singular = (wanted_ & singular_outputs) != 0;
    // Unlensed light is summed exactly, so only the rest makes the rule's work hard. Its moment is
    // up to the images' distance times that.
    const Errors errors = allowed_at(law.size(), 1, allowed_, wanted_);
    double allowed = errors[magnification];
    if ((wanted_ & bit(moment)) != 0)
      allowed = lesser(allowed, errors[moment] / (sampler.rho() + 1));
    const double tolerance =
        allowed / magnitude(rim_.values[magnification].re - sampler.least_light());
    Growing<Cut>& cuts = workspace.cuts;
    cut_radius(cuts, workspace.survey, sampler.rho(),
               is_singular ? 0 : merge_gap * square_root(tolerance));
    workspace.rings.begin(wanted_, radius_factors, cut_roundings * unit_roundoff);
    intervals_ = cuts.size() - 1;
    for (int i = 0; i < intervals_; ++i) {
      const double length = cuts[i + 1].place - cuts[i].place;
      Piece<double> piece{interval_between(cuts[i], cuts[i + 1], length), 8};
      if (square(length) < few_rings * tolerance) piece.count = 4;
      if (length < promise.derivative_tolerance) piece.count = 2;
      if (is_singular && promise.derivative_tolerance < fine_tolerance) piece.power = 3;
      if (i == 0 && law.is_singular_at_limb()) piece.is_graded[0] = true;
      // Grading pays only where the ends matter.
      if (is_singular ? piece.count == 2 : graded_tolerance * square(length) < tolerance)
        fill(piece.is_graded, 2, false);
      // This rule has fewer checks, so it serves only a uniform disc's rough derivative.
      if (i == 0 && law.is_uniform() && law.is_even() && !piece.is_graded[1] &&
          cuts[0].width > stationary_range * length) {
        piece.shape = even;
        piece.count = 4;
      }
      workspace.rings.add(piece);
    }
  }

  // A ring may take the centre's series, which ends at the nearest caustic even if its first terms
  // do not show that. If the series reaches the rim, what the rim has beyond it goes as x^4.
  bool take_series(Estimate<Point>& ring, double x, const Errors& goal) const {
    const Growing<StationaryPoint>& points = workspace.survey.points();
    const double clear = points.size() > 0 ? points[0].distance / sampler.rho() : infinity;
    if (!(x < clear)) return false;
    const double t = square(x), ratio = greater(series->ratio, 1 / square(clear));
    const double alone = error_per_term(ratio * t);
    const double with_rim = error_per_term(ratio) * (1 - t) * ratio / (1 - ratio);
    const bool has_rim = ratio < 1 && with_rim < alone;
    for_each_rank(of_uniform(wanted_), [&](int j, int rank) {
      const Series& own = series[rank];
      const Point rest = rim_.values[j] - own.point - own.quadrupole;
      ring.values[j] = scale_add(scale_add(rest, has_rim ? t : 0, own.quadrupole), t, own.point);
      ring.errors[j] =
          square(t) * (has_rim ? own.next_term * with_rim + rim_.errors[j] : own.next_term * alone);
    });
    return Excess(ring.errors, goal, of_uniform(wanted_)).ratio <= 1;
  }

  // The promise for a derivative by the lens is set by its greatest size nearby. The rings' mean
  // size stands in for that, and what cancels among them counts more.
  void allow_for(const PerOutput<Point>& values) {
    const Errors errors = promise.allowed_with<double>([&](int j) {
      if (j < by_lens) return values[j];
      const double nearby =
          sum_of_parts(parts_[j]) + cancelled_share * lesser(parts_[j].re, parts_[j].im);
      return from_real(greater(magnitude(values[j].re), nearby));
    });
    for_each_output(promise.wanted | wanted_, [&](int j) { allowed_[j] = errors[j]; });
  }

  const Estimate<Point>& rim_;
  Errors& allowed_;  // For the latest estimate of the whole disc.
  const Outputs wanted_;
  Errors of_rim_;  // The rim's part of each error.
  // The integrals over x of the positive and the negative part of x^2 M, by the first rules.
  PerOutput<Point> parts_;
  int intervals_ = 0;
  bool has_total_ = false;
  bool has_failed_ = false;  // One ring has used all the rings' share, so more cannot help.
};

}  // namespace

bool integrate_disc(Estimate<Point>& whole, Errors& allowed, const WholeDisc& disc) {
  const auto& [sampler, workspace, law, promise, series] = disc;
  // A derivative can turn out far smaller than the rim's. The rim is then done again, more finely.
  Goal goal{of_uniform(promise.wanted), rim_factors, promise.tolerance, nullptr, &promise};
  if (!law.is_uniform()) goal.share = rim_share / greater(magnitude(law.of_rim().value), rim_share);
  Errors rim_errors;
  for (int pass = 0;; ++pass) {
    Estimate<Point> rim;
    const Stop of_rim = integrate_rim(rim, sampler, workspace, 1, goal);
    if (!sampler.is_possible(rim.values[magnification].re)) return false;
    if (pass == 0) allowed = promise.allowed(rim.values);
    whole.assign(rim, goal.wanted);
    if (!promise.has_rings()) return true;
    const Stop stop = Rings(disc, rim, allowed).integrate(whole);
    if (stop != Stop::spent || of_rim != Stop::met || pass == 2)
      return is_finite(whole.values[magnification].re);
    rim_errors = allowed_at(law.of_rim(), rim_share, allowed, promise.of_rings());
    goal.fixed = &rim_errors;
    goal.share = rim_errors[magnification] / (goal.tolerance * rim.values[magnification].re);
  }
}

}  // namespace sg::SG_ISA
