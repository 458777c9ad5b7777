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
  if (!fits_in_memory(
          count, static_cast<size_t>(baseline::greater(
                     all.gradients != nullptr ? (all.columns.length + 1) / 2 : 1, all.lens_count))))
    return CMPLX_ERROR_ARRAY_SIZE;
  if (threads < 0) status = CMPLX_ERROR_ARGUMENT;
  if (status == CMPLX_OK && count > 0 && any_null(all.sources, all.magnifications))
    status = CMPLX_ERROR_NULL_POINTER;
  return status == CMPLX_OK ? run_sources(kernel, grain, scene, all, count, threads)
                            : baseline::spoil(all, count, status);
}

// Estimated: rounding leaves this much error, however many nodes there are.
constexpr double finest_tolerance = 1e-12;

// The star of the older calls. A gamma outside 0 to 1 sets the status.
inline Disc disc_of(double rho, double gamma, double tolerance, int& status) {
  if (!is_in_unit_interval(gamma)) status = CMPLX_ERROR_ARGUMENT;
  return {rho, gamma_law, {gamma}, tolerance};
}

// Only for the size of a thread's share.
inline bool is_one_lens(const Scene& scene) {
  if (scene.masses == nullptr)
    return magnitude_bits(scene.lens.s) == 0 || magnitude_bits(scene.lens.q) == 0;
  return scene.masses->count == 1 && magnitude_bits(scene.masses->shear.re) == 0 &&
         magnitude_bits(scene.masses->shear.im) == 0;
}

inline int magnify_discs(Scene scene, const SourceChunk& all, size_t count, int threads,
                         int status) {
  Disc& disc = scene.disc;
  if (!is_finite_and_not_negative(disc.rho) || !is_positive(disc.tolerance))
    status = CMPLX_ERROR_ARGUMENT;
  const bool is_too_fine = magnitude_bits(disc.tolerance) < magnitude_bits(finest_tolerance);
  if (is_too_fine) disc.tolerance = finest_tolerance;
  const Grain& points = scene.masses != nullptr ? multilens_point_grain : point_grain;
  status = magnify(kernels().magnify,
                   magnitude_bits(disc.rho) == 0 ? points
                   : is_one_lens(scene)          ? single_disc_grain
                                                 : disc_grain,
                   scene, all, count, threads, status);
  if (!is_too_fine || count == 0 || status == CMPLX_ERROR_ARRAY_SIZE) return status;
  for (size_t i = 0; all.statuses != nullptr && i < count; ++i)
    all.statuses[i] = baseline::worse(all.statuses[i], CMPLX_TOLERANCE_NOT_MET);
  return baseline::worse(status, CMPLX_TOLERANCE_NOT_MET);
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
