// What the benchmarks share: jobs that are timed in one run, and the printing of their table.
#pragma once
#include <cstdio>

#include "bench/checked_workload.hpp"
#include "bench/peer.hpp"
#include "bench/yardstick.hpp"

namespace bench {

// It writes a workload's results. It is empty for a routine that a peer does not have.
using Job = std::function<void(Roots&)>;

// Calls solve(roots, poly) on each polynomial, with `starts` in its roots if there are any.
template <class Solve>
Job singles(const Workload& w, Solve solve, const Roots* starts = nullptr) {
  return [&w, solve, starts](Roots& out) {
    if (starts != nullptr) out = *starts;
    w.each(out, false, [&](Complex* roots, const Complex* poly, bool) { solve(roots, poly); });
  };
}

inline std::vector<double> real_parts(const Workload& w) {
  std::vector<double> parts;
  for (const Complex& a : w.polys) parts.push_back(a.real());
  return parts;
}

// Calls solve(roots, poly, degree) on each polynomial of real_parts(w).
template <class Solve>
Job real_singles(const Workload& w, const std::vector<double>& polys, Solve solve) {
  return [&w, &polys, solve](Roots& out) {
    const size_t n = w.length();
    for (size_t i = 0, end = w.count(); i < end; ++i)
      solve(&out[i * n], &polys[i * (n + 1)], w.degree);
  };
}

inline Job batch_job(const Workload& w, unsigned flags = 0, const Roots* starts = nullptr) {
  return [&w, flags, starts](Roots& out) {
    if (starts != nullptr) out = *starts;
    cmplx_roots_batch(out.data(), nullptr, w.polys.data(), w.degree, w.count(), flags, 1);
  };
}

inline Job solve_job(const Workload& w, unsigned flags = 0, const Roots* starts = nullptr) {
  return singles(
      w,
      [&w, flags](Complex* roots, const Complex* poly) {
        cmplx_roots_solve(roots, nullptr, poly, w.degree, flags);
      },
      starts);
}

inline Job baseline_job(const Workload& w) {
  return singles(
      w, [&w](Complex* roots, const Complex* poly) { solve_by_baseline(roots, poly, w.degree); });
}

struct Race {
  std::vector<Roots> outputs;
  std::vector<double> seconds;  // For each polynomial, and zero for an empty job.
  size_t count;

  Race(const Workload& w, const std::vector<Job>& jobs, int rounds = 7)
      : outputs(jobs.size(), Roots(w.count() * w.length())), count(w.count()) {
    std::vector<std::function<void()>> timed;
    timed.reserve(jobs.size());
    for (size_t j = 0; j < jobs.size(); ++j)
      timed.emplace_back([&, j] {
        if (jobs[j]) jobs[j](outputs[j]);
      });
    seconds = yardstick::best_seconds(timed, rounds);
    for (size_t j = 0; j < jobs.size(); ++j)
      seconds[j] = jobs[j] ? seconds[j] / static_cast<double>(count) : 0;
  }

  double nanoseconds(size_t job) const { return 1e9 * seconds[job]; }
  // How many times faster than the first job.
  double ratio(size_t job) const { return seconds[0] / seconds[job]; }
};

// If the aim is under the must, both are upper limits. Zero is no target.
struct Target {
  double must, aim;

  bool is_missed_by(double ratio) const { return aim < must ? ratio > must : ratio < must; }
};

inline void print_header(std::vector<std::string> titles, const std::vector<Peer>& peers = {}) {
  for (const Peer& peer : peers) titles.push_back(peer.name);
  std::printf("\n|");
  for (const std::string& title : titles) std::printf(" %s |", title.c_str());
  std::printf("\n|");
  for (size_t column = 0; column < titles.size(); ++column) std::printf(" --- |");
  std::printf("\n");
}

// Three cells: the ratio, its must and its aim.
inline void print_ratio(double ratio, size_t wrong, const Target& target) {
  std::printf(ratio < 3 ? " %.2f%s%s |" : " %.1f%s%s |", ratio,
              target.is_missed_by(ratio) ? " (misses must)" : "", wrong > 0 ? " WRONG" : "");
  if (target.must > 0)
    std::printf(" %g | %g |", target.must, target.aim);
  else
    std::printf(" | |");
}

inline void print_peer(const Race& race, size_t job, size_t wrong) {
  if (race.seconds[job] > 0)
    std::printf(" %.1f (%.1f%% right)", race.ratio(job),
                100 - 100 * static_cast<double>(wrong) / static_cast<double>(race.count));
  std::printf(" |");
}

inline void end_row() {
  std::printf("\n");
  std::fflush(stdout);
}

struct Options {
  std::vector<Peer> peers;
  std::string only;

  bool selects(const std::string& row) const { return row.find(only) != std::string::npos; }
};

// The whole of a `main` that takes [--only TEXT] [PEER.so ...]. run_tables returns how many of our
// results were wrong.
inline int run_benchmark(int argc, char** argv, size_t (*run_tables)(const Options&)) try {
  Options options;
  for (int i = 1; i < argc; ++i) {
    if (std::strcmp(argv[i], "--only") == 0 && i + 1 < argc)
      options.only = argv[++i];
    else
      options.peers.push_back(load_peer(argv[i]));
  }
  std::printf("Kernels: %s.\n", cmplx_instruction_set());
  const size_t wrong = run_tables(options);
  std::printf("\n%zu of our results broke the contract.\n", wrong);
  return wrong == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s: %s\n", argv[0], error.what());
  return 2;
}

}  // namespace bench
