#include "dispatch/team.hpp"

#include <algorithm>
#include <climits>
#include <cstdlib>

#include "dispatch/quota.hpp"
#include "dispatch/system_thread.hpp"

namespace sg {
namespace {

struct Team {
  const Leader& leader;
  Tasks& tasks;
  std::size_t size;
};

// Each thread hands half of its team to a new one, for as long as there is work left.
void work_as(const Team& team) {
  Tasks& tasks = team.tasks;
  if (team.size > 1 && tasks.next.load() < tasks.count) {
    const Team half{team.leader, tasks, team.size / 2};
    const SystemThread helper(
        team.leader, [](const void* own) { work_as(*static_cast<const Team*>(own)); }, &half);
    work_as({team.leader, tasks, team.size - half.size});
    return;
  }
  for (std::size_t task = tasks.next++; task < tasks.count; task = tasks.next++)
    tasks.run(tasks.context, task);
}

long positive_or(long value, long otherwise) { return value > 0 ? value : otherwise; }

long setting(const char* name) {
  const char* text = std::getenv(name);
  return text != nullptr ? std::strtol(text, nullptr, 10) : 0;
}

long default_size(const Leader& leader) {
  // Reading the quota takes as long as starting a thread, so it is done once.
  static std::atomic<long> quota{0};
  if (quota == 0) quota = positive_or(cpu_quota(""), LONG_MAX);
  const long otherwise = positive_or(setting("OMP_NUM_THREADS"), leader.processor_count());
  return std::min(positive_or(host_openmp_threads(), otherwise), quota.load());
}

std::size_t team_size(const Leader& leader, int threads) {
  if (!has_threads || host_forbids_nesting()) return 1;
  // A wild request is cut down.
  const long limit = std::min(positive_or(setting("OMP_THREAD_LIMIT"), LONG_MAX),
                              std::max(64L, 2L * leader.processor_count()));
  return static_cast<std::size_t>(std::min(threads == 0 ? default_size(leader) : threads, limit));
}

}  // namespace

void run_in_team(Tasks& tasks, int threads, std::size_t most) {
  const Leader leader;
  work_as({leader, tasks, std::min(team_size(leader, threads), most)});
}

}  // namespace sg
