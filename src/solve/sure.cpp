#include "solve/sure.hpp"

#include "iterate/steps.hpp"
#include "solve/census.hpp"
#include "solve/clusters.hpp"
#include "solve/polygon.hpp"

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
  int run() {
    for (int i = 0; i < degree_; ++i) standings_[i].stage = Standing::plain;
    for (int round = 0; round < 20; ++round) {
      if (!iterate(Standing::plain) || !iterate(Standing::compensated))
        return CMPLX_ERROR_NO_MEMORY;
      if (choose(Standing::compensated) == 0 && is_whole_set()) return CMPLX_OK;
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
    for (int sweep = 1, count = choose(stage); count > 0; ++sweep) {
      for_each_group(chosen_, count, [&](const Group& group) { advance(group, stage); });
      const bool is_last = choose(stage) == 0 || sweep == sweep_limit,
                 is_power_of_two = (sweep & (sweep - 1)) == 0;
      if ((is_last || is_power_of_two) && !resolve_clusters(roots_, standings_, poly_))
        return false;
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
    const Spread<Lanes> reach((residual + noise) / least_slope * (1.01 * degree_));
    const Spread<Lanes> link(
        lesser((residual + noise) / slope * 4.0, square_root(around.second) * 2.0));
    const Flags is_still = norm(step) < norm(z.mantissa) * square(1.5 * unit_roundoff);
    // A root that will be rounded to infinity or zero needs the size of each part.
    const Flags is_exact_enough = is_still || magnitude(z.exponent) < Lanes(accurate_ ? 0 : 1000);
    const Flags is_clear = square(reach.pack() * 16.0) < around.nearest;
    const Flags settles = residual < allowed && is_clear && is_exact_enough,
                rests = residual < noise || (residual < allowed && is_still) || settles;

    Point nexts[Lanes::width];
    store_points(nexts, Lanes::width, z.mantissa - step);
    const unsigned settling = lane_bits(settles), resting = lane_bits(rests),
                   still = lane_bits(is_still);
    for (int lane = 0; lane < group.count; ++lane) {
      const int i = group.indices[lane];
      standings_[i] = {stage, 1, reach[lane], link[lane]};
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
  bool is_whole_set() {
    for (int i = 0; i < degree_; ++i) chosen_[i] = i;
    int doubtful = 0;
    bool at_rest = true;
    for_each_group(chosen_, degree_, [&](const Group& group) {
      const Lanes reach = group.collect([&](int i) { return standings_[i].reach; }),
                  own = group.collect([&](int i) { return standings_[i].multiplicity; });
      const Lanes others = roots_.count_within(roots_.load(group), reach * 2.01) - own;
      group.for_each(!(magnitude(others) < Lanes(0.5)), [&](int /*lane*/, int i) {
        Standing& standing = standings_[i];
        chosen_[doubtful++] = i;
        // Another point has come close since this one settled.
        if (standing.stage != Standing::settled || standing.multiplicity > 1) return;
        standing.stage = Standing::compensated;
        at_rest = false;
      });
    });
    // A surplus point is more likely a stray one than part of a multiple root.
    for (int k = 0, strays = 0; k < doubtful; ++k)
      if (standings_[chosen_[k]].multiplicity == 1) exchange(chosen_[k], chosen_[strays++]);
    for_each_group(chosen_, doubtful, [&](const Group& group) {
      const int evicted = at_rest ? evict_surplus_point(roots_, group, poly_) : -1;
      if (evicted < 0) return;
      standings_[evicted].stage = Standing::plain;
      at_rest = false;
    });
    return at_rest;
  }

  WidePoints roots_;
  WidePoly poly_;
  Scratch<Standing> standings_;
  Scratch<int> chosen_;
  int degree_;
  bool accurate_;
};

bool take_guesses(Wide* roots, const Point* guesses, int degree) {
  // It parts equal guesses, and takes a real polynomial's off the axis.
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
    status = guessed || polygon_starts(roots, poly, degree, 0.4 + 0.9 * attempt)
                 ? solver.run()
                 : CMPLX_ERROR_NO_MEMORY;
  }
  return status;
}

}  // namespace sg::SG_ISA
