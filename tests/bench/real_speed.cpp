// Prints the tables of docs/speed.md for real coefficients, and checks every result that it times.
// Usage: real_speed [--only TEXT]
#include <cmplx_roots_sg.h>

#include "bench/race.hpp"
#include "bench/wild.hpp"
#include "support/kinds.hpp"

namespace {

using namespace bench;
using support::infinity;

constexpr size_t count = 10000;

// The arrays for cmplx_real_roots on a workload, `together` polynomials a call.
class RealCalls {
 public:
  RealCalls(const Workload& w, size_t together, double low = -infinity, double high = infinity)
      : workload_(w),
        together_(together),
        low_(low),
        high_(high),
        polys_(real_parts(w)),
        roots_(w.count() * w.length()),
        counts_(w.count()) {}

  Job job() {
    return [this](Roots& /*unused*/) {
      const size_t n = workload_.length();
      for (size_t i = 0; i < counts_.size(); i += together_)
        cmplx_real_roots(&roots_[i * n], &counts_[i], &polys_[i * (n + 1)], workload_.degree,
                         together_, low_, high_, 1);
    };
  }

  size_t count_wrong() const {
    const int n = workload_.degree;
    size_t wrong = 0;
    for (size_t i = 0; i < counts_.size(); ++i) {
      const double* roots = &roots_[i * workload_.length()];
      const support::Poly poly(workload_.poly(i), workload_.poly(i) + n + 1);
      wrong +=
          support::judge_real(poly, {roots, roots + n}, counts_[i], low_, high_).empty() ? 0 : 1;
    }
    return wrong;
  }

 private:
  const Workload& workload_;
  size_t together_;
  double low_, high_;
  std::vector<double> polys_, roots_;
  std::vector<int> counts_;
};

size_t time_row(const Workload& w, Target one_target = {}, Target many_target = {}) {
  RealCalls one(w, 1), many(w, count);
  const Job sorted = singles(w, [&w](Complex* roots, const Complex* poly) {
    cmplx_roots_sorted(roots, poly, w.degree, 0, 0);
  });
  const Race race(w, {baseline_job(w), sorted, one.job(), many.job()});
  const size_t wrong[] = {w.count_wrong(race.outputs[1]), one.count_wrong(), many.count_wrong()};
  std::printf("| %s | %d | %.0f | %.1f |", w.name, w.degree, race.nanoseconds(0), race.ratio(1));
  print_ratio(race.ratio(2), wrong[1], one_target);
  print_ratio(race.ratio(3), wrong[2], many_target);
  end_row();
  return wrong[0] + wrong[1] + wrong[2];
}

Workload real(int degree) { return {"real", degree, yardstick::real_polys(degree, count, 1)}; }

// Each ratio is of a time to that for more work.
size_t time_against_more(int degree) {
  const auto rows = static_cast<size_t>(20000 / degree);
  const Workload w{"real", degree, yardstick::real_polys(degree, rows, 1)},
      complex{"complex", degree, yardstick::random_polys(degree, rows, 1)};
  const std::vector<double> polys = real_parts(w);
  RealCalls calls[] = {{w, 1}, {w, rows}, {w, 1, 0, 1}, {w, rows, 0, 1}};
  const auto solve_real = [](Complex* roots, const double* poly, int n) {
    cmplx_roots_solve_real(roots, nullptr, poly, n, 0);
  };
  // Each job after the first two is set against the one that is two before it.
  const Race race(
      w, {solve_job(complex), batch_job(complex), real_singles(w, polys, solve_real), batch_job(w),
          calls[0].job(), calls[1].job(), calls[2].job(), calls[3].job()});
  const Target targets[] = {{1.15, 0.6}, {}, {1.25, 0.7}, {1.25, 0.7}, {}, {}};
  size_t all_wrong = complex.count_wrong(race.outputs[0]) + complex.count_wrong(race.outputs[1]);
  std::printf("| %d | %.0f |", degree, race.nanoseconds(2));
  for (size_t j = 2; j < 8; ++j) {
    const size_t wrong = j < 4 ? w.count_wrong(race.outputs[j]) : calls[j - 4].count_wrong();
    const double ratio = race.seconds[j] / race.seconds[j - 2];
    std::printf(" %.2f%s%s |", ratio, targets[j - 2].is_missed_by(ratio) ? " (misses must)" : "",
                wrong > 0 ? " WRONG" : "");
    all_wrong += wrong;
  }
  end_row();
  return all_wrong;
}

size_t run_tables(const Options& options) {
  size_t wrong = 0;
  if (options.selects("ratios")) {
    print_header({"degree", "`cmplx_roots_solve_real`, ns", "over complex (must 1.15, aim 0.6)",
                  "in a batch", "real roots over all (must 1.25, aim 0.7)", "many a call",
                  "[0, 1] over the whole line (aim 0.5)", "many a call"});
    for (const int degree : {2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 13, 16, 24, 32})
      wrong += time_against_more(degree);
  }
  print_header({"workload", "degree", "baseline, ns", "`cmplx_roots_sorted`", "one a call", "must",
                "aim", "many a call", "must", "aim"});
  if (options.selects("targets")) {
    wrong += time_row(real(3), {14, 24}, {60, 130});
    wrong += time_row(real(4), {13, 22}, {60, 130});
    wrong += time_row(real(6), {9, 16}, {60, 110});
  }
  if (!options.selects("others")) return wrong;
  for (const int degree : {2, 5, 8, 12}) wrong += time_row(real(degree));
  for (const support::Kind& kind : support::own_kinds) {
    support::Random random(1);
    if (kind.degree > 12 || !support::is_real(kind.draw(random, kind.degree))) continue;
    Workload w{kind.name, kind.degree, {}};
    while (w.count() < count)
      for (const Complex& a : kind.draw(random, kind.degree)) w.polys.push_back(a);
    wrong += time_row(w);
  }
  return wrong;
}

}  // namespace

int main(int argc, char** argv) { return run_benchmark(argc, argv, run_tables); }
