// What the entry points for two lenses and for more have in common.
#pragma once
#include "api/arguments.hpp"
#include "dispatch/chunks.hpp"
#include "dispatch/float_guard.hpp"
#include "dispatch/select.hpp"

namespace sg {

// `status` is that of the caller's own checks.
inline int magnify(SourceKernel kernel, const Grain& grain, const Scene& scene,
                   const SourceChunk& all, size_t count, int threads, int status) {
  if (!fits_in_memory(count, all.gradients != nullptr ? gradient_length / 2 : 1))
    return CMPLX_ERROR_ARRAY_SIZE;
  if (threads < 0) status = CMPLX_ERROR_ARGUMENT;
  if (status == CMPLX_OK && count > 0 && any_null(all.sources, all.magnifications))
    status = CMPLX_ERROR_NULL_POINTER;
  return status == CMPLX_OK ? run_sources(kernel, grain, scene, all, count, threads)
                            : baseline::spoil(all, count, status);
}

inline int check_disc(const Disc& disc, int status) {
  const bool in_range = is_finite_and_not_negative(disc.rho) && is_in_unit_interval(disc.gamma) &&
                        is_positive(disc.tolerance);
  return in_range ? status : CMPLX_ERROR_ARGUMENT;
}

inline int magnify_discs(SourceKernel kernel, const Scene& scene, const SourceChunk& all,
                         size_t count, int threads, int status) {
  const Grain& points = scene.masses != nullptr ? multilens_point_grain : point_grain;
  return magnify(kernel, magnitude_bits(scene.disc.rho) == 0 ? points : disc_grain, scene, all,
                 count, threads, check_disc(scene.disc, status));
}

// Draws the outline of masses() if `status` allows it, and fills the rows that are left.
template <class GetMasses>
int outline_of(const Outline& outline, int* curve_count, int rows, int status, GetMasses masses) {
  if (status == CMPLX_OK && any_null(outline.caustics, curve_count))
    status = CMPLX_ERROR_NULL_POINTER;
  if (status == CMPLX_OK && outline.points < 2) status = CMPLX_ERROR_ARRAY_SIZE;
  int curves = 0;
  if (status == CMPLX_OK)
    status = guarded([&] { return kernels().draw_outline(outline, curves, masses()); });
  if (status != CMPLX_OK) curves = 0;
  set_if_given(curve_count, curves);
  const size_t points = static_cast<size_t>(baseline::greater(outline.points, 0)),
               used = points * static_cast<size_t>(curves),
               left = points * static_cast<size_t>(rows - curves);
  baseline::fill(baseline::advanced(outline.caustics, used), left, unknown_point);
  baseline::fill(baseline::advanced(outline.critical_curves, used), left, unknown_point);
  baseline::fill(baseline::advanced(outline.cusps, used), left, 0);
  return status;
}

}  // namespace sg
