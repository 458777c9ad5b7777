#include "dispatch/select.hpp"

#include <cstdlib>
#include <cstring>

#include "dispatch/cpu.hpp"

namespace sg {

std::atomic<const Kernels*> chosen_kernels{nullptr};

SG_RARE const Kernels& choose_kernels() {
  const char* ceiling = std::getenv("CMPLX_ROOTS_SG_ISA");
  const Kernels* best = nullptr;
  // From the lowest set up. A build's lowest set is taken in any case.
  const auto offer = [&](const Kernels& next, bool supported) {
    if (best == nullptr ||
        (supported && (ceiling == nullptr || std::strcmp(ceiling, best->name) != 0)))
      best = &next;
  };
#ifdef SG_HAVE_BASELINE
  offer(baseline::table, true);
#endif
#ifdef SG_HAVE_AVX2
  offer(avx2::table, has_avx2());
#endif
#ifdef SG_HAVE_AVX512
  offer(avx512::table, has_avx512());
#endif
#ifdef SG_HAVE_NEON
  offer(neon::table, true);
#endif
  chosen_kernels.store(best, std::memory_order_relaxed);
  return *best;
}

}  // namespace sg
