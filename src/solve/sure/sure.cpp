#include "solve/sure/sure.hpp"

#include "iterate/momentum.hpp"
#include "iterate/steps.hpp"
#include "solve/degree.hpp"
#include "solve/fast/polygon.hpp"
#include "solve/sure/census.hpp"
#include "solve/sure/clusters.hpp"

namespace sg::SG_ISA {
namespace {

using Lanes = Pack<1>;
using Flags = MaskOf<Lanes>;

// No root of a polynomial with double coefficients, or with binary128 ones, has an exponent beyond
// these.
constexpr int exponent_limit = 2200, long_exponent_limit = 33000;

class SureSolver {
 public:
  SureSolver(LongWide* roots, WidePoly& poly, bool accurate)
      : roots_{roots, poly.degree(), poly.is_long()},
        poly_(poly),
        standings_(poly.degree()),
        momenta_(poly.degree()),
        chosen_(poly.degree()),
        sizes_(poly.is_windowed() ? poly.degree() : 0),
        degree_(poly.degree()),
        exponent_limit_(poly.is_long() ? long_exponent_limit : exponent_limit),
        exact_beyond_(accurate         ? 0
                      : poly.is_long() ? 16000
                                       : 1000) {}

  // From the points that are in `roots`, if it has any, and then from fresh starts. Returns a
  // status.
  int solve(bool has_points) {
    if (!poly_.has_memory() || standings_ == nullptr || momenta_ == nullptr || chosen_ == nullptr ||
        sizes_ == nullptr)
      return CMPLX_ERROR_NO_MEMORY;
    int status = CMPLX_ERROR_NO_CONVERGENCE;
    for (int attempt = 0; attempt < 5 && status == CMPLX_ERROR_NO_CONVERGENCE; ++attempt) {
      const bool is_guessed = has_points && attempt == 0;
      // At a low degree no point has far to creep. The last attempts go without, for safety.
      has_momentum_ = !fits_lanes(degree_) && attempt < 3;
      if (!is_guessed && !start_afresh(0.4 + 0.9 * attempt)) return CMPLX_ERROR_NO_MEMORY;
      // At these degrees, guesses have been through the refiner.
      status = run(is_guessed && fits_lanes(degree_) ? Standing::compensated : Standing::plain);
    }
    return status;
  }

 private:
  static constexpr int sweep_limit = 400;

  void restart_at(Standing::Stage stage) {
    for (int i = 0; i < degree_; ++i) standings_[i].stage = stage;
    fill<Momentum<double>>(momenta_, has_momentum_ ? degree_ : 0, {{}, 1});
  }

  // Long points come as near as doubles can bring them, since that is far quicker.
  bool start_afresh(double phase) {
    const Scratch<Wide> starts(degree_);
    if (starts == nullptr || !polygon_starts(starts, poly_.coefficients(), degree_, phase))
      return false;
    for (int i = 0; i < degree_; ++i) roots_[i] = lengthened(starts[i]);
    if (!roots_.is_long) return true;
    poly_.set_long(roots_.is_long = false);
    restart_at(Standing::plain);
    for (int sweeps = 0; sweeps < sweep_limit && sweep(Standing::plain) > 0;) ++sweeps;
    poly_.set_long(roots_.is_long = true);
    return true;
  }

  int run(Standing::Stage first) {
    restart_at(first);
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

  int choose(Standing::Stage stage) {
    int count = 0;
    for (int i = 0; i < degree_; ++i)
      if (standings_[i].stage == stage) chosen_[count++] = i;
    return count;
  }

  // Points of like modulus need the same terms, so they should share a pack.
  void sort_by_modulus(int count) {
    for (int k = 0; k < count; ++k) {
      const int own = chosen_[k];
      const double size = log2_modulus(roots_[own].mantissa) + roots_[own].exponent;
      int place = k;
      for (; place > 0 && sizes_[place - 1] > size; --place) {
        chosen_[place] = chosen_[place - 1];
        sizes_[place] = sizes_[place - 1];
      }
      chosen_[place] = own;
      sizes_[place] = size;
    }
  }

  // Returns how many roots were at this stage.
  int sweep(Standing::Stage stage) {
    const int count = choose(stage);
    if (poly_.is_windowed()) sort_by_modulus(count);
    for_each_group(chosen_, count, [&](const Group& group) { advance(group, stage); });
    return count;
  }

  // Sweeps until no root is at this stage. Returns false if there is no memory.
  bool iterate(Standing::Stage stage) {
    // Looking for clusters costs as much as a few sweeps, so it is done ever more seldom.
    int next_look = 1;
    for (int sweeps = 1; sweep(stage) > 0; ++sweeps) {
      const int moving = choose(stage);
      const bool is_last = moving == 0 || sweeps == sweep_limit, is_due = sweeps == next_look;
      // A crowd that the first look has not settled is still on its way to its roots.
      const bool is_crowd = poly_.is_windowed() && sweeps > 1 && moving > degree_ / 4;
      next_look *= is_due ? 4 : 1;
      if ((is_last || (is_due && !is_crowd)) && !resolve_clusters(roots_, standings_, poly_))
        return false;
      if (sweeps < sweep_limit) continue;
      for (int k = choose(stage) - 1; k >= 0; --k)
        standings_[chosen_[k]].stage = Standing::compensated;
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
                allowed = at.term_sum * (0.5 * residual_bound(degree_, poly_.roundoff())),
                noise = is_plain ? allowed : at.term_sum * poly_.noise();
    // A root lies within n |p / p'|. The mantissa is at least 1, so n noise covers that of p'.
    const Lanes least_slope = greater(neg_mul_add(noise, degree_, slope), Lanes(0.0));
    const Spread<Lanes> radius((residual + noise) / least_slope * (1.01 * degree_));
    const Spread<Lanes> link(
        lesser((residual + noise) / slope * 4.0, square_root(around.second) * 2.0));
    const Flags is_still = norm(step) < norm(z.mantissa) * square(1.5 * poly_.roundoff());
    // A root that will be rounded to infinity or zero needs the size of each part.
    const Flags is_exact_enough = is_still || magnitude(z.exponent) < Lanes(exact_beyond_);
    const Flags is_clear = square(radius.pack() * 16.0) < around.nearest;
    const Flags settles = residual < allowed && is_clear && is_exact_enough,
                rests = residual < noise || (residual < allowed && is_still) || settles;

    Point steps[Lanes::width];
    store_points(steps, Lanes::width, step);
    const Spread<Lanes> spacing(around.second);
    const unsigned settling = lane_bits(settles), resting = lane_bits(rests),
                   still = lane_bits(is_still);
    for (int lane = 0; lane < group.count; ++lane) {
      const int i = group.indices[lane];
      standings_[i] = {stage, 1, radius[lane], link[lane]};
      if ((resting >> lane & 1U) == 0)
        move(i, steps[lane], spacing[lane], (still >> lane & 1U) != 0);
      // A long polynomial's plain values have digits to spare, so they need no second look.
      else if (is_plain && !(poly_.is_long() && (settling >> lane & 1U) != 0))
        standings_[i].stage = Standing::compensated;
      else
        standings_[i].stage = (settling >> lane & 1U) != 0 ? Standing::settled : Standing::stuck;
    }
  }

  // A point that is no root and has no step is held by another that nearly coincides with it.
  void move(int i, Point step, double spacing, bool is_held) {
    LongWide& z = roots_[i];
    if (is_held || !is_finite(step)) {
      z = roots_.moved(z, nudge(z, 10 * square_root(poly_.roundoff()), i));
      return;
    }
    // Relative steps stay alike when the point's exponent changes. They do so too when it leaps
    // over the origin, and it would then swing ever farther out. So a leap stops short of that.
    if (has_momentum_)
      step = step * momenta_[i].renew(step / z.mantissa, lesser(spacing / norm(z.mantissa),
                                                                1 / square(longest_leap + 1)));
    const LongWide next = roots_.moved(z, -step);
    z = is_zero(next.mantissa) ? lengthened(widen(z.mantissa * unit_roundoff, z.exponent)) : next;
    z.exponent = lesser(greater(z.exponent, -exponent_limit_), exponent_limit_);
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
      const LongWide centre = roots_[chosen_[doubtful - 1]];
      const double least =
          greater(standings_[chosen_[doubtful - 1]].link / 8, 512 * poly_.roundoff());
      const Census census = take_census(centre, lesser(least, 0.01), roots_, poly_);
      right = right && census.surplus == 0;
      const int end = doubtful;
      for (int k = end - 1; k >= 0; --k)
        if (norm(roots_.gap(roots_[chosen_[k]], centre)) < square(census.radius))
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
  void evict(const int* inside, int count, const LongWide& centre, const Census& census) {
    for (int k = 0; k < lesser(count, census.surplus); ++k) {
      roots_[inside[k]] = roots_.moved(centre, polar(census.radius, 2.4 * k));
      standings_[inside[k]].stage = Standing::compensated;
    }
  }

  WidePoints roots_;
  WidePoly& poly_;
  Scratch<Standing> standings_;
  Scratch<Momentum<double>> momenta_;
  Scratch<int> chosen_;
  Scratch<double, 1> sizes_;
  int degree_, exponent_limit_, exact_beyond_;
  bool has_momentum_ = false;
};

bool take_guesses(LongWide* roots, const Point* guesses, int degree) {
  // The nudge parts equal guesses, and takes a real polynomial's off the axis.
  Point nudge{0x1p-33, 0x1p-34};
  for (int i = 0; i < degree; ++i, nudge = nudge * Point{-0.6, 0.8}) {
    if (!is_finite(guesses[i]) || is_zero(guesses[i])) return false;
    const Wide z = widen(guesses[i]);
    roots[i] = lengthened(widen(mul_add(z.mantissa, nudge, z.mantissa), z.exponent));
  }
  return true;
}

}  // namespace

int solve_surely(Wide* roots, const Point* poly, int degree, const Point* guesses, bool accurate) {
  WidePoly wide(poly, degree);
  const Scratch<LongWide> points(degree);
  if (points == nullptr) return CMPLX_ERROR_NO_MEMORY;
  const int status = SureSolver(points, wide, accurate)
                         .solve(guesses != nullptr && take_guesses(points, guesses, degree));
  for (int i = 0; i < degree && status == CMPLX_OK; ++i)
    roots[i] = static_cast<const Wide&>(points[i]);
  return status;
}

int solve_surely(LongWide* roots, const LongWide* poly, int degree) {
  WidePoly wide(poly, degree);
  return SureSolver(roots, wide, false).solve(false);
}

int round_to_doubles(Point* roots, const Wide* wide, int degree) {
  int status = CMPLX_OK;
  for (int i = 0; i < degree; ++i) {
    roots[i] = narrow(wide[i]);
    if (is_finite(roots[i]) && modulus(roots[i]) >= smallest_normal) continue;
    status = CMPLX_ROOT_OUT_OF_RANGE;
    // Beside an infinite part, rounding noise would look like a result.
    if (magnitude(wide[i].mantissa.re) < 8 * unit_roundoff) roots[i].re = 0;
    if (magnitude(wide[i].mantissa.im) < 8 * unit_roundoff) roots[i].im = 0;
  }
  return status;
}

}  // namespace sg::SG_ISA
