#include "batch/stages.hpp"

#include "arith/arrays.hpp"
#include "batch/places_in_lanes.hpp"
#include "batch/polys_in_lanes.hpp"
#include "solve/fast/estimate.hpp"
#include "solve/fast/refiner.hpp"
#include "solve/form/form.hpp"

namespace sg::SG_ISA {
namespace {

using Lanes = Pack<1>;

template <bool scaled = false, class D>
SG_INLINE void load_polys(PolysInLanes<D>& pack, D degree, const Rows& rows, int first) {
  pack.template load_polys<scaled>(degree, [&](int lane) { return rows.rows[first + lane].poly; });
}

template <bool scaled = false, class D>
SG_INLINE void store_roots(const PolysInLanes<D>& pack, const Rows& rows, int first) {
  pack.template store_roots<scaled>([&](int lane) { return rows.rows[first + lane].roots; });
}

// Without this, memory would be idle during the arithmetic, and each search would wait for it.
SG_INLINE void prefetch_beyond(const Row& row, int degree) {
  prefetch(row.poly, SingleLanes::width * (degree + 1), Lanes::width * (degree + 1));
  prefetch(row.roots, SingleLanes::width * degree, Lanes::width * degree);
}

// One register's share of the estimates takes a step, and goes to its packs.
template <class D>
SG_INLINE void hand_over(PolysInLanes<D>* packs, const Complex<SingleLanes>* polys,
                         const Complex<SingleLanes>* estimates, int part, int n) {
  using Rough = RoughPack<1>;
  Complex<Rough> poly[D::capacity + 1];
  for (int k = 0; k <= n; ++k) poly[k] = part_of(polys[k], part);
  Taylor<Rough> values[D::capacity];
  for (int k = 0; k < n; ++k) values[k] = horner<2>(poly, n, part_of(estimates[k], part));
  Rough strays = 0.0;
  for (int k = 0; k < n; ++k) {
    const Complex<Rough> z = part_of(estimates[k], part);
    const Improved<Rough> improved = unchecked_polish(values[k], z, 0.2);
    strays = select(improved.stray, strays + 1.0, strays);
    // The polynomial's values at a far root may be out of range.
    const Complex<Rough> root =
        select(!improved.stray && improved.z.re < Rough(infinity), improved.z, z);
    for (int i = 0; i < registers_per_rough; ++i)
      packs[i].roots[k] = {from_rough<1>(root.re, i), from_rough<1>(root.im, i)};
  }
  for (int i = 0; i < registers_per_rough; ++i) packs[i].strays = from_rough<1>(strays, i);
}

template <class D>
SG_INLINE void estimate_in_single(PolysInLanes<D>* packs, int n) {
  Complex<SingleLanes> poly[D::capacity + 1], roots[D::capacity];
  const auto round_polys = [&] {
    for (int k = 0; k <= n; ++k)
      poly[k] = {to_rough<single_registers>([&](int i) { return packs[i].poly[k].re; }),
                 to_rough<single_registers>([&](int i) { return packs[i].poly[k].im; })};
  };
  round_polys();
  if constexpr (D::capacity <= max_tuned_degree) {
    estimate_roots<D::value, Ending::cubic>(roots, poly);
  } else {
    estimate_roots<Search::in_single>(roots, poly, n);
    round_polys();
  }
  SG_ROLLED
  for (int part = 0; part < single_registers; ++part)
    hand_over(packs + part * registers_per_rough, poly, roots, part, n);
}

SG_INLINE void estimate_in_double(PolysInLanes<AnyDegree>* packs, const Rows& rows) {
  for (int i = 0; i < double_registers; ++i)
    packs[i].load_roots<true>([&](int lane) { return rows.rows[i * Lanes::width + lane].roots; });
  Complex<DoubleLanes> poly[max_lane_degree + 1], roots[max_lane_degree];
  for (int k = 0; k <= rows.degree; ++k)
    poly[k] = joined_points<double_registers>([&](int i) { return packs[i].poly[k]; });
  for (int k = 0; k < rows.degree; ++k)
    roots[k] = joined_points<double_registers>([&](int i) { return packs[i].roots[k]; });
  estimate_roots<Search::in_double>(roots, poly, rows.degree);
  for (int k = 0; k < rows.degree; ++k)
    for (int i = 0; i < double_registers; ++i) packs[i].roots[k] = part_of(roots[k], i);
}

// A lane that leaves the search's range fails the later check.
template <Search kind, class D>
SG_OUTLINE Unsolved search(const Rows rows, D degree) {
  constexpr int pack_count =
      (kind == Search::in_single ? SingleLanes::width : DoubleLanes::width) / Lanes::width;
  PolysInLanes<D> packs[pack_count];
  SG_ROLLED
  for (int i = 0; i < pack_count; ++i) load_polys<true>(packs[i], degree, rows, i * Lanes::width);
  if constexpr (kind == Search::in_single)
    estimate_in_single(packs, degree.value);
  else
    estimate_in_double(packs, rows);
  // The refiner parts one close pair at once. At a higher degree, a new search does it for less.
  const int most_strays = degree.value <= max_unmended_degree ? 2 : 1;
  Unsolved unsolved{};
  SG_ROLLED
  for (int i = 0; i < pack_count; ++i) {
    const int first = i * Lanes::width;
    if (first >= rows.count) break;
    if (kind == Search::in_single) prefetch_beyond(rows.rows[first], degree.value);
    const MaskOf<Lanes> certified = packs[i].polish_unless_stray(rows.accurate);
    packs[i].pair_conjugates(certified);
    const unsigned failed = first_lanes(lesser(Lanes::width, rows.count - first)) &
                            ~lane_bits(certified),
                   close = failed & lane_bits(packs[i].strays < Lanes(most_strays + 0.5));
    unsolved = {unsolved.close | close << first, unsolved.lost | (failed & ~close) << first};
    store_roots<true>(packs[i], rows, first);
  }
  return unsolved;
}

template <class D>
SG_OUTLINE Unsolved polish(const Rows rows, D degree) {
  PolysInLanes<D> pack;
  load_polys(pack, degree, rows, 0);
  const int n = degree.value;
  prefetch_beyond(rows.rows[0], n);
  const auto start = [&](int i) {
    return gather<Lanes>([&](int lane) { return rows.rows[lane].roots + i; });
  };
  for (int i = 0; i < n; ++i) pack.roots[i] = start(i);
  MaskOf<Lanes> close = no_lanes<Lanes>();
  const unsigned solved =
      first_lanes(rows.count) & lane_bits(pack.in_safe_units([&](const Lanes& unit) {
        const MaskOf<Lanes> certified = pack.polish_roots(rows.accurate);
        if (!all(certified)) close = pack.are_nearly_roots(!certified);
        if (!any(certified)) return certified;
        return certified && pack.kept_places([&](int i) { return start(i) * unit; });
      }));
  Point spare[D::capacity];
  if (solved != 0)
    pack.store_roots(
        [&](int lane) { return (solved >> lane & 1U) != 0 ? rows.rows[lane].roots : spare; });
  const unsigned failed = first_lanes(rows.count) & ~solved;
  return {failed & lane_bits(close), failed & ~lane_bits(close)};
}

// Returns the rows that it has placed.
template <int N>
SG_OUTLINE unsigned place(const Rows rows, const Point* starts) {
  Complex<Lanes> roots[N], places[N];
  for (int i = 0; i < N; ++i) {
    roots[i] = gather<Lanes>([&](int lane) { return rows.rows[lane].roots + i; });
    places[i] =
        gather<Lanes>([&](int lane) { return starts + lesser(lane, rows.count - 1) * N + i; });
  }
  const unsigned placed = lane_bits(move_to_places_in_lanes<N>(roots, places));
  for (int i = 0; i < N; ++i)
    scatter([&](int lane) { return rows.rows[lane].roots + i; }, roots[i]);
  return placed;
}

}  // namespace

Unsolved search_in_single(const Rows& rows) {
  return with_any_degree(rows.degree, [&](auto n) { return search<Search::in_single>(rows, n); });
}

Unsolved search_in_double(const Rows& rows) {
  return search<Search::in_double>(rows, AnyDegree{rows.degree});
}

Unsolved polish_starts(const Rows& rows) {
  return with_any_degree(rows.degree, [&](auto n) { return polish(rows, n); });
}

void place_rows(const Rows& rows, const Point* starts) {
  const unsigned placed =
      is_tuned(rows.degree)
          ? with_degree(rows.degree, [&](auto n) { return place<n.value>(rows, starts); })
          : 0;
  for_each_lane(first_lanes(rows.count) & ~placed, [&](int lane) {
    move_to_places(rows.rows[lane].roots, nullptr, starts + lane * rows.degree, rows.degree);
  });
}

unsigned refine_rows(const Rows& rows) {
  const int n = rows.degree;
  PolysInLanes<AnyDegree> pack;
  load_polys(pack, AnyDegree{n}, rows, 0);
  pack.load_roots([&](int lane) { return rows.rows[lane].roots; });
  const unsigned solved =
      first_lanes(rows.count) & lane_bits(pack.in_safe_units([&](const Lanes& /*unit*/) {
        Refiner<Lanes> refiner(pack.poly, n, rows.accurate);
        for (int i = 0; i < n; ++i) refiner.start_at(i, pack.roots[i]);
        // At a low degree, a sweep is too short to be worth the loads and stores.
        const MaskOf<Lanes> certified = refiner.run(all_lanes<Lanes>(), n <= 6 ? 2 : 1);
        for (int i = 0; i < n; ++i) pack.roots[i] = refiner.points(i);
        return certified;
      }));
  store_roots(pack, rows, 0);
  for_each_lane(solved, [&](int lane) {
    const Row& row = rows.rows[lane];
    if (is_real(row.poly, n)) pair_conjugates(row.roots, nullptr, n);
  });
  return first_lanes(rows.count) & ~solved;
}

}  // namespace sg::SG_ISA
