// The entry points for the binary lens.
#include "api/sources.hpp"
#include "lens/binary/polynomial.hpp"

using namespace sg;
using baseline::fill;

namespace {

int check_lens(double s, double q, bool has_arrays = true) {
  if (!is_finite_and_not_negative(s) || !is_finite_and_not_negative(q)) return CMPLX_ERROR_ARGUMENT;
  return has_arrays ? CMPLX_OK : CMPLX_ERROR_NULL_POINTER;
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
    found = kernels().find_images({s, q}, *source, Origin::centre_of_mass, point_aim);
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
  return magnify(kernels().magnify, point_grain, {{s, q}, {}},
                 {sources, magnifications, nullptr, image_counts}, count, threads,
                 check_lens(s, q));
}

int cmplx_lens_hexadecapole(double* magnifications, double* errors, int* statuses,
                            const cmplx_t* sources, size_t count, double s, double q, double rho,
                            double gamma, int threads) {
  const bool in_range = is_finite_and_not_negative(rho) && is_finite_argument(gamma);
  return magnify(kernels().magnify_by_hexadecapole, hexadecapole_grain,
                 {{s, q}, {rho, gamma_law, {gamma}, 0}},
                 {sources, magnifications, statuses, nullptr, errors}, count, threads,
                 in_range ? check_lens(s, q) : CMPLX_ERROR_ARGUMENT);
}

int cmplx_lens_disc(double* magnifications, int* statuses, const cmplx_t* sources, size_t count,
                    double s, double q, double rho, double gamma, double tolerance, int threads) {
  int status = check_lens(s, q);
  const Disc disc = disc_of(rho, gamma, tolerance, status);
  return magnify_discs({{s, q}, disc}, {sources, magnifications, statuses}, count, threads, status);
}

int cmplx_lens_model(double* magnifications, double* gradients, cmplx_t* centroids, int* statuses,
                     const cmplx_t* sources, const double* separations, size_t count, double q,
                     double rho, double gamma, double tolerance, int threads) {
  int status = check_lens(1, q, separations != nullptr || count == 0);
  const Disc disc = disc_of(rho, gamma, tolerance, status);
  return magnify_discs(
      {{1, q}, disc},
      {sources, magnifications, statuses, nullptr, nullptr, gradients, centroids, separations},
      count, threads, status);
}

int cmplx_lens_caustics(cmplx_t* caustics, cmplx_t* critical_curves, int* cusps, int* curve_count,
                        int points, double s, double q) {
  return outline_of({caustics, critical_curves, cusps, points}, curve_count, 3, check_lens(s, q),
                    [&] {
                      return baseline::masses_of({s, q});
                    });
}
