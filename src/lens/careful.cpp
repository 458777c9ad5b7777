#include "lens/careful.hpp"

#include "lens/binary/limits.hpp"
#include "lens/multiple/guesses.hpp"

namespace sg::SG_ISA {

// Estimated: a DoubleDouble's operations err by a few times 2^-104.
template <>
inline constexpr double residual_rounding<DoubleDouble> = 1e-30;

namespace {

using Fine = Complex<DoubleDouble>;

// On a caustic two roots are one, and behind a mass one is at infinity. So the source is moved by
// each of these in turn, times its distance if that is over 1. Derived: the first two
// are within the promised shift. The last leaves a speck
// of a caustic, where twice the precision proves nothing.
constexpr double shifts[] = {1e-19, 2e-15, 1e-11}, behind_a_mass = 1e-15;

// Derived: a source with the magnification A may be 1 / A from a caustic. It counts as on one if
// its move is this share of that. One that is not moved is taken to move by the second number.
constexpr double greatest_change = 1e-3, finest_source = 1e-21;

// The image of the shear alone, and a faint image beside each mass.
void remote_images(MultipleRoots<double>& roots, const Point& source) {
  const Masses& masses = roots.masses;
  const double background = 1 / (1 - norm(masses.shear));
  roots.slots[0] = {
      {}, (source + times_conj(masses.shear, source)) * background, {background, 0, 0, 0}};
  for (int k = 0; k < masses.count; ++k) {
    const Point deflection = masses.place[k] - source;
    roots.slots[k + 1] = {masses.place[k],
                          root_beside(0.0, masses.mass[k], deflection),
                          {-square(masses.mass[k] / norm(deflection)), 0, 0, 0}};
  }
}

// The source is this far from being behind a mass.
int search(MultipleRoots<DoubleDouble>& fine, const Fine& y, const Aim& aim, double distance,
           Work& work) {
  // In twice the precision, rounding is far within the promised shift. So where it alone stops the
  // proof, as at magnifications over 1e13, roots that are exact but for it will do.
  const Aim own{lesser(aim.wanted, point_aim.wanted), existence_limit, false};
  const double step_work = 2 * fine_term_work * fine.masses.count + 4 * fine.count();
  const auto certify_at = [&](const Fine& at) {
    work.spent += 4 * step_work * fine.count();
    return certify(fine, at, own);
  };
  const auto solve = [&](const Fine& at) {
    const double steps_left = lesser((work.limit - work.spent) / step_work, 1e9);
    if (steps_left < fine.count()) return false;
    start_roots(fine, at);
    work.spent +=
        step_work * improve_roots<double>(fine, at, 1e-8, 300, static_cast<int>(steps_left));
    arrange_roots<double>(fine, at);
    return certify_at(at);
  };
  const auto status_of = [&](double shift) {
    const bool is_close = total_magnification(fine) * shift < greatest_change;
    return is_close || !is_for_points(aim) ? CMPLX_OK : CMPLX_ON_CAUSTIC;
  };
  if ((work.spent < work.limit && certify_at(y)) || (shifts[0] < distance && solve(y)))
    return status_of(finest_source);
  for (const double shift : shifts) {
    const Point move = Point{0.8, -0.6} * (shift * greater(1.0, larger_part(rounded(y))));
    if (!solve(y + to_lanes<DoubleDouble>(move))) continue;
    const bool is_harmless = shift < shifts[2] && (!is_for_points(aim) || distance < behind_a_mass);
    return is_harmless ? status_of(shift) : CMPLX_ON_CAUSTIC;
  }
  return CMPLX_ERROR_NO_CONVERGENCE;
}

}  // namespace

int solve_carefully(MultipleRoots<double>& roots, const Fine& y, const Aim& aim, Work& work) {
  const Point source = rounded(y);
  const Masses& masses = roots.masses;
  Root<DoubleDouble> slots[max_roots];
  MultipleRoots<DoubleDouble> fine{{roots.image_count}, masses, slots};
  for (int i = 0; i < roots.count(); ++i) {
    slots[i] = {
        to_lanes<DoubleDouble>(roots.slots[i].home), to_lanes<DoubleDouble>(roots.z(i)), {}};
    roots.found(i).magnification = 0;
  }
  roots.image_count = roots.least_images();
  const Point& nearest = masses.place[nearest_mass(masses, {}, source)];
  const double distance = larger_part(rounded(y - to_lanes<DoubleDouble>(nearest)));
  if (is_finite(source) && distance > farthest_source * (1 + masses.shear_size)) {
    remote_images(roots, source);
    return CMPLX_OK;
  }
  const int status =
      is_finite(source) ? search(fine, y, aim, select(is_sheared(masses), infinity, distance), work)
                        : CMPLX_ERROR_NOT_FINITE;
  if (status < 0) {
    roots.found(0).magnification = not_a_number;
    return status;
  }
  roots.image_count = fine.image_count.high;
  for (int i = 0; i < roots.count(); ++i)
    roots.slots[i] = {
        rounded(slots[i].home), rounded(slots[i].z), {slots[i].found.magnification.high, 0, 0, 0}};
  return status;
}

}  // namespace sg::SG_ISA
