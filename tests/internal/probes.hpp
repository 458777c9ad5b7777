// Views of the library's insides, in plain types.
#pragma once

namespace probes {

// These are not atomic, so the tests that read them use one thread.
extern unsigned long sure_solver_runs;
extern unsigned long fresh_starts;  // Of the sure solver, from the Newton polygon.

constexpr int lane_count = 32;

// Lane-wise results of the operations on a[i], b[i] and c[i].
struct LaneResults {
  double lesser[lane_count], greater[lane_count], magnitude[lane_count], times_sign[lane_count],
      negated[lane_count], selected[lane_count], mul_add[lane_count], neg_mul_add[lane_count],
      root[lane_count], sixth_root[lane_count];
  unsigned less, both, either, opposite;  // Of a < b and b < c, as bits.
};

struct LaneProbe {
  bool has_fma;
  void (*run)(LaneResults& results, const double* a, const double* b, const double* c);
  // Moves lane_count points in reverse order through lanes of single precision, where there are
  // such.
  void (*reverse_roughly)(double* to, const double* from);
};

// Of the instruction set that is in use.
const LaneProbe& lane_probe();

namespace baseline {
extern const LaneProbe probe;
}
namespace avx2 {
extern const LaneProbe probe;
}
namespace avx512 {
extern const LaneProbe probe;
}
namespace neon {
extern const LaneProbe probe;
}

}  // namespace probes
