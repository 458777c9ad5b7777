#include "solve/fast/plain.hpp"

#include "arith/arrays.hpp"
#include "arith/scaling.hpp"
#include "solve/ends.hpp"
#include "solve/fast/aberth.hpp"
#include "solve/fast/low_degree.hpp"
#include "solve/fast/middle_degree.hpp"
#include "solve/fast/polygon.hpp"
#include "solve/fast/refiner.hpp"

namespace sg::SG_ISA {
namespace {

// Good starts need three sweeps of the refiner at most. A search's estimates may be further off.
constexpr int warm_sweeps = 3, cold_sweeps = 7;

// A problem whose range suits plain arithmetic.
struct TameProblem : Problem {
  SG_INLINE Outcome search(Ending ending) const {
    if (degree > max_tuned_degree) return search_from_polygon();
    return is_done(solve_low_degree(roots, poly, degree, ending)) ? Outcome::certified
                                                                  : refine_estimates();
  }

  SG_INLINE Outcome follow_starts() const {
    if (degree == 1) return Outcome::nothing;
    if (!fits_lanes(degree)) return refine_starts(follow_by_aberth(roots, poly, degree));
    if (!is_tuned(degree)) return refine_starts(follow_middle_degree(roots, poly, degree));
    Point unused[max_tuned_degree];
    return refine_starts(follow_low_degree(roots, unused, poly, degree));
  }

  SG_INLINE Outcome refine_starts(Outcome outcome) const {
    if (outcome == Outcome::nothing || is_done(is_certified(outcome))) return outcome;
    if (!fits_lanes(degree)) return sharpen(is_certified(outcome));
    const Outcome refined = refine(warm_sweeps, Outcome::nothing);
    return outcome == Outcome::in_place && is_certified(refined) ? outcome : refined;
  }

  SG_OUTLINE Outcome refine_estimates() const {
    if (degree == 1) return Outcome::guesses;
    const Outcome outcome = refine(cold_sweeps, Outcome::guesses);
    return is_certified(outcome) || all_finite(roots, degree) ? outcome : search_from_polygon();
  }

 private:
  SG_INLINE bool is_done(bool certified) const { return certified && !accurate; }

  SG_OUTLINE Outcome search_from_polygon() const {
    if (!start_from_polygon(roots, poly, degree)) return Outcome::nothing;
    const bool is_middle = degree > max_tuned_degree && fits_lanes(degree),
               certified = is_middle ? solve_middle_degree(roots, poly, degree)
                                     : solve_by_aberth(roots, poly, degree);
    if (is_done(certified)) return Outcome::certified;
    return fits_lanes(degree) ? refine(cold_sweeps, Outcome::guesses) : sharpen(certified);
  }

  SG_INLINE Outcome sharpen(bool certified) const {
    return certified && sharpen_roots(roots, poly, degree) ? Outcome::certified : Outcome::guesses;
  }

  SG_OUTLINE Outcome refine(int sweeps, Outcome otherwise) const {
    using Lanes = Refiner<double>::Lanes;
    Refiner<double> refiner(poly, degree, accurate);
    const auto first = [](int pack) { return pack * Lanes::width; };
    for (int i = 0; i < refiner.packs(); ++i)
      refiner.start_at(i, load_points<Lanes>(roots + first(i), degree - first(i)));
    const bool certified = any(refiner.run(all_lanes<Lanes>(), sweeps));
    for (int i = 0; i < refiner.packs(); ++i)
      store_points(roots + first(i), degree - first(i), refiner.points(i));
    if (certified) return Outcome::certified;
    return any(refiner.clustered()) ? Outcome::guesses : otherwise;
  }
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

// Whether the roots' array holds points on entry.
enum class Entry { empty, with_points };

template <class Stage>
SG_OUTLINE Outcome in_new_units(const Problem& problem, Entry entry, Stage stage) {
  const Point* poly = problem.poly;
  const int degree = problem.degree;
  const Scratch<Point> scaled(degree + 1);
  if (scaled == nullptr) return Outcome::nothing;
  const Units<double> units(poly[0], poly[degree], degree);
  units.apply<Point>(
      scaled, [&](int k) { return poly[k]; }, degree);
  if (!balance(scaled, degree)) return Outcome::nothing;
  const auto scale_roots = [&](double unit) {
    for (int i = 0; i < degree; ++i) problem.roots[i] = problem.roots[i] * unit;
  };
  if (entry == Entry::with_points) scale_roots(units.inverse_root_unit());
  const Outcome outcome = stage(TameProblem{{problem.roots, scaled, degree, problem.accurate}});
  if (outcome != Outcome::nothing) scale_roots(units.root_unit());
  return outcome;
}

template <class Stage>
SG_INLINE Outcome in_safe_units(const Problem& problem, Entry entry, Stage stage) {
  return problem.degree <= max_tuned_degree && is_tame(problem.poly, problem.degree)
             ? stage(TameProblem{problem})
             : in_new_units(problem, entry, stage);
}

}  // namespace

Outcome search(const Problem& problem, Ending ending) {
  return in_safe_units(problem, Entry::empty,
                       [ending](const TameProblem& tame) { return tame.search(ending); });
}

Outcome follow_starts(const Problem& problem) {
  return in_safe_units(problem, Entry::with_points,
                       [](const TameProblem& tame) { return tame.follow_starts(); });
}

Outcome refine_starts(const Problem& problem, Outcome outcome) {
  return TameProblem{problem}.refine_starts(outcome);
}

Outcome refine_estimates(const Problem& problem) {
  return in_safe_units(problem, Entry::with_points,
                       [](const TameProblem& tame) { return tame.refine_estimates(); });
}

}  // namespace sg::SG_ISA
