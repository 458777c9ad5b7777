// The entry points for the binary lens.
#include "api/arguments.hpp"
#include "dispatch/float_guard.hpp"
#include "dispatch/select.hpp"
#include "dispatch/threads.hpp"
#include "lens/polynomial.hpp"

using namespace sg;
using baseline::fill;

namespace {

int check_lens(double s, double q, bool has_arrays) {
  if (!is_finite_and_not_negative(s) || !is_finite_and_not_negative(q)) return CMPLX_ERROR_ARGUMENT;
  return has_arrays ? CMPLX_OK : CMPLX_ERROR_NULL_POINTER;
}

int magnify(const Lens& lens, const Disc* disc, const SourceChunk& all, size_t count, int threads) {
  if (!fits_in_memory(count, 1)) return CMPLX_ERROR_ARRAY_SIZE;
  const bool in_range =
      threads >= 0 && (disc == nullptr ||
                       (is_finite_and_not_negative(disc->rho) && is_finite_argument(disc->gamma)));
  const int status = in_range ? check_lens(lens.s, lens.q,
                                           count == 0 || !any_null(all.sources, all.magnifications))
                              : CMPLX_ERROR_ARGUMENT;
  if (status == CMPLX_OK) return run_sources(lens, disc, all, count, threads);
  fill(all.magnifications, count, not_a_number);
  fill(all.errors, count, not_a_number);
  fill(all.image_counts, count, 0);
  fill(all.statuses, count, status);
  return status;
}

}  // namespace

int cmplx_lens_polynomial(cmplx_t poly[6], double* shift, const cmplx_t* source, double s,
                          double q) {
  int status = check_lens(s, q, !any_null(poly, shift, source));
  if (status == CMPLX_OK) {
    status = guarded([&] {
      *shift = baseline::lens_polynomial(poly, {s, q}, *source);
      return baseline::all_finite(poly, 6) ? CMPLX_OK : CMPLX_ERROR_NOT_FINITE;
    });
  }
  if (status == CMPLX_OK) return status;
  set_if_given(shift, not_a_number);
  return refuse(status, poly, 6);
}

int cmplx_lens_images(cmplx_t images[5], double magnifications[5], int* image_count,
                      const cmplx_t* source, double s, double q) {
  Images found{{}, {}, 0, check_lens(s, q, !any_null(images, magnifications, image_count, source))};
  if (found.status == CMPLX_OK) {
    const FloatGuard guard;
    found = kernels().find_images({s, q}, *source);
  }
  fill(images, 5, unknown_point);
  fill(magnifications, 5, 0.0);
  set_if_given(image_count, found.count);
  baseline::copy(images, found.positions, found.count);
  baseline::copy(magnifications, found.magnifications, found.count);
  return found.status;
}

int cmplx_lens_magnification(double* magnifications, int* image_counts, const cmplx_t* sources,
                             size_t count, double s, double q, int threads) {
  return magnify({s, q}, nullptr, {sources, 0, magnifications, image_counts, nullptr, nullptr},
                 count, threads);
}

int cmplx_lens_hexadecapole(double* magnifications, double* errors, int* statuses,
                            const cmplx_t* sources, size_t count, double s, double q, double rho,
                            double gamma, int threads) {
  const Disc disc{rho, gamma};
  return magnify({s, q}, &disc, {sources, 0, magnifications, nullptr, errors, statuses}, count,
                 threads);
}
