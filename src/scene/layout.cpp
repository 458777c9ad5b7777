#include "scene/layout.hpp"

#include "arith/compensated.hpp"
#include "arith/range.hpp"

namespace sg::SG_ISA {

// Derived: a pair's quadrupole moves a source by a quarter of its squared gap, which is then within
// the promised shift. Kept apart, so close a pair would need twice the precision for every node.
constexpr double merged_for_discs = 6e-7;

Layout::Layout(const Masses& given, double convergence, Use use, bool is_moving)
    : given_(given),
      gap_(use == Use::discs ? merged_for_discs : least_separation),
      inverse_focus_(1 / (1 - convergence)),
      is_moving_(is_moving) {
  Masses distinct = distinct_masses(given, gap_);
  const Point shear = given.shear * inverse_focus_;
  if (larger_part(shear) >= least_shear) set_shear(masses_, shear);
  // The binary's solver has its lighter mass first.
  if (distinct.count == 2 && distinct.mass[0] >= distinct.mass[1]) {
    exchange(distinct.mass[0], distinct.mass[1]);
    exchange(distinct.place[0], distinct.place[1]);
  }
  masses_.count = distinct.count;
  for (int j = 0; j < distinct.count; ++j) {
    totals_[j] = distinct.mass[j];
    if (totals_[j] > totals_[heaviest_] || distinct.count == 2) heaviest_ = j;
  }
  find_owners(distinct, use == Use::derivatives);
  if (distinct.count <= 2 && masses_.idle == 0 && !is_sheared(masses_))
    kind_ = distinct.count == 1 ? Kind::single : Kind::binary;

  // The focus is taken in two parts, so that nothing overflows on the way. A centroid's tolerance
  // is in the solver's unit, so that exceeds 1 only if the Einstein radius is at least as large.
  const int focus_exponent = exponent_of(inverse_focus_),
            mass_exponent = exponent_of(totals_[heaviest_]) + focus_exponent,
            exponent = (mass_exponent + (mass_exponent < 0 ? 1 : 0)) >> 1;
  scale_ = times_power_of_two(1.0, -exponent);
  for (int j = 0; j < masses_.count; ++j)
    masses_.mass[j] = times_power_of_two(totals_[j], focus_exponent - 2 * exponent) *
                      times_power_of_two(inverse_focus_, -focus_exponent);
  if (kind_ != Kind::multiple) {
    scale_ /= square_root(masses_.mass[0] + masses_.mass[1]);
    lens_.q = kind_ == Kind::binary ? totals_[0] / totals_[1] : 0;
  }
  move_to(given.place);
}

// Whether given mass k lies on the solver's mass j.
bool Layout::is_at(const Point* positions, int k, int j) const {
  const double own = owners_[k] >= 0 && owners_[k] != j ? totals_[owners_[k]] : 0;
  return norm(positions[k] - positions[leaders_[j]]) <= square(gap_) * (totals_[j] + own);
}

void Layout::find_owners(const Masses& distinct, bool has_derivatives) {
  double greatest[max_masses]{};
  for (int k = 0; k < given_.count; ++k) {
    const int j = nearest_mass(distinct, {}, given_.place[k]);
    owners_[k] = given_.mass[k] / totals_[heaviest_] >= least_mass_ratio ? j : -1;
    if (given_.mass[k] == totals_[j] && is_zero(given_.place[k] - distinct.place[j]))
      owners_[k] = j;
    if (owners_[k] < 0) continue;
    shares_[k] = given_.mass[k] / totals_[j];
    if (shares_[k] > greatest[j]) leaders_[j] = k;
    greatest[j] = greater(shares_[k], greatest[j]);
  }
  for (int k = 0; k < given_.count && has_derivatives; ++k) {
    if (owners_[k] >= 0) continue;
    const int j = nearest_mass(distinct, {}, given_.place[k]);
    owners_[k] = is_at(given_.place, k, j) ? j : masses_.count + masses_.idle++;
    if (owners_[k] != j) leaders_[owners_[k]] = k;
  }
}

bool Layout::fits(const Point* positions) const {
  bool fits = all_finite(positions, given_.count);
  for (int k = 0; k < given_.count; ++k)
    for (int j = 0; j < masses_.count && owners_[k] >= 0; ++j)
      fits = fits && is_at(positions, k, j) == (owners_[k] == j);
  return fits;
}

// Rounding the gap between two close masses can move a caustic far more than the source may move.
// Where a shift is not exact, the origin is within the lens's own extent anyway.
void Layout::choose_origin() {
  origin_ = masses_.place[heaviest_];
  for (int j = 0; j < masses_.count && kind_ == Kind::multiple; ++j) {
    if (is_moving_ || two_sum(masses_.place[j].re, -origin_.re).error != 0) origin_.re = 0;
    if (is_moving_ || two_sum(masses_.place[j].im, -origin_.im).error != 0) origin_.im = 0;
  }
  source_origin_ = origin_ - times_conj(masses_.shear, origin_);
}

void Layout::move_to(const Point* positions) {
  const int count = masses_.count + masses_.idle;
  for (int j = 0; j < count; ++j) masses_.place[j] = positions[leaders_[j]];
  for (int k = 0; k < given_.count; ++k) {
    const int j = owners_[k];
    if (j >= 0 && leaders_[j] != k)
      masses_.place[j] =
          scale_add(positions[k] - positions[leaders_[j]], shares_[k], masses_.place[j]);
  }
  choose_origin();
  if (kind_ == Kind::binary) {
    const Point axis = masses_.place[0] - origin_;
    const double length = modulus(axis);
    lens_.s = length * scale_;
    turn_ = {axis.re / length, -axis.im / length};
    shift_ = masses_of(lens_).place[0];
  }
  for (int j = 0; j < count; ++j) masses_.place[j] = (masses_.place[j] - origin_) * scale_;
}

void Layout::to_user(double* row, double magnification, const Point* positions) const {
  const double factor = magnification_factor(), by_length = factor * scale_;
  const auto vector_at = [&](const double* from) {
    return times_conj(Point{from[0], from[1]}, turn_);
  };
  const auto put = [&](int column, const Point& value) {
    row[column] = value.re;
    row[column + 1] = value.im;
  };
  double of_masses[3 * max_masses];
  copy(of_masses, row + CMPLX_BY_LENSES, 3 * (masses_.count + masses_.idle));

  const Point by_source = vector_at(row + CMPLX_BY_X) * (by_length * inverse_focus_);
  // The solver's shear is about its own origin. About the caller's, it also shifts the source.
  const Point by_shear =
      mul_add(by_source, to_user({}),
              times_conj(vector_at(row + CMPLX_BY_SHEAR_RE), turn_) * (factor * inverse_focus_));
  put(CMPLX_BY_X, by_source);
  put(CMPLX_BY_SHEAR_RE, by_shear);
  row[CMPLX_BY_RHO] *= by_length * inverse_focus_;
  for (int k = 0; k < most_coefficients; ++k) row[CMPLX_BY_A1 + k] *= factor;

  // Measuring the images in units of 1 / focus turns the convergence into changes of the rest.
  double by_convergence = 2 * magnification + dot(given_.shear, by_shear);
  for (int k = 0; k < given_.count; ++k) {
    const double* own = of_masses + 3 * owners_[k];
    const Point by_place = shares_[k] > 0 ? vector_at(own) * (by_length * shares_[k]) : Point{};
    const double by_mass = own[2] * (by_length * scale_ * inverse_focus_);
    put(CMPLX_BY_LENSES + 3 * k, by_place);
    row[CMPLX_BY_LENSES + 3 * k + 2] = by_mass;
    if (shares_[k] > 0) by_convergence -= dot(positions[k], by_place) + given_.mass[k] * by_mass;
  }
  row[CMPLX_BY_CONVERGENCE] = by_convergence * inverse_focus_;
}

}  // namespace sg::SG_ISA
