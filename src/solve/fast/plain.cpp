#include "solve/fast/plain.hpp"

#include "arith/arrays.hpp"
#include "arith/scaling.hpp"
#include "solve/ends.hpp"
#include "solve/fast/aberth.hpp"
#include "solve/fast/low_degree.hpp"
#include "solve/fast/middle_degree.hpp"
#include "solve/fast/polygon.hpp"
#include "solve/fast/refiner.hpp"
#include "solve/flags.hpp"

namespace sg::SG_ISA {
namespace {

// Good starts need three sweeps of the refiner at most. A search's estimates may be further off.
constexpr int warm_sweeps = 3, cold_sweeps = 7;

// A polynomial whose range suits plain arithmetic.
class Problem {
 public:
  Problem(Point* roots, const Point* poly, int degree, unsigned flags)
      : roots_(roots), poly_(poly), degree_(degree), flags_(flags) {}

  SG_INLINE Outcome solve() const {
    if (!has(CMPLX_ROOTS_WARM)) return solve_cold(has(first_try_failed));
    const Outcome outcome = degree_ >= 2 ? solve_warm() : Outcome::nothing;
    return outcome == Outcome::nothing ? solve_cold(false) : outcome;
  }

 private:
  bool has(unsigned flag) const { return (flags_ & flag) != 0; }

  // Starts that are not good enough are dropped, since a search is quicker than iterating from
  // afar.
  SG_INLINE Outcome solve_warm() const {
    const bool polished = !has(first_try_failed) &&
                          (is_tuned(degree_)     ? polish_low_degree(roots_, poly_, degree_)
                           : fits_lanes(degree_) ? polish_middle_degree(roots_, poly_, degree_)
                                                 : all_finite(roots_, degree_) &&
                                                       solve_by_aberth(roots_, poly_, degree_));
    const Outcome outcome = finish(polished, warm_sweeps, Outcome::nothing);
    return polished && is_tuned(degree_) && is_certified(outcome) ? Outcome::in_place : outcome;
  }

  SG_OUTLINE Outcome solve_cold(bool has_estimates) const {
    if (degree_ <= max_tuned_degree) {
      const Outcome outcome =
          finish(!has_estimates && solve_low_degree(roots_, poly_, degree_, ending_for(flags_)),
                 cold_sweeps, Outcome::guesses);
      if (is_certified(outcome) || all_finite(roots_, degree_)) return outcome;
    }
    if (degree_ < 2 || !start_from_polygon()) return Outcome::nothing;
    const bool is_middle = degree_ > max_tuned_degree && fits_lanes(degree_);
    if (is_middle) approach_roughly(roots_, poly_, degree_);
    return finish((is_middle && polish_middle_degree(roots_, poly_, degree_)) ||
                      solve_by_aberth(roots_, poly_, degree_),
                  cold_sweeps, Outcome::guesses);
  }

  // After a fast stage, whether or not that has certified its roots.
  SG_INLINE Outcome finish(bool certified, int sweeps, Outcome otherwise) const {
    if (certified && !has(CMPLX_ROOTS_ACCURATE)) return Outcome::certified;
    if (fits_lanes(degree_)) return refine(sweeps, otherwise);
    if (!certified) return otherwise;
    return sharpen_roots(roots_, poly_, degree_) ? Outcome::certified : Outcome::guesses;
  }

  SG_OUTLINE Outcome refine(int sweeps, Outcome otherwise) const {
    using Lanes = Refiner<double>::Lanes;
    Refiner<double> refiner(poly_, degree_, has(CMPLX_ROOTS_ACCURATE));
    const auto first = [](int pack) { return pack * Lanes::width; };
    for (int i = 0; i < refiner.packs(); ++i)
      refiner.start_at(i, load_points<Lanes>(roots_ + first(i), degree_ - first(i)));
    const bool certified = any(refiner.run(all_lanes<Lanes>(), sweeps));
    for (int i = 0; i < refiner.packs(); ++i)
      store_points(roots_ + first(i), degree_ - first(i), refiner.points(i));
    if (certified) return Outcome::certified;
    return any(refiner.clustered()) ? Outcome::guesses : otherwise;
  }

  bool start_from_polygon() const {
    const Scratch<Wide> starts(degree_);
    if (starts == nullptr || !all_finite(poly_, degree_ + 1) ||
        !polygon_starts(starts, poly_, degree_, 0.1))
      return false;
    for (int i = 0; i < degree_; ++i) {
      if (starts[i].exponent < -200 || starts[i].exponent > 200) return false;
      roots_[i] = narrow(starts[i]);
    }
    return true;
  }

  Point* roots_;
  const Point* poly_;
  int degree_;
  unsigned flags_;
};

// Brings the largest coefficient near 1, as Aberth's method needs. Fails if one has overflowed, or
// an end has underflowed.
bool balance(Point* poly, int degree) {
  double largest = smallest_normal;
  for (int k = 0; k <= degree; ++k) largest = greater(largest, larger_part(poly[k]));
  const double factor = two_to_the(-lesser(binary_exponent(largest), 1022.0));
  for (int k = 0; k <= degree; ++k) poly[k] = poly[k] * factor;
  return is_finite(largest) && is_proper(poly, degree);
}

SG_OUTLINE Outcome solve_in_new_units(Point* roots, const Point* poly, int degree, unsigned flags) {
  const Scratch<Point> scaled(degree + 1);
  if (scaled == nullptr) return Outcome::nothing;
  const Units<double> units(poly[0], poly[degree], degree);
  units.apply<Point>(
      scaled, [&](int k) { return poly[k]; }, degree);
  if (!balance(scaled, degree)) return Outcome::nothing;
  const auto scale_roots = [&](double unit) {
    for (int i = 0; i < degree; ++i) roots[i] = roots[i] * unit;
  };
  if ((flags & CMPLX_ROOTS_WARM) != 0) scale_roots(units.inverse_root_unit());
  const Outcome outcome = Problem(roots, scaled, degree, flags).solve();
  if (outcome != Outcome::nothing) scale_roots(units.root_unit());
  return outcome;
}

}  // namespace

Outcome solve_plainly(Point* roots, const Point* poly, int degree, unsigned flags) {
  if (degree <= max_tuned_degree && is_tame(poly, degree))
    return Problem(roots, poly, degree, flags).solve();
  return solve_in_new_units(roots, poly, degree, flags & ~first_try_failed);
}

}  // namespace sg::SG_ISA
