// The promises of docs/lensing.md for one disc, checked against TrueLens.
#pragma once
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
};

Columns binary_columns(double s, double q, double rho);
Columns general_columns(const PointMasses& masses, const Field& field, double rho);

struct Verdict {
  std::string fault;  // Empty if there is none.
  double worst;       // The greatest error, over what is allowed.
};

// The source may move by `shift`. `scale` is the greatest of 1 and the scene's lengths.
Verdict judge_model(TrueLens& lens, const Disc& disc, const Model& found, const Columns& columns,
                    double tolerance, double shift, double scale);

}  // namespace support
