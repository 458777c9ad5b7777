#include "dispatch/quota.hpp"

#ifdef __linux__
#include <fcntl.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <cstring>

namespace sg {
namespace {

// The start of a file. It is empty if the file cannot be read.
struct Text {
  char letters[4096]{};

  Text(const char* root, const char* mount, const char* group, const char* name) {
    char path[sizeof letters];
    std::snprintf(path, sizeof path, "%s%s%s/%s", root, mount, group, name);
    const int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) return;
    if (read(file, letters, sizeof letters - 1) < 0) letters[0] = '\0';
    close(file);
  }
};

// Version 2 has "QUOTA PERIOD" in one file, and version 1 has a file for each. No limit is written
// as "max" or as -1.
long quota_of(const char* root, const char* group, bool is_version_2) {
  const char* mount = is_version_2 ? "/sys/fs/cgroup" : "/sys/fs/cgroup/cpu";
  const Text first(root, mount, group, is_version_2 ? "cpu.max" : "cpu.cfs_quota_us");
  char* rest = nullptr;
  const long quota = std::strtol(first.letters, &rest, 10);
  if (quota <= 0) return 0;
  const long period = std::strtol(
      is_version_2 ? rest : Text(root, mount, group, "cpu.cfs_period_us").letters, nullptr, 10);
  return period > 0 ? (quota - 1) / period + 1 : 0;
}

}  // namespace

// Each line is "NUMBER:CONTROLLERS:GROUP". A group's ancestors limit it too, and a container often
// sees only its own group, as the topmost.
long cpu_quota(const char* root) {
  Text groups(root, "/proc/self", "", "cgroup");
  long least = 0;
  char* lines = nullptr;
  for (char* line = groups.letters; (line = strtok_r(line, "\n", &lines)) != nullptr;
       line = nullptr) {
    char* controllers = std::strchr(line, ':');
    char* group = controllers != nullptr ? std::strchr(controllers + 1, ':') : nullptr;
    if (group == nullptr) continue;
    const bool is_version_2 = group == controllers + 1;
    *controllers = *group++ = ',';
    if (!is_version_2 && std::strstr(controllers, ",cpu,") == nullptr) continue;
    for (char* end = std::strchr(group, '\0'); end != nullptr; end = std::strrchr(group, '/')) {
      *end = '\0';
      const long quota = quota_of(root, group, is_version_2);
      if (quota > 0 && (least == 0 || quota < least)) least = quota;
    }
  }
  return least;
}

}  // namespace sg
#else
long sg::cpu_quota(const char* /*root*/) { return 0; }
#endif
