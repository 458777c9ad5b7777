#include "lens/multiple/careful.hpp"

#include "arith/double_double.hpp"
#include "arith/growing.hpp"
#include "lens/binary/limits.hpp"
#include "lens/multiple/guesses.hpp"

namespace sg::SG_ISA {

template <>
inline constexpr double rounding_of<DoubleDouble> = 1e-30;

namespace {

using Fine = Complex<DoubleDouble>;

// The source itself, and a faint image beside each mass.
void remote_images(MultipleSolutions<double>& solutions, const Point& source) {
  const Masses& masses = solutions.masses;
  solutions.image_count = solutions.first_couple();
  solutions.slots[0].root = {{}, source};
  solutions.slots[0].settled.magnification = 1;
  for (int k = 0; k < masses.count; ++k) {
    const Point deflection = masses.place[k] - source;
    solutions.slots[k + 1].root = {masses.place[k], root_beside(0.0, masses.mass[k], deflection)};
    solutions.slots[k + 1].settled.magnification = -square(masses.mass[k] / norm(deflection));
  }
}

bool is_remote(const Masses& masses, const Point& source) {
  bool remote = true;
  for (int k = 0; k < masses.count; ++k)
    remote = remote && larger_part(source - masses.place[k]) > farthest_source;
  return remote;
}

bool is_behind_a_mass(const Masses& masses, const Point& source) {
  return larger_part(source - masses.place[nearest_mass(masses, {}, source)]) < 1e-15;
}

int search(MultipleSolutions<DoubleDouble>& fine, const Point& source, const Aim& wanted) {
  const auto solve = [&](const Fine& y, const Aim& aim) {
    improve_roots(fine, y, 1e-8, 300);
    arrange_roots(fine, y);
    return fine.settle(y, aim);
  };
  const Fine y = to_lanes<DoubleDouble>(source);
  if (fine.settle(y, wanted)) return CMPLX_OK;
  start_roots(fine, y);
  if (!is_behind_a_mass(fine.masses, source) && solve(y, wanted)) return CMPLX_OK;
  // On a caustic two roots are one, and behind a mass one is at infinity. The source may move by
  // 1e-13.
  constexpr double shifts[] = {1e-17, 1e-15, 2e-14};
  for (const double shift : shifts) {
    const Fine moved = y + to_lanes<DoubleDouble>(Point{0.8, -0.6} * shift);
    start_roots(fine, moved);
    if (solve(moved, {1e-12, false_root_limit}))
      return !is_for_points(wanted) || (fine.extremes.rounding < point_aim.allowed &&
                                        is_behind_a_mass(fine.masses, source))
                 ? CMPLX_OK
                 : CMPLX_ON_CAUSTIC;
  }
  return CMPLX_ERROR_NO_CONVERGENCE;
}

}  // namespace

int solve_carefully(MultipleSolutions<double>& solutions, const Point& source, const Aim& aim) {
  const auto fail = [&](int status) {
    solutions.image_count = solutions.first_couple();
    solutions.slots[0].settled.magnification = not_a_number;
    return status;
  };
  for (int i = 0; i < solutions.count(); ++i) solutions.slots[i].settled.magnification = 0;
  if (!is_finite(source)) return fail(CMPLX_ERROR_NOT_FINITE);
  if (is_remote(solutions.masses, source)) {
    remote_images(solutions, source);
    return CMPLX_OK;
  }
  Growing<Slot<DoubleDouble>> slots;
  if (!slots.reserve(solutions.count())) return fail(CMPLX_ERROR_NO_MEMORY);
  MultipleSolutions<DoubleDouble> fine{solutions.masses, slots.begin(), solutions.image_count};
  for (int i = 0; i < solutions.count(); ++i) {
    const Root<double>& root = solutions.slots[i].root;
    slots[i].root = {to_lanes<DoubleDouble>(root.home), to_lanes<DoubleDouble>(root.z)};
  }
  const int status = search(fine, source, aim);
  if (status < 0) return fail(status);
  solutions.image_count = fine.image_count.high;
  for (int i = 0; i < solutions.count(); ++i) {
    solutions.slots[i].root = {rounded(slots[i].root.home), rounded(slots[i].root.z)};
    solutions.slots[i].settled.magnification = slots[i].settled.magnification.high;
  }
  return status;
}

}  // namespace sg::SG_ISA
