// From poor starting values to the neighbourhood of a polynomial's roots, with a root in each lane.
// Nothing here is trusted.
//
// Aberth's step divides the other points out, so the roots that have settled help the rest. It
// stalls on a close pair whose starts lie across it, as they do after a source has crossed a fold.
// So when only two are left, they come from the quadratic that the others leave (section 4.2).
#pragma once
#include "iterate/pair_step.hpp"
#include "iterate/polish.hpp"
#include "lanes/pack.hpp"
#include "solve/fast/estimate.hpp"

namespace sg::SG_ISA {

// Added to the squared distances from point j, to leave out its distance to itself. Spare lanes
// repeat the last point.
template <int N>
struct SelfPenalty {
  using Lanes = PackFor<N>;
  alignas(sizeof(native::Register<double>)) double lane[N][Lanes::width]{};

  constexpr SelfPenalty() {
    for (int i = 0; i < Lanes::width; ++i) lane[lesser(i, N - 1)][i] = infinity;
  }
  static SG_INLINE Lanes of(int j) {
    static constexpr SelfPenalty table;
    return Lanes::load(table.lane[j]);
  }
};

enum class Approach {
  arrived,  // A polishing step or two should certify the points.
  crowded,  // They are near roots that are too close or too ill-conditioned for this method.
  lost      // A search would be quicker.
};

// A point has settled if its step is under this share of the distance to the next. The cubic
// convergence then leaves one polishing step to do, and seldom two.
constexpr double settling_share = 0.1;
// A start is near a root if Newton's step is under this share of its modulus.
constexpr double near_share = 1e-3;

// Whether p is lost in its own rounding. `norms` are those of prepare_norms.
template <class L>
SG_INLINE MaskOf<L> is_noise(const Complex<L>& p, const double* norms, int degree,
                             const Complex<L>& z) {
  return norm(p) < sum_of_squared_terms(norms, degree, norm(z)) * square(degree * unit_roundoff);
}

// Each lane's point, for all lanes to read.
template <class Lanes>
struct SpreadPoints {
  Spread<Lanes> re, im;

  SG_INLINE explicit SpreadPoints(const Complex<Lanes>& z) : re(z.re), im(z.im) {}
  SG_INLINE Complex<Pack<1>> operator[](int i) const { return {re[i], im[i]}; }
};

// Replaces the two points that have not `settled` by the roots that are left when the others are
// divided out. `values` has p at those two. It works in whole registers, where nothing branches.
template <int N, class Lanes>
SG_INLINE Complex<Lanes> solve_last_pair(const Complex<Lanes>& z, const Complex<Lanes>& values,
                                         const MaskOf<Lanes>& settled, const Point& lead) {
  using Points = Complex<Pack<1>>;
  const SpreadPoints<Lanes> points(z), p(values);
  unsigned others = lane_bits(settled) & first_lanes(N);
  const int a = __builtin_ctz(~others), b = __builtin_ctz(~others & ~(1U << a));
  const Points gap = points[a] - points[b], h = gap * 0.5;
  Points at_a = to_lanes<Pack<1>>(lead) * gap, at_b = -at_a;
  SG_UNROLL
  for (int k = 2; k < N; ++k, others &= others - 1) {
    const Points root = points[__builtin_ctz(others)];
    at_a = at_a * (points[a] - root);
    at_b = at_b * (points[b] - root);
  }
  const Points own = p[a] / at_a, other = p[b] / at_b,
               centre = (points[a] + points[b] - (own + other)) * 0.5,
               half_gap = root_toward(h, squared_half_gap(h, own, other));
  const auto in_all = [](const Points& point) SG_INLINE_LAMBDA {
    return joined_points<Lanes::width / native::width>([&](int /*part*/) { return point; });
  };
  return select(settled, z,
                select(lane_numbers<Lanes>() < Lanes(a + 0.5), in_all(centre + half_gap),
                       in_all(centre - half_gap)));
}

template <class Lanes>
struct Sweep {
  Taylor<Lanes> at;  // Without p''.
  Complex<Lanes> step;
  Lanes nearest;  // The squared distance to the next point, or to the origin.
};

// One register at a time, since all at once would spill.
template <int N, class Lanes>
SG_INLINE Sweep<Lanes> aberth_sweep(const Complex<Lanes>& z, const Point* poly) {
  using Part = Pack<1>;
  constexpr int parts = Lanes::width / Part::width;
  const SpreadPoints<Lanes> points(z);
  Sweep<Part> each[parts];
  SG_UNROLL
  for (int i = 0; i < parts; ++i) {
    const Complex<Part> own = part_of(z, i);
    Complex<Part> push = from_real(Part(0.0));
    each[i].nearest = norm(own);
    SG_UNROLL
    for (int j = 0; j < N; ++j) {
      if (j == N - 1 && j == i * Part::width) continue;  // Every lane holds that point.
      const Complex<Part> gap = own - points[j];
      const Part distance =
          j / Part::width == i ? floored_norm(gap, part_of(SelfPenalty<N>::of(j), i)) : norm(gap);
      push = scale_add(gap, Part(1.0) / distance, push);
      each[i].nearest = lesser(each[i].nearest, distance);
    }
    each[i].at = horner<1>(poly, N, own);
    each[i].step = aberth_step(each[i].at.p, each[i].at.dp, conj(push));
  }
  return {{joined_points<parts>([&](int i) { return each[i].at.p; }),
           joined_points<parts>([&](int i) { return each[i].at.dp; }),
           {}},
          joined_points<parts>([&](int i) { return each[i].step; }),
          joined<parts>([&](int i) { return each[i].nearest; })};
}

template <int N, class Lanes>
SG_INLINE Approach approach_by_aberth(Complex<Lanes>& z, const Point* poly, const double* norms) {
  for (int sweeps = 1;; ++sweeps) {
    const auto [at, step, nearest] = aberth_sweep<N>(z, poly);
    const MaskOf<Lanes> settled = norm(step) < nearest * square(settling_share);
    const int open = __builtin_popcount(~lane_bits(settled) & first_lanes(N));
    if (open == 0) {
      z = z - step;
      return Approach::arrived;
    }
    const Lanes reach = norm(z) * square(near_share);
    const MaskOf<Lanes> resting = settled || is_noise(at.p, norms, N, z);
    const bool is_finite = all(norm(step) < Lanes(infinity));
    if (all(resting) ||
        ((open > 2 || !is_finite) && all(resting || norm(at.p) < norm(at.dp) * reach))) {
      z = select(settled, z - step, z);
      return Approach::crowded;
    }
    // Hopeless starts cost under half a search. Each root that has settled earns another sweep.
    if (!is_finite || sweeps > N / 2 + (N - open)) return Approach::lost;
    z = open == 2 ? solve_last_pair<N>(select(settled, z - step, z), at.p, settled, poly[N])
                  : z - step;
  }
}

// Up to degree 3, the closed form is quicker than a few sweeps. Its roots go in the order that has
// the least sum of squared moves.
template <int N, class Lanes>
SG_INLINE Complex<Lanes> solve_by_formula(const Point* starts, const Point* poly) {
  static constexpr int orders[6][3] = {{0, 1, 2}, {1, 0, 2}, {0, 2, 1},
                                       {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
  Point roots[N];
  if constexpr (N == 2)
    quadratic_formula(roots, poly);
  else if (is_spread(poly))
    estimate_roots<N, Ending::quadratic>(roots, poly);
  else
    rough_cubic_formula<true>(roots, poly);
  int best = 0;
  double highest = -infinity;
  SG_UNROLL
  for (int k = 0; k < (N == 2 ? 2 : 6); ++k) {
    double merit = 0;
    for (int i = 1; i < N; ++i) merit += dot(starts[i] - starts[0], roots[orders[k][i]] - roots[0]);
    best += (k - best) * static_cast<int>(merit > highest);
    highest = greater(merit, highest);
  }
  return gather<Lanes>([&](int lane) { return roots + orders[best][lesser(lane, N - 1)]; });
}

}  // namespace sg::SG_ISA
