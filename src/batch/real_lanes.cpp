#include "batch/real_lanes.hpp"

#include <type_traits>

#include "batch/isolation.hpp"
#include "solve/degree.hpp"
#include "solve/fast/real_check.hpp"
#include "solve/fast/real_estimate.hpp"

namespace sg::SG_ISA {
namespace {

using Lanes = Pack<1>;

// There are two ways. Factoring a polynomial takes the same time however many of its roots are
// wanted. Isolating them takes a time for each. Measured: factoring is the quicker up to the first
// of these degrees, up to the second on both sides of zero, and up to the third if all may be real.
constexpr int max_one_sided_degree = 6, max_two_sided_degree = 10, max_all_real_degree = 12;

struct AnyRealDegree {
  static constexpr int capacity = max_all_real_degree;
  int value;
};

// row(lane) is the index of that lane's polynomial.
template <class D, class Row>
SG_INLINE void load(RealCheck<D>& pack, D degree, const RealChunk& chunk, Row row) {
  const int n = degree.value;
  pack.degree = degree;
  load_real_polys(pack.poly, n, [&](int lane) { return chunk.polys + row(lane) * (n + 1); });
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

// For a chunk of one. All lanes hold that polynomial, so that its result has the same bits as among
// others.
struct OnlyRow {};

template <class D>
SG_INLINE void load(RealCheck<D>& pack, D degree, const RealChunk& chunk, OnlyRow /*row*/) {
  pack.degree = degree;
  count_down(degree.value, 0, [&](int k) SG_INLINE_LAMBDA { pack.poly[k] = chunk.polys[k]; });
}

template <class D>
SG_INLINE void store(const RealChunk& chunk, const RealCheck<D>& pack, OnlyRow /*row*/) {
  double* const roots = chunk.roots;
  count_down(pack.degree.value - 1, 0,
             [&](int i) SG_INLINE_LAMBDA { roots[i] = lane_of(pack.x[i], 0); });
  *chunk.root_counts =
      static_cast<int>(lane_of(select(pack.certified, pack.count, Lanes(unsolved_count)), 0));
}

template <class D>
SG_FLAT bool solve_one(const RealChunk& chunk, D degree) {
  const OnlyRow row;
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
  bool is_done = false;
  if constexpr (RealCheck<D>::fits_across) is_done = pack.finish_across(chunk.interval);
  if (!is_done) pack.finish(chunk.interval, no_lanes<Lanes>());
  store(chunk, pack, row);
  return all(pack.certified);
}

// An estimate is one long chain, so it runs on several registers at once.
// index(k) is that of the k-th of `count` rows.
template <class D, class Index>
SG_OUTLINE bool solve_many(const RealChunk chunk, D degree, int count, Index index) {
  constexpr int registers = native::width == 4 ? 4 : 2;
  using Wide = Pack<registers>;
  const int n = degree.value;
  bool solved = true;
  for (int first = 0; first < count; first += Wide::width) {
    // Spare lanes repeat the last polynomial.
    const auto rows = [&](int i) {
      return [&, i](int lane) { return index(lesser(first + i * Lanes::width + lane, count - 1)); };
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

template <class D, class Index>
SG_INLINE bool factor(const RealChunk& chunk, D degree, int count, Index index) {
#ifndef SG_SEARCH_ISA  // Otherwise a single call goes to those kernels.
  if (chunk.count == 1) return solve_one(chunk, degree);
#endif
  return solve_many(chunk, degree, count, index);
}

SG_FLAT bool solve_quadratics(const RealChunk& whole) {
  const auto solve = [](const RealChunk& chunk, auto row) {
    RealCheck<Degree<2>> pack;
    load(pack, Degree<2>{}, chunk, row);
    bool is_done = false;
    if constexpr (std::is_same_v<decltype(row), OnlyRow> && RealCheck<Degree<2>>::fits_across)
      is_done = pack.solve_quadratic_across(chunk.interval);
    if (!is_done) pack.solve_quadratic(chunk.interval);
    store(chunk, pack, row);
    return all(pack.certified);
  };
  if (whole.count == 1) return solve(whole, OnlyRow{});
  const RealChunk chunk = whole;
  bool solved = true;
  for (int first = 0; first < chunk.count; first += Lanes::width)
    solved =
        solve(chunk, [&](int lane) { return lesser(first + lane, chunk.count - 1); }) && solved;
  return solved;
}

// If all roots are real, each coefficient's square exceeds the product of its neighbours (Newton).
SG_INLINE bool may_be_all_real(const double* poly, int degree) {
  double least = infinity;
  for (int k = 1; k < degree; ++k)
    least = lesser(square(poly[k]) - poly[k - 1] * poly[k + 1], least);
  return least >= 0;
}

// A row's way depends on that row alone, so its result does not depend on its neighbours.
SG_OUTLINE bool factor_or_isolate(const RealChunk chunk) {
  const int n = chunk.degree;
  const bool is_two_sided = chunk.interval.low < 0 && chunk.interval.high > 0;
  Indices factored, isolated;
  for (int i = 0; i < chunk.count; ++i) {
    const bool is_factored =
        (is_two_sided && n <= max_two_sided_degree) ||
        (n <= max_all_real_degree && may_be_all_real(chunk.polys + i * (n + 1), n));
    (is_factored ? factored : isolated).push(i);
  }
  const bool solved = isolated.count == 0 || isolate_real_roots(chunk, isolated);
  return (factored.count == 0 || factor(chunk, AnyRealDegree{n}, factored.count,
                                        [&](int k) { return factored.indices[k]; })) &&
         solved;
}

}  // namespace

bool solve_real_in_lanes(const RealChunk& chunk) {
  if (chunk.degree > max_one_sided_degree) return factor_or_isolate(chunk);
  if (chunk.degree == 2) return solve_quadratics(chunk);
  return with_degree<max_one_sided_degree, 3>(chunk.degree, [&](auto degree) {
    return factor(chunk, degree, chunk.count, [](int k) { return k; });
  });
}

}  // namespace sg::SG_ISA
