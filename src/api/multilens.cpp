// The entry points for any number of lenses.
#include "api/sources.hpp"

using namespace sg;

namespace {

bool is_valid_count(int lens_count) { return lens_count >= 1 && lens_count <= max_masses; }

int read_masses(Masses& lens, const Point* positions, const double* masses, int lens_count) {
  if (!is_valid_count(lens_count)) return CMPLX_ERROR_ARGUMENT;
  if (any_null(positions, masses)) return CMPLX_ERROR_NULL_POINTER;
  bool has_mass = false;
  lens.count = lens_count;
  for (int k = 0; k < lens_count; ++k) {
    if (!is_finite_and_not_negative(masses[k])) return CMPLX_ERROR_ARGUMENT;
    if (!is_finite_argument(positions[k].re) || !is_finite_argument(positions[k].im))
      return CMPLX_ERROR_NOT_FINITE;
    has_mass = has_mass || is_positive(masses[k]);
    lens.mass[k] = masses[k];
    lens.place[k] = positions[k];
  }
  return has_mass ? CMPLX_OK : CMPLX_ERROR_ARGUMENT;
}

}  // namespace

int cmplx_multilens_disc(double* magnifications, int* statuses, const cmplx_t* sources,
                         size_t count, const cmplx_t* positions, const double* masses,
                         int lens_count, double rho, double gamma, double tolerance, int threads) {
  Masses lens{};
  const int status = read_masses(lens, positions, masses, lens_count);
  return magnify_discs({{}, {rho, gamma, tolerance}, &lens}, {sources, magnifications, statuses},
                       count, threads, status);
}

int cmplx_multilens_images(cmplx_t* images, double* magnifications, int* image_count,
                           const cmplx_t* source, const cmplx_t* positions, const double* masses,
                           int lens_count) {
  Masses lens{};
  int status = read_masses(lens, positions, masses, lens_count), count = 0;
  if (status == CMPLX_OK && any_null(images, magnifications, image_count, source))
    status = CMPLX_ERROR_NULL_POINTER;
  if (status == CMPLX_OK)
    status = guarded([&] {
      return kernels().find_images_of_masses(images, magnifications, count, lens, *source);
    });
  set_if_given(image_count, count);
  // A bad count of lenses is not trusted to give the arrays' length.
  const int unused = is_valid_count(lens_count) ? lens_count * lens_count + 1 - count : 0;
  baseline::fill(baseline::advanced(images, static_cast<size_t>(count)), unused, unknown_point);
  baseline::fill(baseline::advanced(magnifications, static_cast<size_t>(count)), unused, 0.0);
  return status;
}

int cmplx_multilens_caustics(cmplx_t* caustics, cmplx_t* critical_curves, int* cusps,
                             int* curve_count, int points, const cmplx_t* positions,
                             const double* masses, int lens_count) {
  Masses lens{};
  const int status = read_masses(lens, positions, masses, lens_count);
  return outline_of({caustics, critical_curves, cusps, points}, curve_count,
                    is_valid_count(lens_count) ? 2 * lens_count - 1 : 0, status,
                    [&] { return lens; });
}
