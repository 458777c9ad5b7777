#include "solve/sure/sure.hpp"

#include "iterate/steps.hpp"
#include "solve/degree.hpp"
#include "solve/fast/polygon.hpp"
#include "solve/sure/census.hpp"
#include "solve/sure/clusters.hpp"

namespace sg::SG_ISA {
namespace {

using Lanes = Pack<1>;
using Flags = MaskOf<Lanes>;

// No root of a polynomial with double coefficients has an exponent beyond this.
constexpr int exponent_limit = 2200;

class SureSolver {
 public:
  SureSolver(Wide* roots, const Point* poly, int degree, bool accurate)
      : roots_{roots, degree},
        poly_(poly, degree),
        standings_(degree),
        chosen_(degree),
        degree_(degree),
        accurate_(accurate) {}

  bool has_memory() const {
    return poly_.has_memory() && standings_ != nullptr && chosen_ != nullptr;
  }

  // From the points that are in `roots`. Returns a status.
  int run(Standing::Stage first) {
    for (int i = 0; i < degree_; ++i) standings_[i].stage = first;
    bool has_tried_circles = false;
    for (int round = 0; round < 20; ++round) {
      if (!iterate(Standing::plain) || !iterate(Standing::compensated))
        return CMPLX_ERROR_NO_MEMORY;
      if (choose(Standing::compensated) > 0) continue;
      if (!has_every_root()) {
        if (choose(Standing::compensated) == 0) break;
        continue;
      }
      if (has_tried_circles || choose(Standing::stuck) == 0) return CMPLX_OK;
      // Points that rest within the noise are too scattered to be linked. The census has linked
      // them.
      has_tried_circles = true;
      if (!resolve_clusters(roots_, standings_, poly_)) return CMPLX_ERROR_NO_MEMORY;
    }
    return CMPLX_ERROR_NO_CONVERGENCE;
  }

 private:
  int choose(Standing::Stage stage) {
    int count = 0;
    for (int i = 0; i < degree_; ++i)
      if (standings_[i].stage == stage) chosen_[count++] = i;
    return count;
  }

  // Sweeps until no root is at this stage. Returns false if there is no memory.
  bool iterate(Standing::Stage stage) {
    constexpr int sweep_limit = 400;
    // Looking for clusters costs as much as a few sweeps, so it is done ever more seldom.
    int next_look = 1;
    for (int sweep = 1, count = choose(stage); count > 0; ++sweep) {
      for_each_group(chosen_, count, [&](const Group& group) { advance(group, stage); });
      const bool is_last = choose(stage) == 0 || sweep == sweep_limit, is_due = sweep == next_look;
      next_look *= is_due ? 4 : 1;
      if ((is_last || is_due) && !resolve_clusters(roots_, standings_, poly_)) return false;
      count = choose(stage);
      if (sweep < sweep_limit) continue;
      for (int k = 0; k < count; ++k) standings_[chosen_[k]].stage = Standing::compensated;
      break;
    }
    return true;
  }

  void advance(const Group& group, Standing::Stage stage) {
    const bool is_plain = stage == Standing::plain;
    const WidePack z = roots_.load(group);
    const WidePoly::Sample at = is_plain ? poly_.plain(z) : poly_.compensated(z);
    const WidePoints::Surroundings around = roots_.surroundings(z, group.numbers());
    const Complex<Lanes> step = aberth_step(at.p, at.dp, around.repulsion);

    const Lanes residual = square_root(norm(at.p)), slope = square_root(norm(at.dp)),
                allowed = at.term_sum * (0.5 * residual_bound(degree_)),
                noise = is_plain ? allowed : at.term_sum * compensated_noise(degree_);
    // A root lies within n |p / p'|. The mantissa is at least 1, so n noise covers that of p'.
    const Lanes least_slope = greater(neg_mul_add(noise, degree_, slope), Lanes(0.0));
    const Spread<Lanes> radius((residual + noise) / least_slope * (1.01 * degree_));
    const Spread<Lanes> link(
        lesser((residual + noise) / slope * 4.0, square_root(around.second) * 2.0));
    const Flags is_still = norm(step) < norm(z.mantissa) * square(1.5 * unit_roundoff);
    // A root that will be rounded to infinity or zero needs the size of each part.
    const Flags is_exact_enough = is_still || magnitude(z.exponent) < Lanes(accurate_ ? 0 : 1000);
    const Flags is_clear = square(radius.pack() * 16.0) < around.nearest;
    const Flags settles = residual < allowed && is_clear && is_exact_enough,
                rests = residual < noise || (residual < allowed && is_still) || settles;

    Point nexts[Lanes::width];
    store_points(nexts, Lanes::width, z.mantissa - step);
    const unsigned settling = lane_bits(settles), resting = lane_bits(rests),
                   still = lane_bits(is_still);
    for (int lane = 0; lane < group.count; ++lane) {
      const int i = group.indices[lane];
      standings_[i] = {stage, 1, radius[lane], link[lane]};
      if ((resting >> lane & 1U) == 0)
        move(i, nexts[lane], (still >> lane & 1U) != 0);
      else if (is_plain)
        standings_[i].stage = Standing::compensated;
      else
        standings_[i].stage = (settling >> lane & 1U) != 0 ? Standing::settled : Standing::stuck;
    }
  }

  // A point that is no root and has no step is held by another that nearly coincides with it.
  void move(int i, const Point& next, bool is_held) {
    Wide& z = roots_[i];
    if (is_held || !is_finite(next)) {
      z = nudged(z, 1e-7, i);
      return;
    }
    z = widen(is_zero(next) ? z.mantissa * unit_roundoff : next, z.exponent);
    z.exponent = lesser(greater(z.exponent, -exponent_limit), exponent_limit);
  }

  // Discs that are disjoint, and hold n roots between them, hold all. If not, some root is set
  // moving again.
  bool has_every_root() {
    for (int i = 0; i < degree_; ++i) chosen_[i] = i;
    int doubtful = 0;
    bool at_rest = true;
    for_each_group(chosen_, degree_, [&](const Group& group) {
      const Lanes radius = group.collect([&](int i) { return standings_[i].radius; }),
                  own = group.collect([&](int i) { return standings_[i].multiplicity; });
      const Lanes others = roots_.count_within(roots_.load(group), radius * 2.01) - own;
      group.for_each(!(magnitude(others) < Lanes(0.5)), [&](int /*lane*/, int i) {
        Standing& standing = standings_[i];
        chosen_[doubtful++] = i;
        // Another point has come close since this one settled.
        if (standing.stage != Standing::settled || standing.multiplicity > 1) return;
        standing.stage = Standing::compensated;
        at_rest = false;
      });
    });
    return at_rest && are_counts_right(doubtful);
  }

  // For the first `doubtful` of the chosen roots. One circle serves all that it holds.
  bool are_counts_right(int doubtful) {
    bool right = true;
    while (doubtful > 0) {
      const Wide centre = roots_[chosen_[doubtful - 1]];
      const double least = greater(standings_[chosen_[doubtful - 1]].link / 8, 0x1p-44);
      const Census census = take_census(centre, lesser(least, 0.01), roots_, poly_);
      right = right && census.surplus == 0;
      const int end = doubtful;
      for (int k = end - 1; k >= 0; --k)
        if (norm(in_units_of(roots_[chosen_[k]], centre.exponent) - centre.mantissa) <
            square(census.radius))
          exchange(chosen_[k], chosen_[--doubtful]);
      for (int k = doubtful; k < end; ++k) {
        Standing& standing = standings_[chosen_[k]];
        // What passed for a multiple root may be only part of one.
        if (standing.multiplicity < end - doubtful) standing = {Standing::stuck, 1, infinity, 0};
        standing.link =
            times_power_of_two(census.radius, centre.exponent - roots_[chosen_[k]].exponent);
      }
      evict(chosen_ + doubtful, end - doubtful, centre, census);
    }
    return right;
  }

  // From the circle, the other points cancel the cluster's pull, and Aberth's step leads to a
  // missing root.
  void evict(const int* inside, int count, const Wide& centre, const Census& census) {
    for (int k = 0; k < lesser(count, census.surplus); ++k) {
      roots_[inside[k]] = widen(centre.mantissa + polar(census.radius, 2.4 * k), centre.exponent);
      standings_[inside[k]].stage = Standing::compensated;
    }
  }

  WidePoints roots_;
  WidePoly poly_;
  Scratch<Standing> standings_;
  Scratch<int> chosen_;
  int degree_;
  bool accurate_;
};

bool take_guesses(Wide* roots, const Point* guesses, int degree) {
  // The nudge parts equal guesses, and takes a real polynomial's off the axis.
  Point nudge{0x1p-33, 0x1p-34};
  for (int i = 0; i < degree; ++i, nudge = nudge * Point{-0.6, 0.8}) {
    if (!is_finite(guesses[i]) || is_zero(guesses[i])) return false;
    const Wide z = widen(guesses[i]);
    roots[i] = widen(mul_add(z.mantissa, nudge, z.mantissa), z.exponent);
  }
  return true;
}

}  // namespace

int solve_surely(Wide* roots, const Point* poly, int degree, const Point* guesses, bool accurate) {
  SureSolver solver(roots, poly, degree, accurate);
  int status = solver.has_memory() ? CMPLX_ERROR_NO_CONVERGENCE : CMPLX_ERROR_NO_MEMORY;
  for (int attempt = 0; attempt < 5 && status == CMPLX_ERROR_NO_CONVERGENCE; ++attempt) {
    const bool guessed = attempt == 0 && guesses != nullptr && take_guesses(roots, guesses, degree);
    // At these degrees, guesses have been through the refiner.
    status =
        guessed || polygon_starts(roots, poly, degree, 0.4 + 0.9 * attempt)
            ? solver.run(guessed && fits_lanes(degree) ? Standing::compensated : Standing::plain)
            : CMPLX_ERROR_NO_MEMORY;
  }
  return status;
}

}  // namespace sg::SG_ISA
