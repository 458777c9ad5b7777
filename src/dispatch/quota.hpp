// A container's limit on CPU time, from Linux's control groups of either version.
#pragma once

namespace sg {

// In processors, rounded up, or 0 if there is none. `root` is where /proc and /sys are found.
long cpu_quota(const char* root);

}  // namespace sg
