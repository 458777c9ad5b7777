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

using Rough = RoughPack<1>;

// Coefficient k of as many packs as fill one register in single precision.
template <class D>
SG_INLINE Complex<Rough> rough_coefficient(const PolysInLanes<D>* packs, int k) {
  return {to_rough<1>([&](int i) { return packs[i].poly[k].re; }),
          to_rough<1>([&](int i) { return packs[i].poly[k].im; })};
}

// One register's share of the estimates takes a step, and goes to its packs.
template <class D>
SG_INLINE void hand_over(PolysInLanes<D>* packs, const Complex<SingleLanes>* estimates, int part,
                         int n) {
  Complex<Rough> poly[D::capacity + 1];
  for (int k = 0; k <= n; ++k) poly[k] = rough_coefficient(packs, k);
  // A block of roots at a time gives the processor independent work, and spares the stack.
  constexpr int block = lesser(D::capacity, max_tuned_degree);
  Rough strays = 0.0;
  for (int first = 0; first < n; first += block) {
    const int end = lesser(first + block, n);
    Taylor<Rough> values[block];
    for (int k = first; k < end; ++k)
      values[k - first] = horner<2>(poly, n, part_of(estimates[k], part));
    for (int k = first; k < end; ++k) {
      const Complex<Rough> z = part_of(estimates[k], part);
      const Improved<Rough> improved = unchecked_polish(values[k - first], z, 0.2);
      strays = select(improved.stray, strays + 1.0, strays);
      // The polynomial's values at a far root may be out of range.
      const Complex<Rough> root =
          select(!improved.stray && improved.z.re < Rough(infinity), improved.z, z);
      for (int i = 0; i < registers_per_rough; ++i)
        packs[i].roots[k] = {from_rough<1>(root.re, i), from_rough<1>(root.im, i)};
    }
  }
  for (int i = 0; i < registers_per_rough; ++i) packs[i].strays = from_rough<1>(strays, i);
}

// Polishes and stores a search's estimates, for `count` packs from row `first`. A lane that has
// left the search's range fails the check.
template <class D>
SG_INLINE void finish_search(PolysInLanes<D>* packs, int count, const Rows& rows, int first,
                             Unsolved& unsolved) {
  SG_ROLLED
  for (int i = 0; i < count; ++i, first += Lanes::width) {
    if (first >= rows.count) break;
    const int n = packs[i].degree.value;
    prefetch_beyond(rows.rows[first], n);
    const MaskOf<Lanes> certified = packs[i].polish_unless_stray(rows.accurate);
    packs[i].pair_conjugates(certified);
    // The refiner parts one close pair at once. At a higher degree, a new search does it for less.
    const int most_strays = n <= max_unmended_degree ? 2 : 1;
    const unsigned failed = first_lanes(lesser(Lanes::width, rows.count - first)) &
                            ~lane_bits(certified),
                   close = failed & lane_bits(packs[i].strays < Lanes(most_strays + 0.5));
    unsolved = {unsolved.close | close << first, unsolved.lost | (failed & ~close) << first};
    store_roots<true>(packs[i], rows, first);
  }
}

template <class D>
SG_OUTLINE Unsolved search_roughly(const Rows rows, D degree) {
  const int n = degree.value;
  // Above the tuned degrees, all the packs would take too much of the stack. So only one register's
  // worth is kept, and each is loaded twice.
  constexpr bool keeps_all = D::capacity <= max_tuned_degree;
  PolysInLanes<D> kept[keeps_all ? single_registers : 1][registers_per_rough];
  const auto packs_of = [&](int part, bool loads) SG_INLINE_LAMBDA {
    PolysInLanes<D>* packs = kept[keeps_all ? part : 0];
    if (!loads) return packs;
    SG_ROLLED
    for (int i = 0; i < registers_per_rough; ++i)
      load_polys<true>(packs[i], degree, rows, part * Rough::width + i * Lanes::width);
    return packs;
  };
  Complex<SingleLanes> poly[D::capacity + 1], roots[D::capacity];
  SG_ROLLED
  for (int part = 0; part < single_registers; ++part) {
    const PolysInLanes<D>* packs = packs_of(part, true);
    for (int k = 0; k <= n; ++k) set_part(poly[k], part, rough_coefficient(packs, k));
  }
  if constexpr (keeps_all)
    estimate_roots<D::value, Ending::cubic>(roots, poly);
  else
    estimate_roots<Search::in_single>(roots, poly, n);
  Unsolved unsolved{};
  SG_ROLLED
  for (int part = 0; part < single_registers; ++part) {
    if (part * Rough::width >= rows.count) break;
    PolysInLanes<D>* packs = packs_of(part, !keeps_all);
    hand_over(packs, roots, part, n);
    finish_search(packs, registers_per_rough, rows, part * Rough::width, unsolved);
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
  return with_any_degree(rows.degree, [&](auto n) { return search_roughly(rows, n); });
}

Unsolved search_in_double(const Rows& rows) {
  PolysInLanes<AnyDegree> packs[double_registers];
  for (int i = 0; i < double_registers; ++i) {
    load_polys<true>(packs[i], AnyDegree{rows.degree}, rows, i * Lanes::width);
    packs[i].load_roots<true>([&](int lane) { return rows.rows[i * Lanes::width + lane].roots; });
  }
  Complex<DoubleLanes> poly[max_lane_degree + 1], roots[max_lane_degree];
  for (int k = 0; k <= rows.degree; ++k)
    poly[k] = joined_points<double_registers>([&](int i) { return packs[i].poly[k]; });
  for (int k = 0; k < rows.degree; ++k)
    roots[k] = joined_points<double_registers>([&](int i) { return packs[i].roots[k]; });
  estimate_roots<Search::in_double>(roots, poly, rows.degree);
  for (int k = 0; k < rows.degree; ++k)
    for (int i = 0; i < double_registers; ++i) packs[i].roots[k] = part_of(roots[k], i);
  Unsolved unsolved{};
  finish_search(packs, double_registers, rows, 0, unsolved);
  return unsolved;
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
