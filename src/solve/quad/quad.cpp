#include "solve/quad/quad.hpp"

#include "arith/status.hpp"
#include "solve/ends.hpp"
#include "solve/form/matching.hpp"
#include "solve/quad/polish.hpp"
#include "solve/sure/sure.hpp"

namespace sg::SG_ISA {
namespace {

LongWide mirrored(const LongWide& z) {
  return {{conj(z.mantissa), z.exponent}, {conj(z.tails[0]), conj(z.tails[1])}};
}

// As pair_conjugates does for doubles. Returns false if there is no memory.
bool pair_long_conjugates(LongWide* roots, int count) {
  const Scratch<int> partners(count);
  if (partners == nullptr) return false;
  find_partners(partners, count,
                [&](int i, int j) { return log_distance(mirrored(roots[i]), roots[j]); });
  for (int i = 0; i < count; ++i) {
    LongWide& z = roots[i];
    if (partners[i] < i) z = mirrored(roots[partners[i]]);
    if (partners[i] == i) z.mantissa.im = z.tails[0].im = z.tails[1].im = 0;
  }
  return true;
}

// For a polynomial with no root at zero or infinity.
int solve_proper(LongWide* roots, const QuadPoint* poly, int degree, bool needs_form) {
  if (degree == 0) return CMPLX_OK;
  const Scratch<LongWide> wide(degree + 1);
  if (wide == nullptr) return CMPLX_ERROR_NO_MEMORY;
  for (int k = 0; k <= degree; ++k) {
    wide[k] = widen(poly[k]);
    needs_form = needs_form && is_zero(poly[k].im);
  }
  if (solve_by_polishing(roots, wide, degree)) return CMPLX_OK;
  const int status = solve_surely(roots, wide, degree);
  return status != CMPLX_OK || !needs_form || pair_long_conjugates(roots, degree)
             ? status
             : CMPLX_ERROR_NO_MEMORY;
}

// order[i] becomes the root for the place of start i. Only the first `finite` roots can be near
// one.
bool find_long_places(int* order, const QuadPoint* starts, const LongWide* roots, int finite,
                      int count) {
  const Scratch<int> place(count);
  const Scratch<LongWide> wide(count);
  if (place == nullptr || wide == nullptr) return false;
  for (int i = 0; i < count; ++i) {
    order[i] = place[i] = no_partner;
    if (is_finite(starts[i])) wide[i] = widen(starts[i]);
  }
  match_closest(order, place, count, [&](int start, int root) {
    return is_finite(starts[start]) && root < finite ? log_distance(wide[start], roots[root])
                                                     : not_a_number;
  });
  return true;
}

void sort_quads(QuadPoint* roots, int count) {
  for (int i = 1; i < count; ++i)
    for (int j = i; j > 0 && precedes(roots[j], roots[j - 1]); --j)
      exchange(roots[j], roots[j - 1]);
}

int solve_any(QuadPoint* roots, const QuadPoint* poly, int degree, unsigned flags) {
  for (int k = 0; k <= degree; ++k)
    if (!is_finite(poly[k])) return CMPLX_ERROR_NOT_FINITE;
  const Ends ends(poly, degree);
  if (ends.proper < 0) return CMPLX_ERROR_ZERO_POLYNOMIAL;
  const bool is_warm = (flags & CMPLX_ROOTS_WARM) != 0;
  const Scratch<LongWide> found(degree);
  const Scratch<int> order(is_warm ? degree : 0);
  if (found == nullptr || order == nullptr) return CMPLX_ERROR_NO_MEMORY;
  int status = solve_proper(found, poly + ends.zeros, ends.proper, !is_warm);
  if (status < 0) return status;
  const int finite = ends.proper + ends.zeros;
  ends.append<LongWide>(found, {}, {});
  if (is_warm && !find_long_places(order, roots, found, finite, degree))
    return CMPLX_ERROR_NO_MEMORY;
  for (int i = 0; i < degree; ++i) {
    const int j = is_warm ? order[i] : i;
    if (j >= ends.proper)
      roots[i] = {from_words(j < finite ? 0 : quad_infinity, 0), {}};
    else if (!narrow(roots[i], found[j]))
      status = CMPLX_ROOT_OUT_OF_RANGE;
  }
  if ((flags & CMPLX_ROOTS_SORTED) != 0) sort_quads(roots, degree);
  return worse(status, ends.status());
}

}  // namespace

int solve_quad(QuadPoint* roots, const QuadPoint* poly, int degree, unsigned flags) {
  const int status = solve_any(roots, poly, degree, flags);
  if (status < 0) fill(roots, degree, unknown_quad());
  return status;
}

}  // namespace sg::SG_ISA
