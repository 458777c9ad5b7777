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

// For a single call on one polynomial.
SG_INLINE const Kernels& kernels_for(int degree) {
  const Kernels& widest = kernels();
  return degree <= baseline::max_tuned_degree ? *widest.for_low_degree : widest;
}

}  // namespace sg
