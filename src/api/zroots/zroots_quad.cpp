#include "api/zroots/quad.hpp"

namespace sg {
namespace {

// As in dialect.hpp.
constexpr double real_tolerance = 2e-12;

// Whether x meets the residual bound. This sum's rounding takes 2 of its 8. An overflow says no.
bool is_root(QuadReal x, const LegacyQuad* poly, int degree) {
  LegacyQuad value{};
  QuadReal term_sum = 0;
  for (int k = degree; k >= 0; --k) {
    value = {value.re * x + poly[k].re, value.im * x + poly[k].im};
    term_sum = term_sum * size_of(x) + larger_part(poly[k]);
  }
  return larger_part(value) / term_sum < 4 * degree * 0x1p-113 && term_sum < 2 * term_sum;
}

// For roots with one real part, by ascending imaginary part. The outermost pair goes last.
void bring_pairs_together(LegacyQuad* run, int count) {
  for (; count > 2; count -= 2)
    for (int i = 0; i < count - 2; ++i) baseline::exchange(run[i], run[i + 1]);
}

int solve_as_zroots(const LegacyQuad* poly, int degree, LegacyQuad* roots, bool polish) {
  const int status = solve_legacy(roots, poly, degree, CMPLX_ROOTS_SORTED);
  if (status < 0) return status;
  // The original's polishing undoes a wrong "made real". Without polishing, any residual will do.
  for (int i = 0; i < degree; ++i)
    if (size_of(roots[i].im) < real_tolerance * size_of(roots[i].re) &&
        (!polish || is_root(roots[i].re, poly, degree)))
      roots[i].im = 0;
  for (int k = 0; k <= degree; ++k)
    if (poly[k].im != 0) return status;
  for (int first = 0, end = 0; first < degree; first = end) {
    while (end < degree && roots[end].re == roots[first].re) ++end;
    bring_pairs_together(roots + first, end - first);
  }
  return status;
}

}  // namespace
}  // namespace sg

// CALL ZROOTS(A, M, ROOTS, POLISH)
extern "C" CMPLX_API void zroots_(const sg::LegacyQuad* a, const int* m, sg::LegacyQuad* roots,
                                  const int* polish) {
  sg::guarded([&] { return sg::solve_as_zroots(a, *m, roots, *polish != 0); });
}
