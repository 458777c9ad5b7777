#include "batch/batch.hpp"

#include "arith/status.hpp"
#include "batch/polys_in_lanes.hpp"
#include "solve/all_roots.hpp"
#include "solve/degree.hpp"
#include "solve/estimate.hpp"

namespace sg::SG_ISA {
namespace {

using Lanes = Pack<1>;
// The search is one long chain, so it runs on several registers at once. Polishing has a chain for
// each root, and one register is enough.
constexpr int search_registers = 2;
using SearchLanes = RoughPack<search_registers>;
constexpr int packs_per_search = SearchLanes::width / Lanes::width;

// Finds starting values in single precision. A lane that leaves its range fails the later check.
template <int N>
SG_INLINE void estimate(PolysInLanes<N, Lanes>* packs) {
  Lanes scale[packs_per_search];
  for (int i = 0; i < packs_per_search; ++i) scale[i] = Lanes(1.0) / sum_of_parts(packs[i].poly[N]);
  Complex<SearchLanes> poly[N + 1], roots[N];
  for (int k = 0; k <= N; ++k)
    poly[k] = {to_rough<search_registers>([&](int i) { return packs[i].poly[k].re * scale[i]; }),
               to_rough<search_registers>([&](int i) { return packs[i].poly[k].im * scale[i]; })};
  estimate_roots<N, Ending::cubic>(roots, poly);
  for (int k = 0; k < N; ++k) {
    const Complex<SearchLanes> root = unchecked_polish(poly, N, roots[k]);
    SG_UNROLL
    for (int i = 0; i < packs_per_search; ++i)
      packs[i].roots[k] = {from_rough<search_registers>(root.re, i),
                           from_rough<search_registers>(root.im, i)};
  }
}

// Polishes the starting values of the polynomials from `first` on, and stores their roots.
template <int N>
SG_INLINE int finish(PolysInLanes<N, Lanes>& pack, const Chunk& chunk, int first) {
  const bool warm = (chunk.flags & CMPLX_ROOTS_WARM) != 0;
  const int count = lesser(Lanes::width, chunk.count - first);
  // Without this, memory would be idle during the arithmetic, and each search would wait for it.
  prefetch(poly_of(chunk, first), SearchLanes::width * (N + 1), Lanes::width * (N + 1));
  prefetch(roots_of(chunk, first), SearchLanes::width * N, Lanes::width * N);
  const auto start = [&](int i) {
    return gather<Lanes>(
        [&](int lane) { return roots_of(chunk, first + lesser(lane, count - 1)) + i; });
  };
  for (int i = 0; warm && i < N; ++i) pack.roots[i] = start(i);
  unsigned solved =
      first_lanes(count) & lane_bits(pack.polish_roots((chunk.flags & CMPLX_ROOTS_ACCURATE) != 0));
  if (warm) solved &= lane_bits(pack.kept_places(start));
  // A lane that has failed keeps its starting values for the second try.
  Point spare[N];
  pack.store_roots(
      [&](int lane) { return (solved >> lane & 1U) != 0 ? roots_of(chunk, first + lane) : spare; });
  int worst = CMPLX_OK;
  for_each_lane(first_lanes(count) & ~solved, [&](int lane) {
    worst = worse(worst, solve_alone(chunk, first + lane, chunk.flags));
  });
  return worst;
}

template <int N>
SG_OUTLINE int solve_in_lanes(const Chunk chunk) {
  int worst = CMPLX_OK;
  PolysInLanes<N, Lanes> packs[packs_per_search];
  for (int first = 0; first < chunk.count;) {
    for (int i = 0; i < packs_per_search; ++i)
      packs[i].load_polys([&](int lane) {
        return poly_of(chunk, lesser(first + i * Lanes::width + lane, chunk.count - 1));
      });
    if ((chunk.flags & CMPLX_ROOTS_WARM) == 0) estimate(packs);
    for (int i = 0; i < packs_per_search && first < chunk.count; ++i, first += Lanes::width)
      worst = worse(worst, finish(packs[i], chunk, first));
  }
  return worst;
}

}  // namespace

int solve_alone(const Chunk& chunk, int i, unsigned flags) {
  const int status =
      solve_all_roots(roots_of(chunk, i), nullptr, poly_of(chunk, i), chunk.degree, flags);
  if (chunk.statuses != nullptr) chunk.statuses[i] = status;
  return status;
}

int solve_chunk(const Chunk& chunk) {
  fill<int>(chunk.statuses, chunk.count, CMPLX_OK);
  if (is_tuned(chunk.degree))
    return with_degree(chunk.degree, [&](auto n) { return solve_in_lanes<n.value>(chunk); });
  int worst = CMPLX_OK;
  for (int i = 0; i < chunk.count; ++i) worst = worse(worst, solve_alone(chunk, i, chunk.flags));
  return worst;
}

}  // namespace sg::SG_ISA
