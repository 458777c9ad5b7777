#include "batch/path.hpp"

#include "batch/polys_in_lanes.hpp"
#include "batch/stages.hpp"
#include "batch/trail.hpp"
#include "solve/all_roots.hpp"
#include "solve/ends.hpp"
#include "solve/form/places.hpp"

namespace sg::SG_ISA {
namespace {

using Lanes = Pack<1>;
static_assert(Lanes::width <= max_stretches);

// The lanes read and write more streams than the hardware foresees by itself.
constexpr int rows_ahead = 4;

// Row i by itself, without its first `zeros` coefficients.
int solve_row(const Chunk& chunk, int i, int zeros, bool warm, Report& report) {
  const int status =
      solve_all_roots(roots_of(chunk, i), nullptr, poly_of(chunk, i) + zeros, chunk.degree - zeros,
                      (chunk.flags & CMPLX_ROOTS_ACCURATE) | (warm ? CMPLX_ROOTS_WARM : 0));
  if (status < 0) fill(roots_of(chunk, i), chunk.degree, unknown_point);
  report.record(i, status);
  return status;
}

void walk_alone(const Chunk& chunk, Report& report) {
  solve_row(chunk, 0, 0, (chunk.flags & CMPLX_ROOTS_WARM) != 0, report);
  for (int i = 1, last_good = 0; i < chunk.count; ++i) {
    copy(roots_of(chunk, i), roots_of(chunk, last_good), chunk.degree);
    if (solve_row(chunk, i, 0, true, report) >= 0) last_good = i;
  }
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
    const int n = degree_.value;
    for (step_ = 0; step_ < stretch_; ++step_) {
      pack_.load_polys(degree_, [&](int lane) {
        const Point* poly = poly_of(chunk_, lesser(row(lane), chunk_.count - 1)) + zeros_;
        prefetch(poly, rows_ahead * (chunk_.degree + 1), n + 1);
        return poly;
      });
      for (int i = 0; i < n; ++i) pack_.roots[i] = trails_[i].predicted();
      MaskOf<Lanes> followed = no_lanes<Lanes>(), solved = followed;
      if (step_ > 0)
        solved = pack_.in_safe_units([&](const Lanes& unit) { return solve(followed, unit); });
      pack_.store_roots([&](int lane) {
        Point* roots = row(lane) < chunk_.count ? roots_of(chunk_, row(lane)) : spare_[lane];
        prefetch(roots, rows_ahead * chunk_.degree, n);
        return roots;
      });
      if (!all(followed)) finish_alone(lane_bits(!followed), lane_bits(solved));
      for (int i = 0; i < n; ++i) trails_[i].move_to(pack_.roots[i]);
      age_ = select(followed, age_ + 1.0, Lanes(0.0));
      if (!any(age_ < Trail<Lanes>::order)) continue;
      SG_ROLLED
      for (int i = 0; i < n; ++i) trails_[i].forget_beyond(age_);
    }
  }

 private:
  SG_INLINE int row(int lane) const { return lane * stretch_ + step_; }

  // Returns the lanes that are certified. In the `followed` ones, the roots kept their places too.
  SG_INLINE MaskOf<Lanes> solve(MaskOf<Lanes>& followed, const Lanes& unit) {
    const bool accurate = (chunk_.flags & CMPLX_ROOTS_ACCURATE) != 0;
    const MaskOf<Lanes> certified = pack_.polish_roots(accurate);
    followed = certified && pack_.kept_places([&](int i) { return trails_[i].position() * unit; });
    // A few lanes are done sooner one by one.
    if (all(certified) || __builtin_popcount(lane_bits(!certified)) * 3 < Lanes::width)
      return certified;
    return certified ||
           refine_lanes(pack_.roots, pack_.poly, degree_.value, !certified, 4, accurate);
  }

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
      if (row(lane) < chunk_.count) {
        Point* roots = roots_of(chunk_, row(lane));
        if ((solved >> lane & 1U) != 0) {
          move_to_places(roots, nullptr, previous[lane], n);
          last_good = roots;
        } else {
          copy(roots, previous[lane], n);
          if (solve_row(chunk_, row(lane), zeros_, step_ > 0, report_) >= 0) last_good = roots;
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
