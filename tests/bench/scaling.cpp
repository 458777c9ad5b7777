// Prints how the time grows with threads, count and degree, and checks every result that it times.
#include <cmplx_roots_sg.h>

#include <cstdio>

#include "bench/checked_workload.hpp"

namespace {

using bench::Workload;

struct Run {
  Workload workload;
  unsigned flags;
  int threads;  // 0 stands for single calls of cmplx_roots_solve.

  void solve(support::Roots& out) const {
    const Workload& w = workload;
    if (threads > 0)
      cmplx_roots_batch(out.data(), nullptr, w.polys.data(), w.degree, w.count(), flags, threads);
    else
      w.each(out, false, [&](cmplx_t* roots, const cmplx_t* poly, bool /*warm*/) {
        cmplx_roots_solve(roots, nullptr, poly, w.degree, flags);
      });
  }
};

// Prints the second run's time over the first's. Returns how many results were wrong.
size_t compare(const char* what, const char* target, const std::vector<Run>& runs, int rounds = 7) {
  std::vector<support::Roots> outputs(runs.size());
  std::vector<std::function<void()>> jobs;
  for (size_t j = 0; j < runs.size(); ++j) {
    outputs[j].resize(runs[j].workload.count() * runs[j].workload.length());
    jobs.emplace_back([&, j] { runs[j].solve(outputs[j]); });
  }
  const std::vector<double> seconds = yardstick::best_seconds(jobs, rounds);
  std::printf("| %s | %.2f | %s |\n", what, seconds[1] / seconds[0], target);
  return runs[0].workload.count_wrong(outputs[0]) + runs[1].workload.count_wrong(outputs[1]);
}

Run singles(int degree, size_t count) {
  return {{"", degree, yardstick::random_polys(degree, count, 1)}, 0, 0};
}

}  // namespace

int main() {
  const Workload cold{"", 5, yardstick::lens_cold(1000000, 1)},
      path{"", 5, yardstick::lens_path(1000000, 1)};
  const Workload tenth{"", 5, yardstick::lens_cold(100000, 1)};
  std::printf("Kernels: %s.\n\n| ratio of times | measured | target |\n| --- | --- | --- |\n",
              cmplx_instruction_set());
  size_t wrong =
      compare("one thread over two, lens cold", "at least 1.7", {{cold, 0, 2}, {cold, 0, 1}});
  wrong += compare("one thread over two, `PATH`", "at least 1.7",
                   {{path, CMPLX_ROOTS_PATH, 2}, {path, CMPLX_ROOTS_PATH, 1}});
  for (const auto& [what, count] : {std::pair("one thread over two, 2,000 quintics", 2000U),
                                    std::pair("one thread over two, 20,000 quintics", 20000U)}) {
    const Workload few{"", 5, yardstick::lens_cold(count, 1)};
    wrong += compare(what, "no loss", {{few, 0, 2}, {few, 0, 1}});
  }
  wrong += compare("1,000,000 quintics over 100,000", "at most 11", {{tenth, 0, 1}, {cold, 0, 1}});
  wrong += compare("degree 100 over 10", "at most 130", {singles(10, 1000), singles(100, 1000)});
  wrong += compare("degree 1,000 over 100", "at most 130", {singles(100, 20), singles(1000, 20)});
  wrong +=
      compare("degree 10,000 over 1,000", "at most 130", {singles(1000, 2), singles(10000, 2)}, 3);
  std::printf("\n%zu results broke the contract.\n", wrong);
  return wrong == 0 ? 0 : 1;
}
