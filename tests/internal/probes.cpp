#include "internal/probes.hpp"

#include <cstdlib>

#include "dispatch/select.hpp"

namespace probes {

unsigned long sure_solver_runs = 0, fresh_starts = 0;

const LaneProbe& lane_probe() {
#ifdef SG_HAVE_AVX2
  if (&sg::kernels() == &sg::avx2::table) return avx2::probe;
#endif
#ifdef SG_HAVE_AVX512
  if (&sg::kernels() == &sg::avx512::table) return avx512::probe;
#endif
#ifdef SG_HAVE_NEON
  if (&sg::kernels() == &sg::neon::table) return neon::probe;
#endif
#ifdef SG_HAVE_BASELINE
  if (&sg::kernels() == &sg::baseline::table) return baseline::probe;
#endif
  std::abort();
}

}  // namespace probes
