// Threads that last for one call. With no pool, nothing is left to survive a fork or a dlclose, and
// a thread that cannot be started only leaves its share to the others.
#pragma once
#include <atomic>
#include <cstddef>

namespace sg {

// Each task is run once, by whichever thread takes it. They are taken in order.
struct Tasks {
  void (*run)(const void* context, std::size_t task);
  const void* context;
  std::size_t count;
  std::atomic<std::size_t> next{0};
};

// `threads` is the API's, and the work can keep at most `most` busy. Returns when all is done.
void run_in_team(Tasks& tasks, int threads, std::size_t most);

}  // namespace sg
