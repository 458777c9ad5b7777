#include "batch/real_lanes.hpp"

#include "solve/degree.hpp"
#include "solve/fast/real_check.hpp"
#include "solve/fast/real_estimate.hpp"

namespace sg::SG_ISA {
namespace {

using Lanes = Pack<1>;

struct AnyRealDegree {
  static constexpr int capacity = max_real_lane_degree;
  int value;
};

// Neighbouring numbers travel as one point. The last two may overlap those before.
// row(lane) is the index of that lane's polynomial.
template <class D, class Row>
SG_INLINE void load(RealCheck<D>& pack, D degree, const RealChunk& chunk, Row row) {
  const int n = degree.value;
  pack.degree = degree;
  count_down(n / 2, 0, [&](int pair) SG_INLINE_LAMBDA {
    const int k = lesser(2 * pair, n - 1);
    const Complex<Lanes> two = gather<Lanes>([&](int lane) {
      return reinterpret_cast<const Point*>(chunk.polys + row(lane) * (n + 1) + k);
    });
    pack.poly[k] = two.re;
    pack.poly[k + 1] = two.im;
  });
}

template <class D, class Row>
SG_INLINE void store(const RealChunk& chunk, const RealCheck<D>& pack, Row row) {
  const int n = pack.degree.value;
  double* const roots = chunk.roots;
  int* const root_counts = chunk.root_counts;
  count_down((n - 1) / 2, 0, [&](int pair) SG_INLINE_LAMBDA {
    const int i = lesser(2 * pair, n - 2);
    scatter([&](int lane) { return reinterpret_cast<Point*>(roots + row(lane) * n + i); },
            Complex<Lanes>{pack.x[i], pack.x[i + 1]});
  });
  const Spread<Lanes> counts(select(pack.certified, pack.count, Lanes(unsolved_count)));
  for (int lane = 0; lane < Lanes::width; ++lane)
    root_counts[row(lane)] = static_cast<int>(counts[lane]);
}

// All lanes hold the same polynomial, so that its result has the same bits as among others.
template <class D>
SG_FLAT bool solve_one(const RealChunk& chunk, D degree) {
  const auto row = [](int /*lane*/) { return 0; };
  RealCheck<D> pack;
  load(pack, degree, chunk, row);
  if constexpr (D::capacity == 3) {
    const RealCubic<Lanes> cubic = monic_cubic(pack.poly);
    if (all(cubic.has_one_real_root())) {
      pack.x[2] = cubic.outer_root<false>();
      pack.finish_lone(chunk.interval);
      store(chunk, pack, row);
      return all(pack.certified);
    }
  }
  estimate_real<D::capacity, Lanes>({pack.x, pack.heights}, pack.poly, degree.value);
  pack.finish(chunk.interval, no_lanes<Lanes>());
  store(chunk, pack, row);
  return all(pack.certified);
}

// An estimate is one long chain, so it runs on several registers at once.
template <class D>
SG_OUTLINE bool solve_many(const RealChunk chunk, D degree) {
  constexpr int registers = native::width == 4 ? 4 : 2;
  using Wide = Pack<registers>;
  const int n = degree.value;
  bool solved = true;
  for (int first = 0; first < chunk.count; first += Wide::width) {
    // Spare lanes repeat the last polynomial.
    const auto rows = [&](int i) {
      return [&, i](int lane) { return lesser(first + i * Lanes::width + lane, chunk.count - 1); };
    };
    RealCheck<D> packs[registers];
    for (int i = 0; i < registers; ++i) load(packs[i], degree, chunk, rows(i));
    Wide poly[D::capacity + 1], x[D::capacity], heights[D::capacity / 2], lone = 0.0;
    for (int k = 0; k <= n; ++k)
      poly[k] = joined<registers>([&](int i) { return packs[i].poly[k]; });
    estimate_real<D::capacity, Wide>({x, heights}, poly, n);
    if constexpr (D::capacity == 3)
      lone = select(monic_cubic(poly).has_one_real_root(), Wide(1.0), lone);
    SG_ROLLED
    for (int i = 0; i < registers; ++i) {
      for (int k = 0; k < n; ++k) packs[i].x[k] = part_of(x[k], i);
      for (int k = 0; k < n / 2; ++k) packs[i].heights[k] = part_of(heights[k], i);
      packs[i].finish(chunk.interval,
                      D::capacity == 3 ? Lanes(0.0) < part_of(lone, i) : no_lanes<Lanes>());
      store(chunk, packs[i], rows(i));
      solved = all(packs[i].certified) && solved;
    }
  }
  return solved;
}

template <class D>
SG_INLINE bool solve(const RealChunk& chunk, D degree) {
#ifndef SG_SEARCH_ISA  // Otherwise a single call goes to those kernels.
  if (chunk.count == 1) return solve_one(chunk, degree);
#endif
  return solve_many(chunk, degree);
}

}  // namespace

bool solve_real_in_lanes(const RealChunk& chunk) {
  switch (chunk.degree) {
    case 2:
      return solve(chunk, Degree<2>{});
    case 3:
      return solve(chunk, Degree<3>{});
    case 4:
      return solve(chunk, Degree<4>{});
    case 5:
      return solve(chunk, Degree<5>{});
    case 6:
      return solve(chunk, Degree<6>{});
    default:
      return solve(chunk, AnyRealDegree{chunk.degree});
  }
}

}  // namespace sg::SG_ISA
