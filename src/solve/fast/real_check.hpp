// Polishes and certifies estimates of a real polynomial's roots, with a polynomial in each lane.
//
// As in iterate/polish.hpp, a root lies within n |p / p'| of each estimate, and n disjoint discs
// hold one each. A disc that is centred on the axis then holds a real root, and one that is clear
// of its mirror image does not. So only the real roots need polishing.
#pragma once
#include "arith/closed_forms.hpp"
#include "iterate/real_polish.hpp"
#include "solve/real_roots.hpp"

namespace sg::SG_ISA {

// D is a Degree, or the like.
template <class D>
class RealCheck {
 public:
  using L = Pack<1>;
  using Flags = MaskOf<L>;

  L poly[D::capacity + 1];
  // As in RealEstimates. Each routine leaves the answer in x: the roots that are inside, ascending,
  // and then NaN.
  L x[D::capacity], heights[D::capacity / 2];
  L count;
  Flags certified;
  D degree;

  // Where `lone`, a cubic's last root is known to be the only real one.
  void finish(const Interval& interval, const Flags& lone) {
    if (D::capacity == 3) heights[0] = select(lone, L(1.0), heights[0]);
    certified = is_in_range() && polish_real_roots();
    certified = certified && (lone || are_apart());
    keep_interval(interval);
  }

  // The same result by a shorter way, if all lanes are lone.
  void finish_lone(const Interval& interval) {
    const int last = degree.value - 1;
    Flags open = !step(last);
    for (int steps = 1; steps < most_steps && any(open); ++steps) open = step_again(last, open);
    certified = is_in_range() && !open;
    const Flags inside = is_inside(last, interval);
    for_each_root([&](int i) SG_INLINE_LAMBDA { x[i] = not_a_number; });
    x[0] = select(inside, roots_[last], x[0]);
    count = select(inside, L(1.0), L(0.0));
  }

  // A quadratic needs no estimates. The sign of its discriminant gives the count.
  void solve_quadratic(const Interval& interval) {
    const RealQuadratic<L> formula(poly[0], poly[1], poly[2]);
    const Flags real = L(0.0) < formula.discriminant;
    certified = is_in_range() && is_decided(formula);
    heights[0] = select(real, L(0.0), L(1.0));
    x[0] = formula.sum / poly[2];
    x[1] = poly[0] / formula.sum;
    for_each_root([&](int i) SG_INLINE_LAMBDA {
      const Root root = quadratic_root(x[i]);
      certified = certified && (!real || root.is_final);
      roots_[i] = root.value;
      clearances_[i] = select(real, root.clearance, L(0.0));
    });
    keep_interval(interval);
  }

  // If all lanes hold one polynomial and there is a lane for each root, the next two give the
  // results of finish and solve_quadratic in less time. They fail, and change nothing, unless every
  // root is certified at once.
  static constexpr bool fits_across = D::capacity <= L::width;

  bool finish_across(const Interval& interval) {
    const int last = degree.value - 1;
    const L own = lesser(lane_numbers<L>(), L(last));
    Complex<L> z = estimate(last);
    count_down(last - 1, 0,
               [&](int i) SG_INLINE_LAMBDA { z = select(own < L(i + 0.5), estimate(i), z); });
    L nearest = infinity;
    for_each_root([&](int i) SG_INLINE_LAMBDA {
      const Flags in_couple = magnitude(own - (i - i % 2 + 0.5)) < L(1.0);
      const L distance = norm(z - select(in_couple, conj(estimate(i)), estimate(i)));
      nearest = lesser(nearest, select(magnitude(own - i) < L(0.5), L(infinity), distance));
    });
    const Root root = step_from(z.re);
    const Flags real = !(L(0.0) < z.im);
    const Flags apart =
        (real && square(root.clearance) < nearest) || (!real && is_clear(z, nearest));
    return keep_across(root, real, depth_in(interval, z.re), apart);
  }

  bool solve_quadratic_across(const Interval& interval) {
    const RealQuadratic<L> formula(poly[0], poly[1], poly[2]);
    const Flags first = lane_numbers<L>() < L(0.5);
    const L at = select(first, formula.sum, poly[0]) / select(first, poly[2], formula.sum);
    return keep_across(quadratic_root(at), L(0.0) < formula.discriminant, depth_in(interval, at),
                       is_decided(formula));
  }

 private:
  // Where the discriminant is over the first share of its terms, the formula's roots are within the
  // second share of the true ones: their error is under 4 u / sqrt(first).
  static constexpr double clear_discriminant = 1e-12, quadratic_clearance = 1e-9;
  static constexpr int most_steps = 4;

  // A real root. Its clearance is four times the radius of its disc.
  struct Root {
    L value, clearance;
    Flags is_final;
  };

  SG_INLINE Flags is_in_range() const {
    return L(1e-100) < lesser(magnitude(poly[0]), magnitude(poly[degree.value]));
  }

  template <class Visit>
  SG_INLINE void for_each_root(Visit visit) const {
    count_down(degree.value - 1, 0, visit);
  }

  SG_INLINE L height(int i) const { return i / 2 < degree.value / 2 ? heights[i / 2] : L(0.0); }
  // Of a complex couple, the upper root.
  SG_INLINE Complex<L> estimate(int i) const { return {x[i], height(i)}; }
  SG_INLINE Flags is_real(int i) const { return !(L(0.0) < height(i)); }

  SG_INLINE L term_sum(const L& modulus) const {
    return real_term_sum(poly, degree.value, modulus);
  }

  SG_INLINE Flags is_decided(const RealQuadratic<L>& formula) const {
    const L terms = mul_add(formula.middle, formula.middle, magnitude(poly[0] * poly[2]));
    return terms * clear_discriminant < magnitude(formula.discriminant);
  }

  SG_INLINE Root quadratic_root(const L& at) const {
    const L residual = mul_add(mul_add(poly[2], at, poly[1]), at, poly[0]);
    return {at, magnitude(at) * quadratic_clearance,
            magnitude(residual) < term_sum(magnitude(at)) * (12 * unit_roundoff)};
  }

  // Newton's step.
  SG_INLINE Root step_from(const L& at) const {
    const int n = degree.value;
    L dp = poly[n], p = mul_add(dp, at, poly[n - 1]);
    count_down(n - 2, 0, [&](int k) SG_INLINE_LAMBDA {
      dp = mul_add(dp, at, p);
      p = mul_add(p, at, poly[k]);
    });
    const L inverse = L(1.0) / dp, newton = p * inverse;
    const L clearance = mul_add(term_sum(magnitude(at)), 2.1 * n * unit_roundoff, magnitude(p)) *
                        magnitude(inverse) * (4.0 * n);
    return {at - newton, clearance,
            is_last_step(newton, at, n) && clearance * 100.0 < magnitude(at) &&
                magnitude(dp) < L(1e150)};
  }

  // Returns where it is the last.
  SG_INLINE Flags step(int i) {
    const Root root = step_from(x[i]);
    roots_[i] = root.value;
    clearances_[i] = select(is_real(i), root.clearance, L(0.0));
    return root.is_final;
  }

  // Returns the lanes that are still open. A root that is done stands still, which keeps its result
  // independent of its neighbours.
  SG_INLINE Flags step_again(int i, const Flags& open) {
    x[i] = select(open, roots_[i], x[i]);
    return open && !step(i);
  }

  Flags polish_real_roots() {
    Flags open[D::capacity], unfinished = no_lanes<L>();
    for_each_root([&](int i) SG_INLINE_LAMBDA {
      open[i] = is_real(i) && !step(i);
      unfinished = unfinished || open[i];
    });
    for (int steps = 1; steps < most_steps && any(unfinished); ++steps) {
      unfinished = no_lanes<L>();
      for (int i = 0; i < degree.value; ++i) {
        if (any(open[i])) open[i] = step_again(i, open[i]);
        unfinished = unfinished || open[i];
      }
    }
    return !unfinished;
  }

  // Whether the disc about z is under a quarter of the distance whose square is `nearest`.
  SG_INLINE Flags is_clear(const Complex<L>& z, const L& nearest) const {
    const int n = degree.value;
    const auto plus_real = [&](const Complex<L>& a, const L& c) {
      return Complex<L>{neg_mul_add(a.im, z.im, mul_add(a.re, z.re, c)),
                        mul_add(a.im, z.re, a.re * z.im)};
    };
    Complex<L> p{mul_add(poly[n], z.re, poly[n - 1]), poly[n] * z.im};
    Complex<L> dp = scale_add(z, poly[n], p);
    p = plus_real(p, poly[n - 2]);
    count_down(n - 3, 0, [&](int j) SG_INLINE_LAMBDA {
      dp = mul_add(dp, z, p);
      p = plus_real(p, poly[j]);
    });
    const L noise = term_sum(sum_of_parts(z)) * (3.5 * n * unit_roundoff), slope = norm(dp);
    return mul_add(noise, noise, norm(p)) * (32.0 * n * n) < nearest * slope && slope < L(1e300);
  }

  Flags are_apart() const {
    // Of a complex couple, the upper root is the nearer to every other upper or real one.
    L nearest[D::capacity];
    for_each_root([&](int i) SG_INLINE_LAMBDA { nearest[i] = infinity; });
    for_each_root([&](int i) SG_INLINE_LAMBDA {
      count_down(i - 1, 0, [&](int j) SG_INLINE_LAMBDA {
        const L distance = norm(estimate(i) - (i / 2 == j / 2 ? conj(estimate(j)) : estimate(j)));
        nearest[i] = lesser(nearest[i], distance);
        nearest[j] = lesser(nearest[j], distance);
      });
    });
    Flags apart = all_lanes<L>();
    for_each_root([&](int i) SG_INLINE_LAMBDA {
      apart = apart && square(clearances_[i]) < nearest[i];
      if (i % 2 == 1) apart = apart && (is_real(i) || is_clear(estimate(i - 1), nearest[i]));
    });
    return apart;
  }

  static SG_INLINE L depth_in(const Interval& interval, const L& at) {
    return lesser(at - interval.low, interval.high - at);
  }

  // A root that may be on either side of an end is not certified.
  SG_INLINE Flags is_inside(int i, const Interval& interval) {
    const L depth = depth_in(interval, x[i]);
    certified = certified && !(magnitude(depth) < clearances_[i]);
    return is_real(i) && L(0.0) < depth;
  }

  void keep_interval(const Interval& interval) {
    count = 0.0;
    for_each_root([&](int i) SG_INLINE_LAMBDA {
      const Flags inside = is_inside(i, interval);
      count = select(inside, count + 1.0, count);
      x[i] = select(inside, roots_[i], L(infinity));
    });
    put_in_order();
  }

  SG_INLINE bool keep_across(const Root& root, const Flags& real, const L& depth,
                             const Flags& apart) {
    const Flags is_sure = root.is_final && !(magnitude(depth) < root.clearance);
    if (!all(is_in_range() && apart && (!real || is_sure))) return false;
    certified = all_lanes<L>();
    const Spread<L> kept(select(real && L(0.0) < depth, root.value, L(infinity)));
    count = 0.0;
    for_each_root([&](int i) SG_INLINE_LAMBDA {
      x[i] = kept[i];
      count = select(x[i] < L(infinity), count + 1.0, count);
    });
    put_in_order();
    return true;
  }

  // Sorts x, whose roots outside are infinite, and turns those to NaN.
  SG_INLINE void put_in_order() {
    for_each_root([&](int end) SG_INLINE_LAMBDA {
      count_down(degree.value - 1, degree.value - end, [&](int i) SG_INLINE_LAMBDA {
        const L least = lesser(x[i - 1], x[i]);
        x[i] = greater(x[i - 1], x[i]);
        x[i - 1] = least;
      });
    });
    for_each_root([&](int i)
                      SG_INLINE_LAMBDA { x[i] = select(L(i) < count, x[i], L(not_a_number)); });
  }

  L roots_[D::capacity];       // A step beyond x, on which the discs are centred.
  L clearances_[D::capacity];  // As in Root, and zero for a complex root.
};

}  // namespace sg::SG_ISA
