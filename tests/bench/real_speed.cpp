// Prints the table of docs/speed.md for real roots, and checks every result that it times.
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
  RealCalls(const Workload& w, size_t together)
      : workload_(w), together_(together), roots_(count * w.length()), counts_(count) {
    for (const Complex& a : w.polys) polys_.push_back(a.real());
  }

  Job job() {
    return [this](Roots& /*unused*/) {
      const size_t n = workload_.length();
      for (size_t i = 0; i < count; i += together_)
        cmplx_real_roots(&roots_[i * n], &counts_[i], &polys_[i * (n + 1)], workload_.degree,
                         together_, -infinity, infinity, 1);
    };
  }

  size_t count_wrong() const {
    const int n = workload_.degree;
    size_t wrong = 0;
    for (size_t i = 0; i < count; ++i) {
      const double* roots = &roots_[i * workload_.length()];
      const support::Poly poly(workload_.poly(i), workload_.poly(i) + n + 1);
      wrong +=
          support::judge_real(poly, {roots, roots + n}, counts_[i], -infinity, infinity).empty()
              ? 0
              : 1;
    }
    return wrong;
  }

 private:
  const Workload& workload_;
  size_t together_;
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

size_t run_table(const Options& options) {
  print_header({"workload", "degree", "baseline, ns", "`cmplx_roots_sorted`", "one a call", "must",
                "aim", "many a call", "must", "aim"});
  size_t wrong = 0;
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

int main(int argc, char** argv) { return run_benchmark(argc, argv, run_table); }
