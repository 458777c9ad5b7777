#include "api/zroots/dialect.hpp"

// The C dialect reads a[0..m] and writes roots[1..m].
extern "C" CMPLX_API void zroots(const sg::Legacy* a, int m, sg::Legacy* roots, int polish) {
  sg::legacy_zroots(a, m, roots != nullptr ? roots + 1 : nullptr, polish != 0,
                    sg::c_real_tolerance);
}
