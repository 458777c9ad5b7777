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

// It follows the first roots of each row. The rest are zeros that all rows share.
template <class D>
class Walker {
 public:
  Walker(const Chunk& chunk, D degree, int stretch, Report& report)
      : chunk_(chunk),
        report_(report),
        degree_(degree),
        zeros_(chunk.degree - degree.value),
        stretch_(stretch) {
    SG_ROLLED
    for (int i = 0; i < degree.value; ++i) trails_[i].start_at(to_lanes<Lanes>(unknown_point));
  }

  SG_OUTLINE void walk() {
    for (int length = shortest_search; step_ < stretch_;) {
      const int end = lesser(step_ + length, stretch_);
      search_until(end);
      while (step_ < stretch_ && polish_step()) ++step_;
      length = step_ > end ? shortest_search : lesser(2 * length, longest_search);
    }
  }

 private:
  SG_INLINE int row(int lane) const { return lane * stretch_ + step_; }
  SG_INLINE bool has_row(int lane) const { return row(lane) < chunk_.count; }

  SG_INLINE void store_roots() {
    pack_.store_roots([&](int lane) {
      Point* roots = has_row(lane) ? roots_of(chunk_, row(lane)) : spare_[lane];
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
    if (!all(followed)) finish_alone(lane_bits(!followed), lane_bits(solved));
    for (int i = 0; i < n; ++i) trails_[i].move_to(pack_.roots[i]);
    age_ = select(followed, age_ + 1.0, Lanes(0.0));
    if (!any(age_ < Trail<Lanes>::order)) return true;
    SG_ROLLED
    for (int i = 0; i < n; ++i) trails_[i].forget_beyond(age_);
    return true;
  }

  // Solves the steps before `end` as unrelated polynomials, and then puts their roots in order.
  SG_OUTLINE void search_until(int end) {
    const int n = degree_.value;
    Indices rows;
    for (int lane = 0; lane < Lanes::width; ++lane)
      for (int i = row(lane); i < lesser(lane * stretch_ + end, chunk_.count); ++i) rows.push(i);
    search_rows(chunk_, rows.indices, rows.count, report_);
    for (int k = 0; zeros_ > 0 && k < rows.count; ++k)
      put_zeros_last(roots_of(chunk_, rows.indices[k]));
    for (; step_ < end; ++step_) {
      pack_.degree = degree_;
      pack_.load_roots([&](int lane) { return roots_of(chunk_, row(has_row(lane) ? lane : 0)); });
      MaskOf<Lanes> placed = no_lanes<Lanes>();
      if constexpr (D::capacity <= max_tuned_degree) {
        Complex<Lanes> previous[D::value];
        for (int i = 0; i < n; ++i) previous[i] = trails_[i].position();
        placed = move_to_places_in_lanes<D::value>(pack_.roots, previous);
        store_roots();
      }
      if (!all(placed)) finish_alone(lane_bits(!placed), lane_bits(is_solved()));
      for (int i = 0; i < n; ++i) trails_[i].start_at(pack_.roots[i]);
    }
    age_ = 0.0;
  }

  // A search leaves any roots at infinity behind the zeros.
  SG_INLINE void put_zeros_last(Point* roots) const {
    for (int last = chunk_.degree - 1, i = last; i >= 0 && last >= degree_.value; --i)
      if (is_zero(roots[i])) exchange(roots[i], roots[last--]);
  }

  // After a search. A bad polynomial's roots are NaN.
  SG_INLINE MaskOf<Lanes> is_solved() const { return Lanes(-1.0) < magnitude(pack_.roots[0].re); }

  // A bad polynomial leaves its lane's trail where it was, so that the path goes on beyond it.
  SG_OUTLINE void finish_alone(unsigned lanes, unsigned solved) {
    const int n = degree_.value;
    Point previous[Lanes::width][D::capacity];
    SG_ROLLED
    for (int i = 0; i < n; ++i)
      scatter([&](int lane) { return &previous[lane][i]; }, trails_[i].position());
    pack_.store_roots([&](int lane) { return spare_[lane]; });
    for_each_lane(lanes, [&](int lane) {
      const Point* last_good = previous[lane];
      if (has_row(lane)) {
        Point* roots = roots_of(chunk_, row(lane));
        if ((solved >> lane & 1U) != 0) {
          move_to_places(roots, nullptr, previous[lane], n);
          last_good = roots;
        } else if (solve_row(chunk_, row(lane), zeros_, previous[lane], report_) >= 0) {
          last_good = roots;
        }
      }
      copy(spare_[lane], last_good, n);
    });
    pack_.load_roots([&](int lane) { return spare_[lane]; });
  }

  PolysInLanes<D> pack_;
  Trail<Lanes> trails_[D::capacity];
  Lanes age_ = 0.0;  // Steps since the lane's last break.
  Point spare_[Lanes::width][D::capacity];
  const Chunk chunk_;
  Report& report_;
  D degree_;
  int zeros_, stretch_, step_ = 0;
};

template <class D>
SG_OUTLINE void walk_in_lanes(const Chunk& chunk, D degree, int stretch, Report& report) {
  for (int i = 0; degree.value < chunk.degree && i < chunk.count; ++i)
    fill(roots_of(chunk, i) + degree.value, chunk.degree - degree.value, Point{});
  Walker<D>(chunk, degree, stretch, report).walk();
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
  with_any_degree(moving, [&](auto degree) { walk_in_lanes(chunk, degree, stretch, report); });
  return {report.worst(), stretch};
}

}  // namespace sg::SG_ISA
