#include "batch/path.hpp"

#include "batch/pipeline.hpp"
#include "batch/places_in_lanes.hpp"
#include "batch/polys_in_lanes.hpp"
#include "batch/trail.hpp"
#include "solve/all_roots.hpp"
#include "solve/ends.hpp"

namespace sg::SG_ISA {
namespace {

using Lanes = Pack<1>;
static_assert(Lanes::width <= max_stretches);

// The lanes read and write more streams than the hardware foresees by itself.
constexpr int rows_ahead = 4;

// When the lanes lose their trails, this many steps are solved afresh. That doubles for as long as
// the trails stay lost.
constexpr int shortest_search = 4, longest_search = lane_chunk / Lanes::width;

// Row i by itself, without its first `zeros` coefficients. `previous` is null if it has none.
int solve_row(const Chunk& chunk, int i, int zeros, const Point* previous, Report& report) {
  Point* roots = roots_of(chunk, i);
  const int n = chunk.degree - zeros;
  if (previous != nullptr) copy(roots, previous, n);
  // NOLINTNEXTLINE(clang-analyzer-core.NullPointerArithm): the front has checked `roots`.
  fill(roots + n, zeros, Point{});
  const int status = (previous != nullptr ? solve_warm : solve_cold)(
      roots, poly_of(chunk, i) + zeros, n, request_for(chunk.flags));
  if (status < 0) fill(roots, chunk.degree, unknown_point);
  // At these degrees a warm call places only the roots of good starts. A path must do its best for
  // all.
  if (status >= 0 && previous != nullptr && previous != roots && is_tuned(n))
    move_to_places(roots, nullptr, previous, n);
  report.record(i, status);
  return status;
}

void walk_alone(const Chunk& chunk, Report& report) {
  solve_row(chunk, 0, 0, (chunk.flags & CMPLX_ROOTS_WARM) != 0 ? chunk.roots : nullptr, report);
  for (int i = 1, last_good = 0; i < chunk.count; ++i)
    if (solve_row(chunk, i, 0, roots_of(chunk, last_good), report) >= 0) last_good = i;
}

// The number of roots that stay at zero all along the chunk.
int shared_zeros(const Chunk& chunk) {
  int zeros = chunk.degree;
  for (int i = 0; i < chunk.count && zeros > 0; ++i)
    zeros = lesser(zeros, Ends(poly_of(chunk, i), chunk.degree).zeros);
  return zeros;
}

// A chunk, cut into a stretch for each lane. Only the first roots of each row move: the rest are
// zeros that all rows share.
struct Stretches {
  Chunk chunk;
  int zeros, length, step;
  Point last_good[Lanes::width][max_lane_degree];  // Each lane's roots before this step.
};

// Solves the steps before `end` as unrelated polynomials.
SG_OUTLINE void search_until(int end, const Stretches& stretches, Report& report) {
  const Chunk& chunk = stretches.chunk;
  Indices rows;
  for (int first = 0; first < chunk.count; first += stretches.length)
    for (int i = first + stretches.step; i < lesser(first + end, chunk.count); ++i) rows.push(i);
  search_rows(chunk, rows.indices, rows.count, report);
  // A search leaves any roots at infinity behind the zeros.
  for (int k = 0; stretches.zeros > 0 && k < rows.count; ++k) {
    Point* roots = roots_of(chunk, rows.indices[k]);
    for (int last = chunk.degree - 1, i = last; i >= 0 && last >= chunk.degree - stretches.zeros;
         --i)
      if (is_zero(roots[i])) exchange(roots[i], roots[last--]);
  }
}

// Takes the stretches on from one search to the next.
template <class D>
class Walker {
 public:
  // The steps before `searched` are solved, but their roots are in no order.
  static SG_OUTLINE void walk(Stretches& stretches, D degree, int searched, Report& report) {
    Walker walker(stretches, degree, report);
    for (; walker.step_ < searched; ++walker.step_) walker.order_step();
    while (walker.step_ < stretches.length && walker.polish_step()) ++walker.step_;
    walker.store_positions();
    stretches.step = walker.step_;
  }

 private:
  SG_INLINE Walker(Stretches& stretches, D degree, Report& report)
      : last_good_(stretches.last_good),
        chunk_(stretches.chunk),
        report_(report),
        degree_(degree),
        zeros_(stretches.zeros),
        stretch_(stretches.length),
        step_(stretches.step) {
    pack_.degree = degree;
    SG_ROLLED
    for (int i = 0; i < degree.value; ++i) trails_[i].start_at(last_good(i));
  }

  // Root i of each lane's last good row, as of the last store_positions().
  SG_INLINE Complex<Lanes> last_good(int i) const {
    return gather<Lanes>([&](int lane) { return &last_good_[lane][i]; });
  }
  SG_INLINE void store_positions() const {
    SG_ROLLED
    for (int i = 0; i < degree_.value; ++i)
      scatter([&](int lane) { return &last_good_[lane][i]; }, trails_[i].position());
  }

  SG_INLINE int row(int lane) const { return lane * stretch_ + step_; }
  SG_INLINE bool has_row(int lane) const { return row(lane) < chunk_.count; }

  SG_INLINE void store_roots() {
    pack_.store_roots([&](int lane) {
      Point* roots = has_row(lane) ? roots_of(chunk_, row(lane)) : last_good_[lane];
      prefetch(roots, rows_ahead * chunk_.degree, degree_.value);
      return roots;
    });
  }

  // Polishes the trails' predictions. It fails if so many lanes are lost that a search is quicker.
  SG_INLINE bool polish_step() {
    const int n = degree_.value;
    pack_.load_polys(degree_, [&](int lane) {
      const Point* poly = poly_of(chunk_, lesser(row(lane), chunk_.count - 1)) + zeros_;
      prefetch(poly, rows_ahead * (chunk_.degree + 1), n + 1);
      return poly;
    });
    for (int i = 0; i < n; ++i) pack_.roots[i] = trails_[i].predicted();
    MaskOf<Lanes> followed;
    const MaskOf<Lanes> solved = pack_.in_safe_units([&](const Lanes& unit) {
      const MaskOf<Lanes> certified =
          pack_.polish_roots((chunk_.flags & CMPLX_ROOTS_ACCURATE) != 0);
      followed =
          certified && pack_.kept_places([&](int i) { return trails_[i].position() * unit; });
      return certified;
    });
    if (!all(followed) && __builtin_popcount(lane_bits(!followed)) * 3 > Lanes::width) return false;
    store_roots();
    if (!all(followed)) finish_alone(!followed, solved);
    for (int i = 0; i < n; ++i) trails_[i].move_to(pack_.roots[i]);
    age_ = select(followed, age_ + 1.0, Lanes(0.0));
    if (!any(age_ < Trail<Lanes>::order)) return true;
    SG_ROLLED
    for (int i = 0; i < n; ++i) trails_[i].forget_beyond(age_);
    return true;
  }

  // Puts the roots that a search has found in the places of those before.
  SG_OUTLINE void order_step() {
    const int n = degree_.value;
    pack_.load_roots([&](int lane) { return roots_of(chunk_, row(has_row(lane) ? lane : 0)); });
    MaskOf<Lanes> placed = no_lanes<Lanes>();
    if constexpr (D::capacity <= max_tuned_degree) {
      Complex<Lanes> previous[D::value];
      for (int i = 0; i < n; ++i) previous[i] = trails_[i].position();
      placed = move_to_places_in_lanes<D::value>(pack_.roots, previous);
      store_roots();
    }
    // A bad polynomial's roots are NaN.
    if (!all(placed)) finish_alone(!placed, Lanes(-1.0) < magnitude(pack_.roots[0].re));
    for (int i = 0; i < n; ++i) trails_[i].start_at(pack_.roots[i]);
  }

  // A bad polynomial leaves its lane's trail where it was, so that the path goes on beyond it.
  SG_OUTLINE void finish_alone(const MaskOf<Lanes>& lanes, const MaskOf<Lanes>& solved) {
    const int n = degree_.value;
    store_positions();
    for_each_lane(lane_bits(lanes), [&](int lane) {
      if (!has_row(lane)) return;
      Point* roots = roots_of(chunk_, row(lane));
      if ((lane_bits(solved) >> lane & 1U) != 0)
        move_to_places(roots, nullptr, last_good_[lane], n);
      else if (solve_row(chunk_, row(lane), zeros_, last_good_[lane], report_) < 0)
        return;
      copy(last_good_[lane], roots, n);
    });
    SG_ROLLED
    for (int i = 0; i < n; ++i) pack_.roots[i] = select(lanes, last_good(i), pack_.roots[i]);
  }

  PolysInLanes<D> pack_;
  Trail<Lanes> trails_[D::capacity];
  Lanes age_ = 0.0;  // Steps since the lane's last break.
  Point (*last_good_)[max_lane_degree];
  const Chunk chunk_;
  Report& report_;
  D degree_;
  int zeros_, stretch_, step_;
};

SG_OUTLINE void walk_in_lanes(const Chunk& chunk, int zeros, int length, Report& report) {
  const int moving = chunk.degree - zeros;
  for (int i = 0; zeros > 0 && i < chunk.count; ++i)
    fill(roots_of(chunk, i) + moving, zeros, Point{});
  Stretches stretches;
  stretches.chunk = chunk;
  stretches.zeros = zeros;
  stretches.length = length;
  stretches.step = 0;
  for (Point* roots : stretches.last_good) fill(roots, moving, unknown_point);
  for (int steps = shortest_search; stretches.step < length;) {
    const int end = lesser(stretches.step + steps, length);
    search_until(end, stretches, report);
    with_any_degree(moving, [&](auto degree) {
      Walker<decltype(degree)>::walk(stretches, degree, end, report);
    });
    steps = stretches.step > end ? shortest_search : lesser(2 * steps, longest_search);
  }
}

}  // namespace

Walk walk_chunk(const Chunk& chunk) {
  Report report(chunk);
  const int moving = chunk.degree - shared_zeros(chunk);
  if (!fits_lanes(chunk.degree) || !fits_lanes(moving) || chunk.count < 4 * Lanes::width) {
    walk_alone(chunk, report);
    return {report.worst(), chunk.count};
  }
  const int stretch = (chunk.count + Lanes::width - 1) / Lanes::width;
  walk_in_lanes(chunk, chunk.degree - moving, stretch, report);
  return {report.worst(), stretch};
}

}  // namespace sg::SG_ISA
