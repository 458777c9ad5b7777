#include "support/promises.hpp"

#include <cmplx_roots_sg.h>

#include <sstream>

namespace support {
namespace {

constexpr size_t first = TrueLens::first_variation;

// One disc's outputs, in TrueLens's order. The variations are x, y, rho and those of the lens.
class Trial {
 public:
  Trial(TrueLens& lens, const Disc& disc, const Model& found, const Columns& columns,
        double tolerance, double scale)
      : lens_(lens),
        disc_(disc),
        columns_(columns),
        tolerance_(tolerance),
        fine_(std::max({tolerance, 2e-8, 1e-14 * scale / disc.rho})) {
    found_ = {found.magnification};
    if (!found.centroid && found.gradient.empty()) return;
    has_centroid_ = found.centroid.has_value();
    const Complex offset = found.centroid.value_or(disc.centre) - disc.centre;
    found_.insert(found_.end(), {offset.real(), offset.imag()});
    if (found.gradient.empty()) return;
    variations_ = {{1}, {{0, 1}}, {0, 1}};
    found_.insert(found_.end(),
                  {found.gradient[0], found.gradient[1], found.gradient[columns.rho]});
    for (const Columns::OfLens& one : columns.of_lens) {
      variations_.push_back(one.variation);
      found_.emplace_back(found.gradient[one.column]);
    }
    for (size_t k = 0; k < disc.coefficient_count(); ++k)
      found_.emplace_back(found.gradient[columns.coefficients + k]);
  }

  const Numbers& found() const { return found_; }
  bool is_of_lens(size_t j) const { return j >= first + 3 && j < first + variations_.size(); }

  // With the centroid's offset in the place of the moment. It aims at this share of the promise.
  Estimated truth(const Complex& shift, double share) const {
    Numbers errors = allowed(found_);
    for (size_t j = 0; j < errors.size(); ++j)
      errors[j] *= j == 1 || j == 2 ? share * abs(found_[0]) : share;
    if (has_centroid_) errors[0] /= std::max(Long(1), abs(LongComplex(found_[1], found_[2])));
    Disc moved = disc_;
    moved.centre += shift;
    Estimated truth = lens_.outputs(moved, variations_, errors);
    for (size_t j = 1; j < std::min(first, errors.size()); ++j) {
      truth.values[j] /= truth.values[0];
      truth.errors[j] =
          (truth.errors[j] + abs(truth.values[j]) * truth.errors[0]) / abs(truth.values[0]);
    }
    return truth;
  }

  Numbers allowed(const Numbers& values) const {
    const Long light = abs(values[0]);
    Numbers errors(values.size(), has_centroid_ ? tolerance_ : infinity);
    errors[0] = tolerance_ * light;
    if (variations_.empty()) return errors;
    const Long change =
        disc_.rho * (abs(LongComplex(values[first], values[first + 1])) + abs(values[first + 2]));
    for (size_t j = first; j < values.size(); ++j)
      errors[j] = j < first + 3        ? fine_ * (10 * change + 0.2 * light) / disc_.rho
                  : is_of_lens(j)      ? fine_ * (20 * length(values, j) +
                                             0.2 * light / columns_.of_lens[j - first - 3].size)
                  : disc_.is_uniform() ? 400 * tolerance_ * light
                                       : fine_ * (2 * change + 0.2 * light);
    const auto output_of = [&](size_t column) {
      for (size_t k = 0; k < columns_.of_lens.size(); ++k)
        if (columns_.of_lens[k].column == column) return first + 3 + k;
      return first + column;
    };
    for (const Columns::OfLens& one : columns_.of_lens)
      for (const auto& [column, multiple] : one.inherited)
        errors[output_of(one.column)] += multiple * errors[output_of(column)];
    return errors;
  }

 private:
  Long length(const Numbers& values, size_t j) const {
    const Columns::OfLens& own = columns_.of_lens[j - first - 3];
    return own.partner == own.column
               ? abs(values[j])
               : abs(LongComplex(values[j], values[j + own.partner - own.column]));
  }

  TrueLens& lens_;
  const Disc& disc_;
  const Columns& columns_;
  double tolerance_, fine_;
  bool has_centroid_ = false;
  std::vector<Variation> variations_;
  Numbers found_;
};

}  // namespace

Columns binary_columns(double s, double q, double rho) {
  Columns columns{4, 5, {}};
  if (s == 0 || q == 0) return columns;
  const double first_mass = 1 / (1 + q), by_q = first_mass * first_mass;
  const Variation of_s{0, 0, {}, {{-q * first_mass, 0}, {first_mass, 0}}},
      of_q{0, 0, {}, {{-s * by_q, -by_q}, {-s * by_q, by_q}}};
  columns.of_lens.push_back({2, of_s, 1, 2});
  columns.of_lens.push_back(
      {3, of_q, std::max(std::min(q, 1.0) * first_mass, std::min(rho, 1.0)) / by_q, 3});
  return columns;
}

Columns general_columns(const PointMasses& masses, const Field& field, double rho) {
  Columns columns{CMPLX_BY_RHO, CMPLX_BY_A1, {}};
  const double focus = 1 - field.convergence;
  double heaviest = 0, farthest = 0;
  for (const PointMass& one : masses) {
    heaviest = std::max(heaviest, one.mass);
    farthest = std::max(farthest, std::abs(one.place));
  }
  const double unit = std::sqrt(heaviest / focus);
  const Variation of_convergence{0, 0, {1, 0}}, of_shear[] = {{0, 0, {0, 1}}, {0, 0, {0, {0, 1}}}};
  Columns::OfLens convergence{CMPLX_BY_CONVERGENCE, of_convergence, 0.1 * focus,
                              CMPLX_BY_CONVERGENCE};
  const auto add = [&](const Columns::OfLens& one, double value) {
    columns.of_lens.push_back(one);
    convergence.inherited.emplace_back(one.column, std::abs(value) / focus);
  };
  add({CMPLX_BY_SHEAR_RE,
       of_shear[0],
       std::min(rho / unit, focus),
       CMPLX_BY_SHEAR_IM,
       {{0, farthest}}},
      field.shear.real());
  add({CMPLX_BY_SHEAR_IM,
       of_shear[1],
       std::min(rho / unit, focus),
       CMPLX_BY_SHEAR_RE,
       {{0, farthest}}},
      field.shear.imag());
  for (size_t k = 0; k < masses.size(); ++k) {
    const auto variation = [&](const PointMass& change) {
      Variation by{0, 0, {}, PointMasses(masses.size())};
      by.masses[k] = change;
      return by;
    };
    const size_t x = CMPLX_BY_LENSES + 3 * k;
    add({x, variation({1, 0}), unit, x + 1}, masses[k].place.real());
    add({x + 1, variation({{0, 1}, 0}), unit, x}, masses[k].place.imag());
    add({x + 2, variation({0, 1}),
         std::max(masses[k].mass, heaviest * std::min(rho / (focus * unit), 1.0)), x + 2},
        masses[k].mass);
  }
  columns.of_lens.push_back(convergence);
  return columns;
}

Verdict judge_model(TrueLens& lens, const Disc& disc, const Model& found, const Columns& columns,
                    double tolerance, double shift, double scale) {
  const Trial trial(lens, disc, found, columns, tolerance, scale);
  for (const Long value : trial.found())
    if (!(static_cast<double>(abs(value)) < infinity))
      return {"an output that is not finite", infinity};
  Estimated truth =
      trial.truth(0, std::min(0.05, (found.gradient.empty() ? 3e-4 : 1e-3) / tolerance));
  Numbers allowed = trial.allowed(truth.values);
  size_t worst = 0;
  // The reference's own error is forgiven. It is small unless the rim touches a caustic.
  const auto ratio = [&](size_t j) {
    const auto own = static_cast<double>(
        (abs(trial.found()[j] - truth.values[j]) - (j == 0 ? Long(0) : truth.errors[j])) /
        allowed[j]);
    // NOLINTNEXTLINE(bugprone-narrowing-conversions): it takes infinity to be out of range.
    return std::isnan(own) ? infinity : own;
  };
  const auto worst_ratio = [&] {
    for (size_t j = 0; j < allowed.size(); ++j) worst = ratio(j) > ratio(worst) ? j : worst;
    return ratio(worst);
  };
  // A result that is not well inside its promise gets a much closer look.
  const double share = std::max(1e-3, 2e-12 / tolerance);
  if (worst_ratio() > 0.6) {
    allowed = trial.allowed((truth = trial.truth(0, share)).values);
    // A derivative that is slow to converge must not take the magnification's share of the work.
    truth.values[0] = lens.magnification(disc, share * tolerance);
  }
  // A derivative by the lens is measured against its greatest value within one radius.
  for (int k = 0; k < 16 && worst_ratio() > 1 && trial.is_of_lens(worst); ++k) {
    const Numbers nearby =
        trial.allowed(trial.truth(std::polar(disc.rho * (k % 4 + 1) / 4, 2.4 * k), 1).values);
    for (size_t j = 0; j < allowed.size(); ++j)
      if (trial.is_of_lens(j)) allowed[j] = std::max(allowed[j], nearby[j]);
  }
  // Where the rim touches a caustic, a derivative jumps on one side only.
  const Numbers unmoved = allowed;
  for (int k = 0; k < 4 && worst_ratio() > 1; ++k) {
    const Numbers moved = trial.truth(std::polar(shift, k * M_PI / 2), share).values;
    for (size_t j = 0; j < allowed.size(); ++j)
      allowed[j] = std::max(allowed[j], unmoved[j] + abs(moved[j] - truth.values[j]));
  }
  if (worst_ratio() <= 1) return {"", ratio(worst)};
  std::ostringstream text;
  text << "output " << worst << " is " << static_cast<double>(trial.found()[worst]) << " for "
       << static_cast<double>(truth.values[worst]) << ", " << ratio(worst)
       << " times its allowance";
  return {text.str(), ratio(worst)};
}

}  // namespace support
