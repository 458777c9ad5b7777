// The promises of docs/lensing.md for one disc, checked against TrueLens or a finer run.
#pragma once
#include <functional>
#include <optional>
#include <string>

#include "support/true_lens.hpp"

namespace support {

// What a call gave for one source.
struct Model {
  double magnification;
  std::optional<Complex> centroid{};
  std::vector<double> gradient{};  // Empty, or a row of the call.
};

// How a call's gradient is made up.
struct Columns {
  struct OfLens {
    size_t column;
    Variation variation;
    double size;     // The l of its promise.
    size_t partner;  // Its own column, or the other part of the same vector.
    // It may also have these multiples of the errors of other columns, which come before it here.
    std::vector<std::pair<size_t, double>> inherited{};
  };
  size_t rho, coefficients;  // The first two are always x and y.
  std::vector<OfLens> of_lens;
  double einstein_radius = 1;  // The unit of the centroid's promise.
};

Columns binary_columns(double s, double q, double rho);
Columns general_columns(const PointMasses& masses, const Field& field, double rho);

// The kinds of output, each with a promise of its own.
enum Kind : size_t { of_magnification, of_centroid, by_disc, by_darkening, by_lens, kind_count };
extern const std::array<const char*, kind_count> kind_names;

// For each kind, the greatest error over what is allowed.
using Ratios = std::array<double, kind_count>;

struct Verdict {
  std::string fault;  // Empty if there is none.
  Ratios ratios;
};

// The source may move by `shift`. `scale` is the greatest of 1 and the scene's lengths.
Verdict judge_model(TrueLens& lens, const Disc& disc, const Model& found, const Columns& columns,
                    double tolerance, double shift, double scale);

// Gives the same outputs as `found` has, with the source moved, and to this share of the tolerance.
using Witness = std::function<Model(const Complex& shift, double share)>;

// The same judgement, with a witness to this share in the place of the truth. The allowance for a
// derivative by the lens is slow to find, so a ratio of that kind may be too high if under `bar`.
Ratios compare_model(const Witness& witness, double share, double bar, const Disc& disc,
                     const Model& found, const Columns& columns, double tolerance, double shift,
                     double scale);

}  // namespace support
