// With x = (w + 1 / w) / 2 and |w| <= 1, the series is Q(w) / (2 w^n), for the palindromic
// polynomial Q of degree 2 n. Horner's rule on Q cannot overflow, and its error is under 3.42 n u
// sum |c_k| r^k everywhere. That of Clenshaw's recurrence grows as n^2 near the ends of the
// interval.
#include "solve/chebyshev/aberth.hpp"

#include "arith/arrays.hpp"
#include "iterate/momentum.hpp"
#include "solve/chebyshev/starts.hpp"
#include "solve/fast/roots_in_lanes.hpp"
#include "solve/group.hpp"

namespace sg::SG_ISA {
namespace {

using Lanes = Pack<1>;
using Points = Complex<Lanes>;
using Flags = MaskOf<Lanes>;

// Measured: a resolved series takes about 30 at degree 1,000, and 60 at 10,000.
constexpr int sweep_limit = 150;

class SeriesAberth {
 public:
  SeriesAberth(Point* roots, const Point* series, int degree)
      : roots_(roots),
        series_(series),
        degree_(degree),
        sizes_(degree + 1),
        clearances_(degree),
        states_(degree),
        chosen_(degree) {}

  bool run() {
    if (sizes_ == nullptr || clearances_ == nullptr || states_ == nullptr || chosen_ == nullptr)
      return false;
    for (int k = 0; k <= degree_; ++k) sizes_[k] = square_root(norm(series_[k]));
    if (!(sizes_[degree_] > 1e-60) || !series_starts(roots_, series_, degree_)) return false;
    fill<State>(states_, degree_, {{{}, 1}, State::plain});
    for (int sweep = 0, retries = 0; sweep < sweep_limit && retries < 3; ++sweep) {
      has_moved_ = false;
      if (sweep_over<false>() + sweep_over<true>() > 0) {
        // Points that stand in even the compensated noise are on a multiple root.
        if (!has_moved_) return false;
      } else if (are_apart(roots_, clearances_, degree_)) {
        return true;
      } else {
        // A point has come close to one that had settled. Compensated values make smaller discs.
        for (int i = 0; i < degree_; ++i) states_[i].stage = State::compensated;
        ++retries;
      }
    }
    return false;
  }

 private:
  struct State {
    Momentum<double> momentum;
    enum Stage { plain, compensated, settled } stage;
  };

  // The series and its derivative by x, and the sum of |c_k| r^k, all times 2 w^n.
  struct Sample {
    Points p, dp, repulsion;
    Lanes term_sum, nearest;
  };

  // Returns how many roots were at that stage.
  template <bool IsCompensated>
  int sweep_over() {
    int count = 0;
    for (int i = 0; i < degree_; ++i)
      if (states_[i].stage == (IsCompensated ? State::compensated : State::plain))
        chosen_[count++] = i;
    for_each_group(chosen_, count, [&](const Group& group) { advance<IsCompensated>(group); });
    return count;
  }

  // Q is the reversed series, plus w^n times the series itself. Horner's rule takes the second
  // first. One loop also sums the repulsion, since Horner's rule waits on its chain and that on the
  // divider.
  template <bool IsCompensated>
  SG_INLINE Sample sample(const Points& x, const Points& w, const Points& half_gap) const {
    const Points zero = from_real(Lanes(0.0));
    Compensated<Points> q = exactly(to_lanes<Lanes>(series_[degree_])), dq = exactly(zero);
    const auto step = [&](const Point& coefficient) SG_INLINE_LAMBDA {
      if constexpr (IsCompensated) {
        dq = mul_add(dq, w, q);
        q = mul_add(q, w, to_lanes<Lanes>(coefficient));
      } else {
        dq.value = mul_add(dq.value, w, q.value);
        q.value = mul_add(q.value, w, to_lanes<Lanes>(coefficient));
      }
    };
    Points repulsion = zero;
    const Lanes floor = (norm(x) + 1.0) * 1e-60, size = square_root(norm(w));
    Lanes term_sum = sizes_[0], least = infinity, nearest = infinity;
    for (int k = degree_ - 1; k >= 0; --k) {
      step(k > 0 ? series_[k] : series_[0] * 2.0);
      const Points gap = x - to_lanes<Lanes>(roots_[k]);
      const Lanes distance = floored_norm(gap, floor);
      repulsion = scale_add(gap, Lanes(1.0) / distance, repulsion);
      note_distance(least, nearest, distance);
    }
    for (int k = 1; k <= degree_; ++k) {
      step(series_[k]);
      term_sum = mul_add(term_sum, size, sizes_[k]);
    }
    const Points p = rounded(q);
    return {p, neg_mul_add(w, rounded(dq), p * static_cast<double>(degree_)) / half_gap,
            conj(repulsion), term_sum * 2.0, nearest};
  }

  template <bool IsCompensated>
  SG_OUTLINE void advance(const Group& group) {
    // The half gap is sqrt(x^2 - 1), or (1 / w - w) / 2. At the ends, x moves in by a rounding.
    const Points start = group.load(roots_), one = from_real(Lanes(1.0)),
                 squared = (start - one) * (start + one);
    const SquareRoot<Lanes> root = principal_square_root<Exact>(select(
        sum_of_parts(squared) < Lanes(unit_roundoff), from_real(Lanes(-unit_roundoff)), squared));
    const Points half_gap =
        root.numerator *
        times_sign(Lanes(1.0) / square_root(root.squared_denominator), dot(root.numerator, start));
    // The values are for the x of this very w.
    const Points w = reciprocal(start + half_gap), x = (w + rounded_reciprocal(w)) * 0.5;
    const Sample at = sample<IsCompensated>(start, w, half_gap);

    const double n = degree_;
    const Lanes residual = square_root(norm(at.p)), slope = square_root(norm(at.dp)),
                scale = greater(larger_part(x), Lanes(1.0)) * unit_roundoff,
                noise = at.term_sum *
                        (IsCompensated ? compensated_noise(2 * degree_) : 3.5 * n * unit_roundoff);
    // The rounding of x takes 2.2 of the bound's 4, and that of a plain p takes 3.5 of its 8.
    const Flags is_small =
        residual < mul_add(slope, scale * 1.7, at.term_sum * (4 * n * unit_roundoff));
    const Lanes slope_noise =
                    mul_add(residual, 4 * unit_roundoff, noise) * (3 * n) / larger_part(half_gap),
                radius = mul_add((residual + noise) / greater(slope - slope_noise, Lanes(0.0)),
                                 1.01 * n, scale * 3.0),
                clearance = square(radius * 2.0);
    const Flags settles = is_small && clearance * 4.0 < at.nearest, is_blurred = residual < noise;
    const Points step = aberth_step(at.p, at.dp, at.repulsion);
    Momentum<Lanes> momentum{
        gather<Lanes>([&](int lane) { return &states_[group.index(lane)].momentum.last_step; }),
        group.collect([&](int i) { return states_[i].momentum.gain; })};
    const Points next = x - step * momentum.renew(step, at.nearest);
    group.store(roots_,
                select(settles, x, select(!is_blurred && norm(next) < Lanes(1e130), next, start)));

    const Spread<Lanes> clearances(clearance), gains(momentum.gain), re(step.re), im(step.im);
    const unsigned settling = lane_bits(settles), blurred = lane_bits(is_blurred);
    has_moved_ |= !IsCompensated || ((settling | ~blurred) & first_lanes(group.count)) != 0;
    for (int lane = 0; lane < group.count; ++lane) {
      const int i = group.indices[lane];
      states_[i] = {{{re[lane], im[lane]}, gains[lane]},
                    (settling >> lane & 1U) != 0                   ? State::settled
                    : IsCompensated || (blurred >> lane & 1U) != 0 ? State::compensated
                                                                   : State::plain};
      clearances_[i] = clearances[lane];
    }
  }

  Point* roots_;
  const Point* series_;
  int degree_;
  bool has_moved_ = false;
  Scratch<double> sizes_, clearances_;
  Scratch<State> states_;
  Scratch<int> chosen_;
};

}  // namespace

bool solve_series_by_aberth(Point* roots, const Point* series, int degree) {
  return SeriesAberth(roots, series, degree).run();
}

}  // namespace sg::SG_ISA
