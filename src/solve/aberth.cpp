#include "solve/aberth.hpp"

#include "arith/arrays.hpp"
#include "iterate/polish.hpp"
#include "lanes/pack.hpp"

namespace sg::SG_ISA {
namespace {

using Lanes = Pack<1>;
using Points = Complex<Lanes>;

// A root leaves the iteration when its step is this fraction of the distance to its neighbours.
// Convergence is cubic, so one polishing step then certifies it.
constexpr double last_step = 0.01;

// Up to a pack's worth of roots, by their indices. Spare lanes repeat the last.
struct Group {
  const int* indices;
  int count;
  // Powers of these roots might overflow. So they are treated as roots 1/z of the reversed
  // polynomial, which have the same backward error.
  bool outer;

  SG_INLINE Points load(const Point* roots) const {
    return gather<Lanes>([&](int lane) { return roots + indices[lesser(lane, count - 1)]; });
  }
  SG_INLINE void store(Point* roots, const Points& z) const {
    Point spare;
    scatter([&](int lane) { return lane < count ? roots + indices[lane] : &spare; }, z);
  }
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

  bool iterate() {
    activate_all();
    for (int sweep = 0; sweep < 50 && active_count_ > 0; ++sweep)
      retire_where([&](const Group& group) { return advance(group); });
    return active_count_ == 0;
  }

  bool certify() {
    const Allowance allowed(degree_);
    activate_all();
    retire_where([&](const Group& group) { return finish(group, allowed); });
    return active_count_ == 0 && are_apart();
  }

  bool sharpen_all() {
    activate_all();
    retire_where([&](const Group& group) {
      Points z = group.flip(group.load(roots_));
      const MaskOf<Lanes> done = sharpen(z, poly_for(group), degree_);
      group.store(roots_, group.flip(z));
      return done;
    });
    return active_count_ == 0;
  }

 private:
  const Point* poly_for(const Group& group) const { return group.outer ? reversed_ : poly_; }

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
      const Group group{sorted_ + first, lesser(Lanes::width, (outer ? count : inner_end) - first),
                        outer};
      const unsigned undone = ~lane_bits(work(group)) & first_lanes(group.count);
      for_each_lane(undone, [&](int lane) { active_[active_count_++] = group.indices[lane]; });
      first += group.count;
    }
  }

  struct Sums {
    Taylor<Lanes> value;
    Points repulsion;  // The sum of 1 / (z - z_j).
  };

  // One loop does both, because Horner's rule waits on its chain and the sum on the divider.
  SG_OUTLINE Sums sum_up(const Point* poly, const Points& at, const Points& z) const {
    const Points zero = from_real(Lanes(0.0));
    // With this floor a root's own term is zero, and not 0 / 0.
    const Lanes floor = norm(z) * 1e-40;
    const auto floored_norm = [&](const Points& d) {
      return mul_add(d.im, d.im, mul_add(d.re, d.re, floor));
    };
    Taylor<Lanes> value{to_lanes<Lanes>(poly[degree_]), zero, zero};
    Points sum = zero;
    int k = degree_ - 1;
    for (; k > 0; k -= 2) {
      horner_step<1>(value, at, to_lanes<Lanes>(poly[k]));
      horner_step<1>(value, at, to_lanes<Lanes>(poly[k - 1]));
      // Two terms share a division.
      const Points first = z - to_lanes<Lanes>(roots_[k]),
                   second = z - to_lanes<Lanes>(roots_[k - 1]);
      const Lanes first_norm = floored_norm(first), second_norm = floored_norm(second);
      sum = scale_add(scale_add(first, second_norm, second * first_norm),
                      Lanes(1.0) / (first_norm * second_norm), sum);
    }
    if (k == 0) {
      horner_step<1>(value, at, to_lanes<Lanes>(poly[0]));
      const Points last = z - to_lanes<Lanes>(roots_[0]);
      sum = scale_add(last, Lanes(1.0) / floored_norm(last), sum);
    }
    return {value, conj(sum)};
  }

  MaskOf<Lanes> advance(const Group& group) {
    const Points z = group.load(roots_), at = group.outer ? reciprocal(z) : z;
    auto [value, push] = sum_up(poly_for(group), at, z);
    // From p(z) = z^n r(1/z), without the factor z^n that both share.
    if (group.outer)
      value.dp = at * neg_mul_add(at, value.dp, value.p * static_cast<double>(degree_));
    const Points step = aberth_step(value.p, value.dp, push);
    const Lanes step_norm = norm(step);
    // A lane that has gone wrong stays where it is, so that it cannot poison the others' sums.
    const MaskOf<Lanes> finite = step_norm < Lanes(infinity);
    group.store(roots_, select(finite, z - step, z));
    return !finite || (step_norm < norm(z) * square(last_step / degree_) &&
                       step_norm * norm(push) < Lanes(square(last_step)));
  }

  MaskOf<Lanes> finish(const Group& group, const Allowance& allowed) {
    const Points start = group.flip(group.load(roots_));
    const double* norms = group.outer ? reversed_norms_ : norms_;
    Polished<Lanes> root{start, {}, {}};
    for (int step = 0; step < 5; ++step) {
      root = polish(poly_for(group), norms, degree_, allowed, root.z);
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

  // Each root's clearance must hold that root alone, which shows as the second least distance.
  bool are_apart() const {
    for (int first = 0; first < degree_; first += Lanes::width) {
      const int count = lesser(Lanes::width, degree_ - first);
      const Points z = load_points<Lanes>(roots_ + first, count);
      Lanes least = infinity, second_least = infinity;
      for (int j = 0; j < degree_; ++j)
        note_distance(least, second_least, norm(z - to_lanes<Lanes>(roots_[j])));
      const Spread<Lanes> nearest(second_least);
      for (int lane = 0; lane < count; ++lane)
        if (!(clearances_[first + lane] < nearest[lane])) return false;
    }
    return true;
  }

  Point* roots_;
  const Point* poly_;
  int degree_, active_count_ = 0;
  double outer_norm_;
  Scratch<Point> reversed_;
  Scratch<double> norms_, reversed_norms_, clearances_;
  Scratch<int> active_, sorted_;
};

}  // namespace

bool solve_by_aberth(Point* roots, const Point* poly, int degree) {
  Aberth aberth(roots, poly, degree);
  return aberth.prepare() && aberth.iterate() && aberth.certify();
}

bool sharpen_roots(Point* roots, const Point* poly, int degree) {
  Aberth aberth(roots, poly, degree);
  return aberth.prepare() && aberth.sharpen_all();
}

}  // namespace sg::SG_ISA
