#include "api/zroots/quad.hpp"

// CALL LAGUER(A, M, X, ITS). There is no search for one root in this precision, so it finds them
// all and gives the nearest to X. That counts as one iteration.
extern "C" CMPLX_API void laguer_(const sg::LegacyQuad* a, const int* m, sg::LegacyQuad* x,
                                  int* its) {
  using namespace sg;
  *its = guarded([&] {
    LegacyQuad roots[CMPLX_MAX_QUAD_DEGREE];
    const LegacyQuad start = *x;
    const bool is_solved = *m > 0 && solve_legacy(roots, a, *m, 0) >= 0;
    *x = {not_a_number, not_a_number};
    const auto none = static_cast<QuadReal>(infinity);
    QuadReal least = none;
    for (int i = 0; is_solved && i < *m; ++i) {
      const LegacyQuad gap{roots[i].re - start.re, roots[i].im - start.im};
      const QuadReal unit = larger_part(gap),
                     sum = unit > 0
                               ? baseline::square(gap.re / unit) + baseline::square(gap.im / unit)
                               : 1,
                     distance = unit * __builtin_sqrt(static_cast<double>(sum));
      if (!(distance < least)) continue;
      least = distance;
      *x = roots[i];
    }
    return least < none ? 1 : 0;
  });
}
