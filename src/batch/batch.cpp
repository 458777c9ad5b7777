#include "batch/batch.hpp"

#include "batch/stages.hpp"
#include "solve/degree.hpp"
#include "solve/ends.hpp"
#include "solve/form/form.hpp"

namespace sg::SG_ISA {
namespace {

struct Indices {
  short indices[lane_chunk];
  int count = 0;
};

// Rows of one degree wait before each stage until they fill its lanes. So those that fail go on
// together, and the stages that a row meets depend on that row alone.
class Pipeline {
 public:
  Pipeline(const Chunk& chunk, int degree, Report& report)
      : chunk_(chunk),
        report_(report),
        degree_(degree),
        warm_((chunk.flags & CMPLX_ROOTS_WARM) != 0) {}

  // Solves the chunk's proper polynomials, and lists the others. The lanes fail on those anyway, so
  // it looks for them only once it has met one.
  void solve_proper_rows(Indices& improper) {
    improper_ = &improper;
    const Chunk chunk = chunk_;
    const Stage stage = first_stage();
    for (int i = 0; i < chunk.count;) {
      if (improper.count > 0 || !is_proper(poly_of(chunk, i), degree_)) {
        take({poly_of(chunk, i), roots_of(chunk, i)});
        ++i;
        continue;
      }
      counts_[stage] = lesser(widths[stage], chunk.count - i);
      for (int k = 0; k < counts_[stage]; ++k, ++i)
        waiting_[stage][k] = {poly_of(chunk, i), roots_of(chunk, i)};
      run(stage);
    }
    finish();
  }

  SG_INLINE void take(const Row& row) { pass_on(row, first_stage()); }

  void finish() {
    for (int stage = 0; stage < alone; ++stage)
      while (counts_[stage] > 0) run(static_cast<Stage>(stage));
  }

 private:
  // In the order in which a row may meet them.
  enum Stage { polish, single_search, first_refinement, double_search, refinement, alone };

  static constexpr int widths[] = {native::width, SingleLanes::width, native::width,
                                   DoubleLanes::width, native::width};

  Stage first_stage() const { return warm_ ? polish : single_search; }
  int index_of(const Row& row) const {
    return static_cast<int>((row.roots - chunk_.roots) / chunk_.degree);
  }

  SG_INLINE void pass_on(const Row& row, Stage next) {
    if (!is_proper(row.poly, degree_)) {
      improper_->indices[improper_->count++] = static_cast<short>(index_of(row));
    } else if (next == alone) {
      report_.record(index_of(row),
                     solve_in_form(row.roots, nullptr, row.poly, degree_, chunk_.flags));
    } else {
      wait(row, next, 0);
      while (counts_[next] == widths[next]) run(next);
    }
  }

  SG_INLINE void wait(const Row& row, Stage stage, int visits) {
    visits_[stage][counts_[stage]] = visits;
    waiting_[stage][counts_[stage]++] = row;
  }

  // A cold row takes a sweep or two at each visit, so that none waits for a slower one.
  void refine(const Rows& rows, Stage stage, int visit_limit, Stage next) {
    const Unsolved unsolved = refine_rows(rows, warm_);
    for_each_lane(unsolved.close | unsolved.lost, [&](int i) {
      const int visits = visits_[stage][i] + 1;
      if ((unsolved.close >> i & 1U) != 0 && visits < visit_limit)
        wait(rows.rows[i], stage, visits);
      else
        pass_on(rows.rows[i], next);
    });
  }

  SG_OUTLINE void run(Stage stage) {
    const Rows rows{waiting_[stage], counts_[stage], degree_,
                    (chunk_.flags & CMPLX_ROOTS_ACCURATE) != 0};
    counts_[stage] = 0;
    fill(waiting_[stage] + rows.count, widths[stage] - rows.count, rows.rows[rows.count - 1]);
    const auto sort_out = [&](const Unsolved& unsolved, Stage if_close, Stage if_lost) {
      for_each_lane(unsolved.close, [&](int i) { pass_on(rows.rows[i], if_close); });
      for_each_lane(unsolved.lost, [&](int i) { pass_on(rows.rows[i], if_lost); });
    };
    switch (stage) {
      case polish:
        return sort_out(polish_starts(rows), refinement, refinement);
      case single_search:
        return sort_out(search_in_single(rows), first_refinement, double_search);
      case first_refinement:
        return refine(rows, stage, 5, double_search);
      case double_search:
        return sort_out(search_in_double(rows), refinement, refinement);
      default:
        return refine(rows, stage, sweeps_in_lanes, alone);
    }
  }

  static constexpr int widest = greater(SingleLanes::width, DoubleLanes::width);
  Row waiting_[alone][widest];
  int visits_[alone][widest];
  int counts_[alone]{};
  const Chunk chunk_;
  Report& report_;
  Indices* improper_ = nullptr;
  int degree_;
  bool warm_;
};

void solve_alone(const Chunk& chunk, int i, Report& report) {
  report.record(
      i, solve_in_form(roots_of(chunk, i), nullptr, poly_of(chunk, i), chunk.degree, chunk.flags));
}

// Polynomials with zero coefficients at their ends go through the lanes at their proper degrees.
SG_OUTLINE void solve_without_ends(const Chunk& chunk, const short* indices, int count,
                                   Report& report) {
  const bool warm = (chunk.flags & CMPLX_ROOTS_WARM) != 0;
  ZeroPlaces places[lane_chunk];
  unsigned char degrees[lane_chunk]{}, zeros[lane_chunk];
  bool present[max_lane_degree]{};
  for (int k = 0; k < count; ++k) {
    const int i = indices[k];
    const Ends ends(poly_of(chunk, i), chunk.degree);
    if (!fits_lanes(ends.proper) ||
        (warm && !(has_starts(roots_of(chunk, i), chunk.degree) &&
                   places[k].take_out(roots_of(chunk, i), poly_of(chunk, i), ends)))) {
      solve_alone(chunk, i, report);
      continue;
    }
    degrees[k] = static_cast<unsigned char>(ends.proper);
    zeros[k] = static_cast<unsigned char>(ends.zeros);
    present[ends.proper] = true;
  }
  for (int degree = 2; degree < chunk.degree; ++degree) {
    if (!present[degree]) continue;
    Pipeline pipeline(chunk, degree, report);
    for (int k = 0; k < count; ++k)
      if (degrees[k] == degree)
        pipeline.take({poly_of(chunk, indices[k]) + zeros[k], roots_of(chunk, indices[k])});
    pipeline.finish();
  }
  for (int k = 0; k < count; ++k) {
    if (degrees[k] == 0) continue;
    const Ends ends(zeros[k], degrees[k], chunk.degree);
    Point* roots = roots_of(chunk, indices[k]);
    if (is_nan(roots[0]))
      fill(roots, chunk.degree, unknown_point);
    else if (warm)
      places[k].put_back(roots, ends);
    else
      ends.append<Point>(roots, {}, {infinity, 0});
    report.record(indices[k], ends.status());
  }
}

}  // namespace

int solve_chunk(const Chunk& chunk) {
  Report report(chunk);
  if (!fits_lanes(chunk.degree)) {
    for (int i = 0; i < chunk.count; ++i) solve_alone(chunk, i, report);
    return report.worst();
  }
  Indices improper;
  Pipeline(chunk, chunk.degree, report).solve_proper_rows(improper);
  if (improper.count > 0) solve_without_ends(chunk, improper.indices, improper.count, report);
  for (int i = 0; (chunk.flags & CMPLX_ROOTS_SORTED) != 0 && i < chunk.count; ++i)
    if (!is_nan(*roots_of(chunk, i)))
      sort_roots(roots_of(chunk, i), nullptr, chunk.degree, Order::by_imaginary_part);
  return report.worst();
}

}  // namespace sg::SG_ISA
