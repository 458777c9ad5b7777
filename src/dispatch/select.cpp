#include "dispatch/select.hpp"

#include <cstdlib>
#include <cstring>

namespace sg {

std::atomic<const Kernels*> chosen_kernels{nullptr};

SG_RARE const Kernels& choose_kernels() {
  const char* ceiling = std::getenv("CMPLX_ROOTS_SG_ISA");
  const Kernels* best = &baseline::table;
  // From the lowest set up. __builtin_cpu_supports also asks whether the system saves the
  // registers.
  [[maybe_unused]] const auto offer = [&](const Kernels& next, bool supported) {
    if (supported && (ceiling == nullptr || std::strcmp(ceiling, best->name) != 0)) best = &next;
  };
#ifdef SG_HAVE_AVX2
  __builtin_cpu_init();
  const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                        __builtin_cpu_supports("popcnt");
  offer(avx2::table, has_avx2);
#endif
#ifdef SG_HAVE_AVX512
  offer(avx512::table,
        has_avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512cd") &&
            __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vl"));
#endif
#ifdef SG_HAVE_NEON
  offer(neon::table, true);
#endif
  chosen_kernels.store(best, std::memory_order_relaxed);
  return *best;
}

}  // namespace sg
