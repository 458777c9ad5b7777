#include "dispatch/team.hpp"

#include <algorithm>
#include <cstdlib>

#include "dispatch/system_thread.hpp"

namespace sg {
namespace {

struct Team {
  Tasks& tasks;
  int size;
};

// Each thread hands half of its team to a new one, for as long as there is work left.
void work_as(const Team& team) {
  Tasks& tasks = team.tasks;
  if (team.size > 1 && tasks.next.load() < tasks.count) {
    const Team half{tasks, team.size / 2};
    const SystemThread helper([](const void* own) { work_as(*static_cast<const Team*>(own)); },
                              &half);
    work_as({tasks, team.size - half.size});
    return;
  }
  for (std::size_t task = tasks.next++; task < tasks.count; task = tasks.next++)
    tasks.run(tasks.context, task);
}

long default_size() {
  if (const int own = host_openmp_threads(); own > 0) return own;
  const char* text = std::getenv("OMP_NUM_THREADS");
  const long wanted = text != nullptr ? std::strtol(text, nullptr, 10) : 0;
  return wanted > 0 ? wanted : usable_processors();
}

}  // namespace

int team_size(int threads, std::size_t most) {
  if (!has_threads || most <= 1 || host_forbids_nesting()) return 1;
  // A wild request is cut down.
  long size = threads == 0 ? default_size() : threads;
  if (size > 64) size = std::min(size, std::max(64L, 2L * usable_processors()));
  return static_cast<int>(std::min(static_cast<std::size_t>(size), most));
}

void run_in_team(Tasks& tasks, int size) { work_as({tasks, size}); }

}  // namespace sg
