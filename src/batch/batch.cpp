#include "batch/batch.hpp"

#include "batch/pipeline.hpp"
#include "batch/stages.hpp"
#include "solve/degree.hpp"
#include "solve/form/form.hpp"

namespace sg::SG_ISA {
namespace {

// Room for the starts of as many rows as fill a search's lanes, at any degree that fits them.
constexpr int kept_starts = 32 * max_lane_degree;
static_assert(32 % SingleLanes::width == 0);

// Calls stage(first, rows) on each pack's worth of rows. index(k) is that of the k-th.
template <class Index, class Stage>
SG_INLINE void for_each_pack(const Chunk& chunk, int count, Index index, Stage stage) {
  for (int first = 0; first < count; first += native::width) {
    Row rows[native::width];
    for (int lane = 0; lane < native::width; ++lane) {
      const int i = index(lesser(first + lane, count - 1));
      rows[lane] = {poly_of(chunk, i), roots_of(chunk, i)};
    }
    stage(first, Rows{rows, lesser(native::width, count - first), chunk.degree,
                      (chunk.flags & CMPLX_ROOTS_ACCURATE) != 0});
  }
}

// Solves these rows, and puts their roots in the places of the starts that they held.
SG_OUTLINE void solve_in_places(const Chunk chunk, const Indices& listed,
                                decltype(search_rows)* solve, Report& report) {
  const int n = chunk.degree, most_rows = kept_starts / n / 32 * 32;
  for (int done = 0; done < listed.count; done += most_rows) {
    const short* indices = listed.indices + done;
    const int count = lesser(most_rows, listed.count - done);
    Point starts[kept_starts];
    with_any_degree(n, [&](auto degree) {
      for (int k = 0; k < count; ++k)
        copy(starts + k * n, roots_of(chunk, indices[k]), degree.value);
    });
    solve(chunk, indices, count, report);
    for_each_pack(
        chunk, count, [&](int k) { return indices[k]; },
        [&](int first, const Rows& rows) { place_rows(rows, starts + first * n); });
  }
}

// In lanes a search costs little more than a polish, so starts that are too poor to polish are
// dropped. Good ones can fail too, for close or ill-conditioned roots, and those are refined.
SG_OUTLINE void solve_from_starts(const Chunk chunk, Report& report) {
  Indices close, lost;
  for_each_pack(
      chunk, chunk.count, [](int i) { return i; },
      [&](int first, const Rows& rows) {
        const Unsolved unsolved = polish_starts(rows);
        for_each_lane(unsolved.close, [&](int lane) { close.push(first + lane); });
        for_each_lane(unsolved.lost, [&](int lane) { lost.push(first + lane); });
      });
  solve_in_places(chunk, close, refine_estimates, report);
  solve_in_places(chunk, lost, search_rows, report);
}

}  // namespace

int solve_chunk(const Chunk& chunk) {
  Report report(chunk);
  if (!fits_lanes(chunk.degree)) {
    for (int i = 0; i < chunk.count; ++i)
      report.record(i, solve_in_form(roots_of(chunk, i), nullptr, poly_of(chunk, i), chunk.degree,
                                     chunk.flags));
    return report.worst();
  }
  if ((chunk.flags & CMPLX_ROOTS_WARM) != 0)
    solve_from_starts(chunk, report);
  else
    search_chunk(chunk, report);
  for (int i = 0; (chunk.flags & CMPLX_ROOTS_SORTED) != 0 && i < chunk.count; ++i)
    if (!is_nan(*roots_of(chunk, i)))
      sort_roots(roots_of(chunk, i), nullptr, chunk.degree, Order::by_imaginary_part);
  return report.worst();
}

}  // namespace sg::SG_ISA
