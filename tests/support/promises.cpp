#include "support/promises.hpp"

#include <cmplx_roots_sg.h>

#include <sstream>

namespace support {
namespace {

constexpr size_t first = TrueLens::first_variation;

// One disc's outputs, in TrueLens's order. The variations are x, y, rho and those of the lens.
class Trial {
 public:
  Trial(const Disc& disc, const Model& found, const Columns& columns, double tolerance,
        double scale)
      : disc_(disc),
        columns_(columns),
        tolerance_(tolerance),
        fine_(std::max({tolerance, 2e-8, 1e-14 * scale / disc.rho})),
        has_centroid_(found.centroid.has_value()),
        found_(numbers(found)) {
    if (found.gradient.empty()) return;
    variations_ = {{1}, {{0, 1}}, {0, 1}};
    for (const Columns::OfLens& one : columns.of_lens) variations_.push_back(one.variation);
  }

  Numbers numbers(const Model& model) const {
    Numbers all{model.magnification};
    if (!model.centroid && model.gradient.empty()) return all;
    const Complex offset = model.centroid.value_or(disc_.centre) - disc_.centre;
    all.insert(all.end(), {offset.real(), offset.imag()});
    if (model.gradient.empty()) return all;
    all.insert(all.end(), {model.gradient[0], model.gradient[1], model.gradient[columns_.rho]});
    for (const Columns::OfLens& one : columns_.of_lens)
      all.emplace_back(model.gradient[one.column]);
    for (size_t k = 0; k < disc_.coefficient_count(); ++k)
      all.emplace_back(model.gradient[columns_.coefficients + k]);
    return all;
  }

  const Numbers& found() const { return found_; }
  double rho() const { return disc_.rho; }

  Kind kind(size_t j) const {
    if (j < first) return j == 0 ? of_magnification : of_centroid;
    return j < first + 3 ? by_disc : j < first + variations_.size() ? by_lens : by_darkening;
  }

  // With the centroid's offset in the place of the moment. It aims at this share of the promise.
  Estimated truth(TrueLens& lens, const Complex& shift, double share) const {
    Numbers errors = allowed(found_);
    for (size_t j = 0; j < errors.size(); ++j)
      errors[j] *= j == 1 || j == 2 ? share * abs(found_[0]) : share;
    if (has_centroid_) errors[0] /= std::max(Long(1), abs(LongComplex(found_[1], found_[2])));
    Disc moved = disc_;
    moved.centre += shift;
    Estimated truth = lens.outputs(moved, variations_, errors);
    for (size_t j = 1; j < std::min(first, errors.size()); ++j) {
      truth.values[j] /= truth.values[0];
      truth.errors[j] =
          (truth.errors[j] + abs(truth.values[j]) * truth.errors[0]) / abs(truth.values[0]);
    }
    return truth;
  }

  Numbers allowed(const Numbers& values) const {
    const Long light = abs(values[0]);
    Numbers errors(values.size(), Long(infinity));
    // The promised shift carries the centroid with it, which its offset from the centre hides.
    if (has_centroid_)
      errors.assign(values.size(),
                    tolerance_ * columns_.einstein_radius + 0x1p-47 * std::abs(disc_.centre));
    errors[0] = tolerance_ * light;
    if (variations_.empty()) return errors;
    const Long change =
        disc_.rho * (abs(LongComplex(values[first], values[first + 1])) + abs(values[first + 2]));
    for (size_t j = first; j < values.size(); ++j)
      errors[j] = kind(j) == by_disc ? fine_ * (10 * change + 0.2 * light) / disc_.rho
                  : kind(j) == by_lens
                      ? fine_ * (20 * length(values, j) +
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

  const Disc& disc_;
  const Columns& columns_;
  double tolerance_, fine_;
  bool has_centroid_;
  Numbers found_;
  std::vector<Variation> variations_;
};

// A trial's errors from some truth, over their allowances.
class Errors {
 public:
  Errors(const Trial& trial, Estimated truth)
      : trial_(&trial), truth_(std::move(truth)), allowed_(trial.allowed(truth_.values)) {}

  // The reference's own error is forgiven. It is small unless the rim touches a caustic.
  double ratio(size_t j) const {
    const auto own = static_cast<double>(
        (abs(trial_->found()[j] - truth_.values[j]) - (j == 0 ? Long(0) : truth_.errors[j])) /
        allowed_[j]);
    // NOLINTNEXTLINE(bugprone-narrowing-conversions): it takes infinity to be out of range.
    return std::isnan(own) ? infinity : own;
  }

  Ratios ratios() const {
    Ratios all{};
    for (size_t j = 0; j < allowed_.size(); ++j)
      all[trial_->kind(j)] = std::max(all[trial_->kind(j)], ratio(j));
    return all;
  }

  size_t worst() const {
    size_t worst = 0;
    for (size_t j = 0; j < allowed_.size(); ++j) worst = ratio(j) > ratio(worst) ? j : worst;
    return worst;
  }

  Long truth(size_t j) const { return truth_.values[j]; }
  void set_magnification(double value) { truth_.values[0] = value; }

  // A derivative by the lens is measured against its greatest value within one radius.
  // truth_at(shift) gives the truth for a moved source.
  template <class TruthAt>
  void allow_for_nearby(TruthAt truth_at, double bar) {
    for (int k = 0; k < 16 && ratios()[by_lens] > bar; ++k) {
      const Numbers nearby =
          trial_->allowed(truth_at(std::polar(trial_->rho() * (k % 4 + 1) / 4, 2.4 * k)));
      for (size_t j = 0; j < allowed_.size(); ++j)
        if (trial_->kind(j) == by_lens) allowed_[j] = std::max(allowed_[j], nearby[j]);
    }
  }

  // Where the rim touches a caustic, a derivative jumps on one side only.
  template <class TruthAt>
  void allow_for_shift(TruthAt truth_at, double shift, double bar) {
    const Numbers unmoved = allowed_;
    if (ratio(worst()) <= bar) return;
    for (int k = 0; k < 4; ++k) {
      const Numbers moved = truth_at(std::polar(shift, k * M_PI / 2));
      for (size_t j = 0; j < allowed_.size(); ++j)
        allowed_[j] = std::max(allowed_[j], unmoved[j] + abs(moved[j] - truth_.values[j]));
    }
  }

 private:
  const Trial* trial_;
  Estimated truth_;
  Numbers allowed_;
};

}  // namespace

const std::array<const char*, kind_count> kind_names{
    "magnification", "centroid", "derivative by the disc", "derivative by the darkening",
    "derivative by the lens"};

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
  double heaviest = 0, farthest = 0, total = 0;
  for (const PointMass& one : masses) {
    total += one.mass;
    heaviest = std::max(heaviest, one.mass);
    farthest = std::max(farthest, std::abs(one.place));
  }
  const double unit = std::sqrt(heaviest / focus);
  columns.einstein_radius = std::sqrt(std::max(total / focus, 1.0));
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
  const Trial trial(disc, found, columns, tolerance, scale);
  for (const Long value : trial.found())
    if (!(static_cast<double>(abs(value)) < infinity))
      return {"an output that is not finite", {infinity}};
  const double rough = std::min(0.05, (found.gradient.empty() ? 3e-4 : 1e-3) / tolerance),
               close = std::max(1e-3, 2e-12 / tolerance);
  Errors errors(trial, trial.truth(lens, 0, rough));
  // A result that is not well inside its promise gets a much closer look.
  if (errors.ratio(errors.worst()) > 0.6) {
    errors = {trial, trial.truth(lens, 0, close)};
    // A derivative that is slow to converge must not take the magnification's share of the work.
    errors.set_magnification(lens.magnification(disc, close * tolerance));
  }
  errors.allow_for_nearby([&](const Complex& by) { return trial.truth(lens, by, 1).values; }, 1);
  errors.allow_for_shift([&](const Complex& by) { return trial.truth(lens, by, close).values; },
                         shift, 1);
  const size_t worst = errors.worst();
  if (errors.ratio(worst) <= 1) return {"", errors.ratios()};
  std::ostringstream text;
  text << "a " << kind_names[trial.kind(worst)] << " (output " << worst << ") is "
       << static_cast<double>(trial.found()[worst]) << " for "
       << static_cast<double>(errors.truth(worst)) << ", " << errors.ratio(worst)
       << " times its allowance";
  return {text.str(), errors.ratios()};
}

Ratios compare_model(const Witness& witness, double share, double bar, const Disc& disc,
                     const Model& found, const Columns& columns, double tolerance, double shift,
                     double scale) {
  const Trial trial(disc, found, columns, tolerance, scale);
  const auto fine = [&](const Complex& by) { return trial.numbers(witness(by, share)); };
  // An allowance needs only its first digits.
  const auto rough = [&](const Complex& by) {
    return trial.numbers(witness(by, std::max(1.0, 0.01 / tolerance)));
  };
  Errors errors(trial, {fine(0), Numbers(trial.found().size())});
  errors.allow_for_nearby(rough, bar);
  // The witness has a shift of its own, which can outweigh a tiny disc's tolerance. If the shift
  // counted only above the promise, a climb would stop just under it, on mere rounding.
  errors.allow_for_shift(fine, shift, shift > 1e-3 * tolerance * disc.rho ? 0.1 : 0.5);
  return errors.ratios();
}

}  // namespace support
