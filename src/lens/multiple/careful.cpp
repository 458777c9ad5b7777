#include "lens/multiple/careful.hpp"

#include "lens/binary/limits.hpp"
#include "lens/multiple/guesses.hpp"

namespace sg::SG_ISA {

// Estimated: a DoubleDouble's operations err by a few times 2^-104.
template <>
inline constexpr double residual_rounding<DoubleDouble> = 1e-30;

namespace {

using Fine = Complex<DoubleDouble>;

// On a caustic two roots are one, and behind a mass one is at infinity. So the source is moved by
// each of these in turn. Derived: all are within the promised shift of 1e-13. Behind a speck of a
// caustic even the last proves nothing, and its status says so.
constexpr double shifts[] = {1e-17, 1e-15, 2e-14}, behind_a_mass = 1e-15;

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

int search(MultipleRoots<DoubleDouble>& fine, const Point& source, const Aim& aim, bool is_behind,
           Work& work) {
  const double step_work = 2 * fine_term_work * fine.masses.count + 4 * fine.count();
  const auto certify_at = [&](const Fine& y, const Aim& own) {
    work.spent += 4 * step_work * fine.count();
    return certify(fine, y, own);
  };
  const auto solve = [&](const Fine& y, const Aim& own) {
    const double steps_left = lesser((work.limit - work.spent) / step_work, 1e9);
    if (steps_left < fine.count()) return false;
    start_roots(fine, y);
    work.spent +=
        step_work * improve_roots<double>(fine, y, 1e-8, 300, static_cast<int>(steps_left));
    arrange_roots<double>(fine, y);
    return certify_at(y, own);
  };
  const Fine y = to_lanes<DoubleDouble>(source);
  if (work.spent < work.limit && certify_at(y, aim)) return CMPLX_OK;
  if (!is_behind && solve(y, aim)) return CMPLX_OK;
  for (const double shift : shifts) {
    const Fine moved = y + to_lanes<DoubleDouble>(Point{0.8, -0.6} * shift);
    if (solve(moved, {point_aim.wanted, existence_limit, shift < shifts[2]}))
      return !is_for_points(aim) ||
                     (greatest(fine, &Found<DoubleDouble>::rounding) < point_aim.allowed &&
                      is_behind)
                 ? CMPLX_OK
                 : CMPLX_ON_CAUSTIC;
  }
  return CMPLX_ERROR_NO_CONVERGENCE;
}

}  // namespace

int solve_carefully(MultipleRoots<double>& roots, const Point& source, const Aim& aim, Work& work) {
  const Masses& masses = roots.masses;
  Root<DoubleDouble> slots[max_roots];
  MultipleRoots<DoubleDouble> fine{{roots.image_count}, masses, slots};
  for (int i = 0; i < roots.count(); ++i) {
    slots[i] = {
        to_lanes<DoubleDouble>(roots.slots[i].home), to_lanes<DoubleDouble>(roots.z(i)), {}};
    roots.found(i).magnification = 0;
  }
  roots.image_count = roots.least_images();
  const double distance = larger_part(source - masses.place[nearest_mass(masses, {}, source)]);
  if (is_finite(source) && distance > farthest_source * (1 + masses.shear_size)) {
    remote_images(roots, source);
    return CMPLX_OK;
  }
  const int status =
      is_finite(source)
          ? search(fine, source, aim, distance < behind_a_mass && !is_sheared(masses), work)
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
