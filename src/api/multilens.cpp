// The entry points for any number of lenses.
#include "api/sources.hpp"
#include "disc/darkening.hpp"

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

// Positions that move are checked as each source is reached.
int read_lenses(Masses& masses, const cmplx_lenses_t& lenses, size_t count) {
  const Point zeros[max_masses]{};
  const bool has_rows = lenses.moving != 0 && (lenses.positions != nullptr || count == 0);
  const int status =
      read_masses(masses, has_rows ? zeros : lenses.positions, lenses.masses, lenses.lens_count);
  return status == CMPLX_ERROR_NOT_FINITE ? CMPLX_ERROR_ARGUMENT : status;
}

// Where the shear equals 1 - convergence, the critical curves have no bound.
constexpr double critical_margin = 1e-3;

bool read_field(Scene& scene, Masses& masses, const cmplx_lenses_t& lenses) {
  scene.convergence = lenses.convergence;
  masses.shear = {lenses.shear[0], lenses.shear[1]};
  const double focus = 1 - lenses.convergence;
  if (!(focus > 0 && focus < infinity && baseline::is_finite(masses.shear))) return false;
  const double reduced = baseline::modulus(masses.shear) / focus;
  return baseline::magnitude(reduced - 1) > critical_margin && reduced < infinity;
}

bool read_star(Disc& disc, const cmplx_star_t& star) {
  if (!baseline::Darkening::is_known(star.law)) return false;
  disc.rho = star.rho;
  disc.law = star.law;
  baseline::copy(disc.coefficients, star.coefficients,
                 baseline::Darkening::coefficient_count(star.law));
  // Every term has a mean, so a coefficient that is not finite shows here too.
  const double mean = baseline::Darkening(disc).mean_brightness();
  return mean > 0 && mean < infinity;
}

}  // namespace

int cmplx_multilens_disc(double* magnifications, int* statuses, const cmplx_t* sources,
                         size_t count, const cmplx_t* positions, const double* masses,
                         int lens_count, double rho, double gamma, double tolerance, int threads) {
  Masses lens{};
  int status = read_masses(lens, positions, masses, lens_count);
  const Disc disc = disc_of(rho, gamma, tolerance, status);
  return magnify_discs({{}, disc, &lens}, {sources, magnifications, statuses}, count, threads,
                       status);
}

int cmplx_multilens_model(double* magnifications, double* gradients, cmplx_t* centroids,
                          int* statuses, const cmplx_t* sources, size_t count,
                          const cmplx_lenses_t* lenses, const cmplx_star_t* star, double tolerance,
                          int threads) {
  Masses masses{};
  Scene scene{{}, {0, CMPLX_LAW_UNIFORM, {}, tolerance}, &masses};
  SourceChunk all{sources, nullptr};
  all.magnifications = magnifications;
  all.statuses = statuses;
  all.centroids = centroids;
  if (lenses != nullptr && is_valid_count(lenses->lens_count)) {
    all.gradients = gradients;
    all.positions = lenses->moving != 0 ? lenses->positions : nullptr;
    all.lens_count = lenses->lens_count;
    all.columns = {CMPLX_BY_LENSES + 3 * all.lens_count, CMPLX_BY_RHO, most_coefficients,
                   CMPLX_BY_SHEAR_RE};
  }
  int status =
      any_null(lenses, star) ? CMPLX_ERROR_NULL_POINTER : read_lenses(masses, *lenses, count);
  if (status == CMPLX_OK)
    status = guarded([&] {
      return read_field(scene, masses, *lenses) && read_star(scene.disc, *star)
                 ? CMPLX_OK
                 : CMPLX_ERROR_ARGUMENT;
    });
  return magnify_discs(scene, all, count, threads, status);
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
