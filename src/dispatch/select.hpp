// The kernels for this CPU, chosen at the first call.
#pragma once
#include <atomic>

#include "dispatch/kernels.hpp"
#include "solve/degree.hpp"

namespace sg {

extern std::atomic<const Kernels*> chosen_kernels;
const Kernels& choose_kernels();

// Threads that race here make the same choice, so no lock is needed.
SG_INLINE const Kernels& kernels() {
  const Kernels* chosen = chosen_kernels.load(std::memory_order_relaxed);
  return chosen != nullptr ? *chosen : choose_kernels();
}

// For a single call on one polynomial. Polishing keeps the widest kernels: its time then does not
// depend on whether the caller has just used 512-bit registers, as the C library's memmove does.
SG_INLINE const Kernels& kernels_for(int degree, bool warm = false) {
  const Kernels& widest = kernels();
  return degree <= baseline::max_tuned_degree && !warm ? *widest.for_searches : widest;
}

}  // namespace sg
