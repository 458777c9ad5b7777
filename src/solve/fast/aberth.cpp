#include "solve/fast/aberth.hpp"

#include "arith/arrays.hpp"
#include "iterate/polish.hpp"
#include "solve/fast/roots_in_lanes.hpp"
#include "solve/group.hpp"

namespace sg::SG_ISA {
namespace {

using Lanes = Pack<1>;
using Points = Complex<Lanes>;

// A root leaves the iteration when its step is this fraction of the distance to its neighbours.
// Convergence is cubic, so one polishing step then certifies it.
constexpr double last_step = 0.01;

struct SidedGroup : Group {
  // Powers of these roots might overflow. So they are treated as roots 1/z of the reversed
  // polynomial, which have the same backward error.
  bool outer;

  SG_INLINE Points flip(const Points& z) const { return outer ? rounded_reciprocal(z) : z; }
};

class Aberth {
 public:
  Aberth(Point* roots, const Point* poly, int degree)
      : roots_(roots),
        poly_(poly),
        degree_(degree),
        outer_norm_(__builtin_exp2(500.0 / degree)),
        reversed_(degree + 1),
        norms_(degree + 1),
        reversed_norms_(degree + 1),
        clearances_(degree),
        active_(degree),
        sorted_(degree) {}

  bool prepare() {
    if (reversed_ == nullptr || norms_ == nullptr || reversed_norms_ == nullptr ||
        clearances_ == nullptr || active_ == nullptr || sorted_ == nullptr)
      return false;
    const bool in_range = prepare_norms<double>(norms_, poly_, degree_);
    for (int k = 0; k <= degree_; ++k) {
      reversed_[k] = poly_[degree_ - k];
      reversed_norms_[k] = norms_[degree_ - k];
    }
    return in_range;
  }

  // Returns how many points were astray.
  int first_sweep() {
    activate_all();
    sweep();
    is_first_sweep_ = false;
    return astray_;
  }

  // The rest of the sweeps, and the certificate.
  bool finish() {
    for (int sweeps = 1; sweeps < 50 && active_count_ > 0; ++sweeps) sweep();
    return active_count_ == 0 && !met_noise_ && certify();
  }

  bool sharpen_all() {
    activate_all();
    retire_where([&](const SidedGroup& group) {
      Points z = group.flip(group.load(roots_));
      const MaskOf<Lanes> done = sharpen(z, poly_for(group), degree_);
      group.store(roots_, group.flip(z));
      return done;
    });
    return active_count_ == 0;
  }

 private:
  SG_OUTLINE void sweep() {
    retire_where([&](const SidedGroup& group) SG_INLINE_LAMBDA { return advance(group); });
  }

  bool certify() {
    const Allowance allowed(degree_);
    activate_all();
    retire_where([&](const SidedGroup& group)
                     SG_INLINE_LAMBDA { return polish_group(group, allowed); });
    return active_count_ == 0 && are_apart(roots_, clearances_, degree_);
  }

  const Point* poly_for(const SidedGroup& group) const { return group.outer ? reversed_ : poly_; }

  const double* norms_for(const SidedGroup& group) const {
    return group.outer ? reversed_norms_ : norms_;
  }

  void activate_all() {
    for (int i = 0; i < degree_; ++i) active_[i] = i;
    active_count_ = degree_;
  }

  // Calls `work` on the active roots, group by group. It returns the lanes that are done.
  template <class Work>
  SG_INLINE void retire_where(Work work) {
    const int count = active_count_;
    int inner_end = 0;
    for (int i = 0, outer_begin = count; i < count; ++i)
      sorted_[norm(roots_[active_[i]]) > outer_norm_ ? --outer_begin : inner_end++] = active_[i];
    active_count_ = 0;
    for (int first = 0; first < count;) {
      const bool outer = first >= inner_end;
      const SidedGroup group{
          {sorted_ + first, lesser(Lanes::width, (outer ? count : inner_end) - first)}, outer};
      const unsigned undone = ~lane_bits(work(group)) & first_lanes(group.count);
      for_each_lane(undone, [&](int lane) { active_[active_count_++] = group.indices[lane]; });
      first += group.count;
    }
  }

  struct Sums {
    Taylor<Lanes> value;
    Points repulsion;  // The sum of 1 / (z - z_j).
    Lanes terms;       // Q, as in sum_of_squared_terms.
  };

  // One loop does both, because Horner's rule waits on its chain and the sum on the divider.
  SG_OUTLINE Sums sum_up(const Point* poly, const double* norms, const Points& at,
                         const Points& z) const {
    const Points zero = from_real(Lanes(0.0));
    const Lanes floor = norm(z) * 1e-40;
    Taylor<Lanes> value{to_lanes<Lanes>(poly[degree_]), zero, zero};
    Points sum = zero;
    // Every second term is enough to tell the size of the noise.
    const Lanes at_norm = norm(at), at_norm_squared = square(at_norm);
    Lanes terms = norms[degree_];
    int k = degree_ - 1;
    for (; k > 0; k -= 2) {
      horner_step<1>(value, at, to_lanes<Lanes>(poly[k]));
      horner_step<1>(value, at, to_lanes<Lanes>(poly[k - 1]));
      terms = mul_add(terms, at_norm_squared, norms[k - 1]);
      // Two terms share a division.
      const Points first = z - to_lanes<Lanes>(roots_[k]),
                   second = z - to_lanes<Lanes>(roots_[k - 1]);
      const Lanes first_norm = floored_norm(first, floor),
                  second_norm = floored_norm(second, floor);
      sum = scale_add(scale_add(first, second_norm, second * first_norm),
                      Lanes(1.0) / (first_norm * second_norm), sum);
    }
    if (k == 0) {
      horner_step<1>(value, at, to_lanes<Lanes>(poly[0]));
      terms = mul_add(terms, at_norm, norms[0]);
      const Points last = z - to_lanes<Lanes>(roots_[0]);
      sum = scale_add(last, Lanes(1.0) / floored_norm(last, floor), sum);
    }
    return {value, conj(sum), terms};
  }

  SG_INLINE MaskOf<Lanes> advance(const SidedGroup& group) {
    const Points z = group.load(roots_), at = group.outer ? reciprocal(z) : z;
    auto [value, push, terms] = sum_up(poly_for(group), norms_for(group), at, z);
    // From p(z) = z^n r(1/z), without the factor z^n that both share.
    if (group.outer)
      value.dp = at * neg_mul_add(at, value.dp, value.p * static_cast<double>(degree_));
    const Points step = aberth_step(value.p, value.dp, push);
    const Lanes step_norm = norm(step);
    // A lane that has gone wrong stays where it is, so that it cannot poison the others' sums.
    const MaskOf<Lanes> finite = step_norm < Lanes(infinity),
                        close = step_norm < norm(z) * square(last_step / degree_) &&
                                step_norm * norm(push) < Lanes(square(last_step)),
                        noisy = !close && norm(value.p) < terms * square(degree_ * unit_roundoff);
    met_noise_ = met_noise_ || any(noisy);
    if (is_first_sweep_)
      astray_ += count_astray(crowded_length(step, push, norm(z), degree_), !noisy, group.count);
    group.store(roots_, select(finite && !noisy, z - step, z));
    return !finite || close || noisy;
  }

  SG_INLINE MaskOf<Lanes> polish_group(const SidedGroup& group, const Allowance& allowed) {
    const Points start = group.flip(group.load(roots_));
    Polished<Lanes> root{start, {}, {}, {}};
    for (int step = 0; step < 5; ++step) {
      root = polish(poly_for(group), norms_for(group), degree_, allowed, root.z);
      // A clearance well under the usual spacing of roots spares are_apart a false alarm.
      if (all(root.converged && root.clearance * square(5.0 * degree_) < norm(root.z))) break;
    }
    const Points z = group.flip(root.z);
    // Inversion stretches a disc by |z|^2, and by up to 1.7 more across the disc's own width.
    const Spread<Lanes> clearance(group.outer ? root.clearance * norm(z) * norm(z) * 3.0
                                              : root.clearance);
    for (int lane = 0; lane < group.count; ++lane)
      clearances_[group.indices[lane]] = clearance[lane];
    group.store(roots_, z);
    return root.converged;
  }

  Point* roots_;
  const Point* poly_;
  int degree_, active_count_ = 0, astray_ = 0;
  double outer_norm_;
  bool is_first_sweep_ = true;
  bool met_noise_ = false;  // Some root has stopped because rounding hides its step.
  Scratch<Point> reversed_;
  Scratch<double> norms_, reversed_norms_, clearances_;
  Scratch<int> active_, sorted_;
};

}  // namespace

bool solve_by_aberth(Point* roots, const Point* poly, int degree) {
  Aberth aberth(roots, poly, degree);
  if (!aberth.prepare()) return false;
  aberth.first_sweep();
  return aberth.finish();
}

Outcome follow_by_aberth(Point* roots, const Point* poly, int degree) {
  Aberth aberth(roots, poly, degree);
  return all_finite(roots, degree) && aberth.prepare() &&
                 aberth.first_sweep() <= most_astray(degree) && aberth.finish()
             ? Outcome::certified
             : Outcome::nothing;
}

bool sharpen_roots(Point* roots, const Point* poly, int degree) {
  Aberth aberth(roots, poly, degree);
  return aberth.prepare() && aberth.sharpen_all();
}

}  // namespace sg::SG_ISA
