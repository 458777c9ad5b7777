#include "batch/pipeline.hpp"

#include "batch/stages.hpp"
#include "solve/degree.hpp"
#include "solve/ends.hpp"
#include "solve/form/form.hpp"

namespace sg::SG_ISA {
namespace {

// For a row by itself.
int solve_alone(const Chunk& chunk, const Row& row, int degree) {
  return solve_in_form(row.roots, nullptr, row.poly, degree, chunk.flags & CMPLX_ROOTS_ACCURATE);
}

// Rows of one degree wait before each stage until they fill its lanes. So those that fail go on
// together, and the stages that a row meets depend on that row alone.
class Pipeline {
 public:
  // It lists the rows that have a root at zero or infinity, and does not solve them.
  Pipeline(const Chunk& chunk, int degree, Report& report, Indices& improper)
      : chunk_(chunk), report_(report), improper_(improper), degree_(degree) {}

  // The lanes fail on improper rows anyway, so it looks for those only once it has met one.
  template <class Index>
  SG_INLINE void take_all(int count, Index index) {
    const Chunk chunk = chunk_;
    const auto row = [&](int k) {
      return Row{poly_of(chunk, index(k)), roots_of(chunk, index(k))};
    };
    for (int k = 0; k < count;) {
      if (improper_.count > 0 || !is_proper(row(k).poly, degree_)) {
        take(row(k++));
        continue;
      }
      counts_[single_search] = lesser(widths[single_search], count - k);
      for (int i = 0; i < counts_[single_search]; ++i) waiting_[single_search][i] = row(k++);
      run(single_search);
    }
  }

  SG_INLINE void take(const Row& row) { pass_on(row, single_search); }

  SG_INLINE void take_estimates(const Row& row) { pass_on(row, first_refinement); }

  void finish() {
    for (int stage = 0; stage < alone; ++stage)
      while (counts_[stage] > 0) run(static_cast<Stage>(stage));
  }

 private:
  // In the order in which a row may meet them.
  enum Stage { single_search, first_refinement, double_search, refinement, alone };

  static constexpr int widths[] = {SingleLanes::width, native::width, DoubleLanes::width,
                                   native::width};

  int index_of(const Row& row) const {
    return static_cast<int>((row.roots - chunk_.roots) / chunk_.degree);
  }

  SG_INLINE void pass_on(const Row& row, Stage next) {
    if (!is_proper(row.poly, degree_)) {
      improper_.push(index_of(row));
    } else if (next == alone) {
      report_.record(index_of(row), solve_alone(chunk_, row, degree_));
    } else {
      wait(row, next, 0);
      while (counts_[next] == widths[next]) run(next);
    }
  }

  SG_INLINE void wait(const Row& row, Stage stage, int visits) {
    visits_[stage][counts_[stage]] = visits;
    waiting_[stage][counts_[stage]++] = row;
  }

  // A row takes a sweep or two at each visit, so that none waits for a slower one.
  void refine(const Rows& rows, Stage stage, int visit_limit, Stage next) {
    for_each_lane(refine_rows(rows), [&](int i) {
      const int visits = visits_[stage][i] + 1;
      if (visits < visit_limit)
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
      case single_search:
        return sort_out(search_in_single(rows), first_refinement, double_search);
      case first_refinement:
        return refine(rows, stage, 5, double_search);
      case double_search:
        return sort_out(search_in_double(rows), refinement, refinement);
      default:
        return refine(rows, stage, 12, alone);
    }
  }

  static constexpr int widest = greater(SingleLanes::width, DoubleLanes::width);
  Row waiting_[alone][widest];
  int visits_[alone][widest];
  int counts_[alone]{};
  const Chunk chunk_;
  Report& report_;
  Indices& improper_;
  int degree_;
};

// Polynomials with zero coefficients at their ends go through the lanes at their proper degrees.
SG_OUTLINE void search_without_ends(const Chunk& chunk, Indices& improper, Report& report) {
  const short* indices = improper.indices;
  const int count = improper.count;
  unsigned char degrees[lane_chunk]{}, zeros[lane_chunk];
  bool present[max_lane_degree]{};
  for (int k = 0; k < count; ++k) {
    const int i = indices[k];
    const Ends ends(poly_of(chunk, i), chunk.degree);
    if (!fits_lanes(ends.proper)) {
      report.record(i, solve_alone(chunk, {poly_of(chunk, i), roots_of(chunk, i)}, chunk.degree));
      continue;
    }
    degrees[k] = static_cast<unsigned char>(ends.proper);
    zeros[k] = static_cast<unsigned char>(ends.zeros);
    present[ends.proper] = true;
  }
  for (int degree = 2; degree < chunk.degree; ++degree) {
    if (!present[degree]) continue;
    Pipeline pipeline(chunk, degree, report, improper);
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
    else
      ends.append<Point>(roots, {}, {infinity, 0});
    report.record(indices[k], ends.status());
  }
}

template <class Index>
SG_INLINE void search(const Chunk& chunk, int count, Index index, Report& report) {
  Indices improper;
  Pipeline pipeline(chunk, chunk.degree, report, improper);
  pipeline.take_all(count, index);
  pipeline.finish();
  if (improper.count > 0) search_without_ends(chunk, improper, report);
}

}  // namespace

void search_chunk(const Chunk& chunk, Report& report) {
  search(
      chunk, chunk.count, [](int k) { return k; }, report);
}

void search_rows(const Chunk& chunk, const short* indices, int count, Report& report) {
  search(
      chunk, count, [indices](int k) { return indices[k]; }, report);
}

void refine_estimates(const Chunk& chunk, const short* indices, int count, Report& report) {
  Indices none;
  Pipeline pipeline(chunk, chunk.degree, report, none);
  for (int k = 0; k < count; ++k)
    pipeline.take_estimates({poly_of(chunk, indices[k]), roots_of(chunk, indices[k])});
  pipeline.finish();
}

}  // namespace sg::SG_ISA
