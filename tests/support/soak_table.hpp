// What the soaks share: a table of lines, each of which checks a block of fresh draws at a time.
#pragma once
#include <cmplx_roots_sg.h>

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <mutex>

#include "support/families.hpp"

namespace support {

constexpr size_t soak_block = 64;

class Tally {
 public:
  void record(const std::string& fault, const char* family, const char* call,
              const std::function<std::string()>& input) {
    ++checked;
    if (fault.empty() || ++failed > 20) return;
    const std::lock_guard<std::mutex> lock(printing_);
    std::printf("FAIL %s, %s: %s:%s\n", family, call, fault.c_str(), input().c_str());
    std::fflush(stdout);
  }

  std::atomic<size_t> checked{0}, failed{0};
  std::atomic<size_t> declined{0};  // Those whose status rightly withholds a promise.

 private:
  std::mutex printing_;
};

struct SoakLine {
  std::string name;
  size_t share;  // Of the blocks. Families that are slow to judge get less.
  std::function<void(Tally&, Random&)> soak;
  size_t block = soak_block;  // The draws in one call.
};

// The whole of a `main` that takes COUNT [SEED [TEXT]]. It prints each failure, then the counts,
// and returns 1 on any.
inline int run_soak(int argc, char** argv, const std::vector<SoakLine>& table) {
  const size_t count = argc > 1 ? std::strtoul(argv[1], nullptr, 10) : 0,
               seed = argc > 2 ? std::strtoul(argv[2], nullptr, 10) : 1;
  std::vector<size_t> schedule;
  for (size_t line = 0; line < table.size(); ++line)
    if (argc <= 3 || table[line].name.find(argv[3]) != std::string::npos)
      schedule.insert(schedule.end(), table[line].share, line);
  if (count == 0 || schedule.empty()) {
    std::fprintf(stderr, "usage: %s COUNT [SEED [TEXT]]\n", argv[0]);
    return 2;
  }

  std::vector<Tally> tallies(table.size());
  size_t blocks = 0;
  for (size_t draws = 0; draws < count; ++blocks)
    draws += table[schedule[blocks % schedule.size()]].block;
#ifdef _OPENMP
#pragma omp parallel for schedule(dynamic, 2)
#endif
  for (size_t b = 0; b < blocks; ++b) {
    Random random(std::uint64_t{seed} << 40U | b);
    const size_t line = schedule[b % schedule.size()];
    table[line].soak(tallies[line], random);
  }

  size_t checked = 0, failed = 0;
  for (size_t line = 0; line < table.size(); ++line) {
    const Tally& tally = tallies[line];
    if (tally.checked > 0)
      std::printf("%-40s %10zu checked %6zu declined %6zu wrong\n", table[line].name.c_str(),
                  tally.checked.load(), tally.declined.load(), tally.failed.load());
    checked += tally.checked;
    failed += tally.failed;
  }
  std::printf("%s kernels, seed %zu: %zu checked, %zu wrong\n", cmplx_instruction_set(), seed,
              checked, failed);
  return failed == 0 ? 0 : 1;
}

}  // namespace support
