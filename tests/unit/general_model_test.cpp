// cmplx_multilens_model: any star behind any lens.
#include "support/disc_families.hpp"
#include "support/multilens_calls.hpp"
#include "support/promises.hpp"
#include "unit/common.hpp"

namespace support {
namespace {

namespace sg = cmplx_roots_sg;

constexpr sg::ModelOutputs nothing_more{false, false};

// A whole model, with its parameters in the order of the gradient's columns.
struct Parameters {
  int law;
  std::vector<double> values;

  Parameters(const Disc& disc, const PointMasses& masses, const Field& field)
      : law(disc.law), values{disc.centre.real(), disc.centre.imag(), disc.rho} {
    values.insert(values.end(), disc.coefficients.begin(), disc.coefficients.end());
    values.insert(values.end(), {field.convergence, field.shear.real(), field.shear.imag()});
    for (const PointMass& one : masses)
      values.insert(values.end(), {one.place.real(), one.place.imag(), one.mass});
  }

  sg::MultilensModel model(double tolerance, sg::ModelOutputs wanted = {}) const {
    const auto& p = values;
    sg::Lenses lenses{
        {}, {}, p[CMPLX_BY_CONVERGENCE], {p[CMPLX_BY_SHEAR_RE], p[CMPLX_BY_SHEAR_IM]}};
    for (size_t k = CMPLX_BY_LENSES; k < p.size(); k += 3) {
      lenses.positions.emplace_back(p[k], p[k + 1]);
      lenses.masses.push_back(p[k + 2]);
    }
    return sg::multilens_model({{p[0], p[1]}}, lenses, {p[2], law, {p[3], p[4], p[5], p[6]}},
                               tolerance, 1, wanted);
  }

  double light_with(size_t column, double change, double tolerance = 1e-10) const {
    Parameters moved = *this;
    moved.values[column] += change;
    return moved.model(tolerance, nothing_more).magnifications[0];
  }
};

TEST(GeneralModel, PassesTheCaseFile) {
  SLOW_TEST();
  for (const ModelCase& c : model_cases()) {
    for (const double tolerance : {1e-2, 1e-3, 1e-4, 1e-5, 1e-6}) {
      SCOPED_TRACE(c.name + describe(Poly{tolerance}));
      const Parameters p(c.disc, c.masses, c.field);
      const auto plain = p.model(tolerance, nothing_more),
                 with_centroid = p.model(tolerance, {false, true});
      // The file has ten digits.
      const double allowed = c.disc.rho > 0 ? tolerance : 1e-9;
      EXPECT_EQ(plain.status, CMPLX_OK);
      EXPECT_EQ(with_centroid.status, CMPLX_OK);
      EXPECT_NEAR(plain.magnifications[0] / c.magnification, 1, allowed);
      EXPECT_LT(std::abs(with_centroid.centroids[0] - c.centroid),
                allowed + 1e-9 * std::abs(c.centroid));
      if (tolerance < 1e-3) continue;
      const auto track =
          sg::multilens_model(track_through(c.disc.centre, c.disc.rho),
                              lenses_of(c.masses, c.field), star_of(c.disc), tolerance);
      EXPECT_NEAR(track.magnifications[track_middle] / c.magnification, 1, allowed);
    }
  }
}

TEST(GeneralModel, TheSoaksReferenceAgreesWithTheCaseFile) {
  SLOW_TEST();
  const std::vector<ModelCase> cases = model_cases();
  for (size_t i = 0; i < cases.size(); i += 7) {
    const ModelCase& c = cases[i];
    TrueLens lens(c.masses, c.field);
    if (c.disc.rho == 0)
      EXPECT_NEAR(lens.point(c.disc.centre).magnification / c.magnification, 1, 1e-9) << c.name;
    else
      EXPECT_EQ(judge_model(lens, c.disc, {c.magnification, c.centroid}, {}, 1e-4, 0, 1).fault, "")
          << c.name;
  }
}

// Where two steps disagree, the rim is about to touch a caustic, and there is nothing to compare.
TEST(GeneralModel, DerivativesAreThoseOfCentralDifferences) {
  SLOW_TEST();
  const std::vector<ModelCase> cases = model_cases();
  size_t compared = 0, tried = 0;
  for (size_t i = 0; i < cases.size(); i += 7) {
    const ModelCase& c = cases[i];
    const Parameters p(c.disc, c.masses, c.field);
    const auto found = p.model(1e-5);
    const double length = c.disc.rho > 0 ? std::min(c.disc.rho, 0.1) : 1e-5;
    for (size_t k = 0; k < found.columns; ++k, ++tried) {
      const bool is_coefficient = k >= CMPLX_BY_A1 && k <= CMPLX_BY_A4,
                 is_mass = k >= CMPLX_BY_LENSES && k % 3 == 0;
      if (is_coefficient ? k - CMPLX_BY_A1 >= c.disc.coefficient_count()
                         : k == CMPLX_BY_RHO && c.disc.rho == 0) {
        EXPECT_EQ(found.gradients[k], 0) << c.name << " " << k;
        ++compared;
        continue;
      }
      const double scale = is_coefficient ? 1 : is_mass ? length * std::sqrt(p.values[k]) : length;
      const auto difference = [&](double step) {
        return (p.light_with(k, step * scale, 1e-8) - p.light_with(k, -step * scale, 1e-8)) /
               (2 * step * scale);
      };
      const double fine = difference(2e-4),
                   allowed = 5e-4 * (c.magnification / scale + std::abs(fine));
      if (std::abs(found.gradients[k] - fine) < allowed ||
          std::abs(found.gradients[k] - difference(2e-5)) < allowed) {
        ++compared;
      } else {
        EXPECT_GT(std::abs(difference(8e-4) - fine), allowed) << c.name << " " << k;
      }
    }
  }
  EXPECT_GT(100 * compared, 97 * tried);
}

TEST(GeneralModel, ItIsSmoothThroughZeroShear) {
  SLOW_TEST();
  for (const PointMasses& masses : {PointMasses{{0.1, 1}},
                                    {{0, 1}, {{1.1, 0.2}, 0.01}},
                                    {{0, 1}, {1.1, 0.01}, {{0, 1}, 1e-3}}}) {
    for (const double rho : {0.0, 0.03}) {
      const Disc disc{masses[0].place + Complex(0.02, 0.01), rho, 0, CMPLX_LAW_LINEAR, {0.5}};
      const auto plain = Parameters(disc, masses, {}).model(1e-7);
      for (const double size : {1e-300, 1e-17, 2e-16, 1e-13, 1e-11, 1e-9}) {
        const auto found = Parameters(disc, masses, {0, {size, -size}}).model(1e-7);
        const double change =
            size * (plain.gradients[CMPLX_BY_SHEAR_RE] - plain.gradients[CMPLX_BY_SHEAR_IM]);
        // The rings that cross a caustic of this size cannot vouch for derivatives to 1e-7.
        const double vouched = size == 1e-9 ? 1e-6 : 1e-7;
        EXPECT_EQ(Parameters(disc, masses, {0, {size, -size}}).model(vouched).status, CMPLX_OK)
            << size;
        EXPECT_NEAR(found.magnifications[0] / (plain.magnifications[0] + change), 1,
                    rho > 0 ? 2e-7 : 1e-9)
            << size;
        for (size_t k = 0; k < found.columns; ++k)
          EXPECT_NEAR(found.gradients[k], plain.gradients[k],
                      1e-4 * (std::abs(plain.gradients[k]) + plain.magnifications[0]))
              << size << " " << k;
      }
    }
  }
}

// The second source covers the caustic that the new mass brings.
TEST(GeneralModel, AZeroMassHasTheDerivativeFromAbove) {
  SLOW_IF_EMULATED();
  for (const PointMasses& others : {PointMasses{{0, 1}}, {{0, 1}, {{0, -2}, 0.01}}}) {
    PointMasses masses = others;
    masses.insert(masses.begin(), {1.5, 0});
    for (const Disc& disc : {Disc{{0.5, 0.2}, 0, 0, 0}, Disc{{0.85, 0.02}, 0.1, 0, 0},
                             Disc{{0.85, 0.02}, 0.1, 0, 1, {0.6}}, Disc{{0.3, 0.4}, 0.01, 0, 0}}) {
      const Parameters p(disc, masses, {});
      const auto found = p.model(1e-5), without = Parameters(disc, others, {}).model(1e-5);
      const size_t mass = CMPLX_BY_LENSES + 2;
      const double difference = (p.light_with(mass, 1e-6) - p.light_with(mass, 0)) / 1e-6;
      EXPECT_EQ(found.status, CMPLX_OK);
      EXPECT_TRUE(found.gradients[mass - 2] == 0 && found.gradients[mass - 1] == 0);
      EXPECT_NEAR(found.gradients[mass], difference, 2e-3 * (1 + std::abs(difference)));
      for (size_t k = 0; k < without.columns; ++k)
        EXPECT_NEAR(found.gradients[k < CMPLX_BY_LENSES ? k : k + 3], without.gradients[k],
                    1e-3 * (1 + std::abs(without.gradients[k])))
            << k;
    }
  }
}

TEST(GeneralModel, MassesAtOnePlaceShareItsDerivatives) {
  const Disc disc{{0.1, 0.05}, 0.02, 0, 0};
  const auto whole = Parameters(disc, {{0, 1}, {1.2, 0.04}}, {}).model(1e-6),
             split = Parameters(disc, {{1.2, 0.01}, {0, 1}, {1.2, 0.03}, {1.2, 0}}, {}).model(1e-6);
  const auto of = [](const sg::MultilensModel& model, size_t lens, size_t part) {
    return model.gradients[CMPLX_BY_LENSES + 3 * lens + part];
  };
  for (const auto& [lens, share] : {std::pair{0U, 0.25}, {2U, 0.75}, {3U, 0.0}}) {
    EXPECT_NEAR(of(split, lens, 0), share * of(whole, 1, 0), 1e-9);
    EXPECT_NEAR(of(split, lens, 2), of(whole, 1, 2), 1e-9);
  }
  EXPECT_NEAR(split.gradients[CMPLX_BY_CONVERGENCE], whole.gradients[CMPLX_BY_CONVERGENCE], 1e-9);
}

// The second mass passes through the first, and one row is not finite.
TEST(GeneralModel, EachSourceHasItsOwnPositions) {
  const std::vector all_masses{1.0, 0.05, 0.01};
  for (size_t n = 1; n <= 3; ++n) {
    for (const auto& [rho, shear] : {std::pair{0.0, 0.0}, {3e-3, 0.0}, {0.0, 0.05}, {3e-3, 0.05}}) {
      sg::Lenses lenses{{}, {all_masses.data(), all_masses.data() + n}, 0.1, shear};
      Roots sources;
      for (int i = 0; i < 60; ++i) {
        sources.push_back(Complex(-0.1, -0.03) + Complex(5e-3, 1e-3) * (1.0 * i));
        const Complex star(1e-4 * i, 0);
        const Roots row{i == 41 ? not_a_number : star,
                        i == 17 ? star : std::polar(1.1 + 1e-3 * i, 4e-3 * i),
                        {0.2, 0.9 - 2e-3 * i}};
        lenses.positions.insert(lenses.positions.end(), row.data(), row.data() + n);
      }
      const sg::Star star{rho};
      const auto found = sg::multilens_model(sources, lenses, star, 1e-5);
      EXPECT_EQ(found.status, CMPLX_ERROR_ARGUMENT);
      for (size_t i = 0; i < sources.size(); ++i) {
        SCOPED_TRACE(
            describe(Poly{1.0 * static_cast<double>(n), rho, shear, static_cast<double>(i)}));
        sg::Lenses own = lenses;
        own.positions = row(lenses.positions, i, static_cast<int>(n));
        const auto alone = sg::multilens_model({sources[i]}, own, star, 1e-5);
        EXPECT_EQ(found.statuses[i], i == 41 ? CMPLX_ERROR_ARGUMENT : CMPLX_OK);
        if (i == 41) {
          EXPECT_TRUE(std::isnan(found.magnifications[i]) && is_nan(found.centroids[i]) &&
                      std::isnan(found.derivative(i, found.columns - 1)));
          continue;
        }
        const double light = alone.magnifications[0];
        EXPECT_NEAR(found.magnifications[i] / light, 1, rho > 0 ? 2e-5 : 1e-9);
        EXPECT_LT(std::abs(found.centroids[i] - alone.centroids[0]), 3e-5);
        for (size_t k = 0; k < found.columns; ++k)
          EXPECT_NEAR(found.derivative(i, k), alone.gradients[k],
                      1e-3 * (std::abs(alone.gradients[k]) + 30 * light))
              << k;
      }
    }
  }
}

TEST(GeneralModel, TheOlderCallsAreTheLinearLaw) {
  const Binary binary{1.4, 0.1};
  const Roots sources = track_through({-0.08768, 0.019172}, 1e-3);
  const double a1 = 0.6, gamma = 2 * a1 / (3 - a1);
  const auto found = sg::multilens_model(sources, lenses_of(binary.masses()),
                                         {1e-3, CMPLX_LAW_LINEAR, {a1}}, 1e-6);
  const auto older =
      sg::lens_model(sources, std::vector(sources.size(), binary.s), binary.q, 1e-3, gamma, 1e-6);
  for (size_t i = 0; i < sources.size(); ++i) {
    EXPECT_NEAR(found.magnifications[i] / older.magnifications[i], 1, 2e-6);
    EXPECT_NEAR(found.derivative(i, CMPLX_BY_A1), older.gradients[i][5] * 6 / ((3 - a1) * (3 - a1)),
                1e-4);
  }
}

TEST(GeneralModel, TenLensesFillEveryColumnAndThreadsChangeNoBit) {
  Random random(5);
  sg::Lenses lenses{{}, {}, 0.1, {0.05, 0.02}};
  for (int k = 0; k < CMPLX_MAX_LENSES; ++k) {
    lenses.positions.push_back(random.in_square(2));
    lenses.masses.push_back(0.1);
  }
  const auto one =
      sg::multilens_model({0.3}, lenses, {0.02, CMPLX_LAW_CLARET, {0.6, -0.3, 0.6, -0.4}}, 1e-2);
  EXPECT_EQ(one.status, CMPLX_OK);
  ASSERT_EQ(one.gradients.size(), 40U);
  for (const double derivative : one.gradients)
    EXPECT_TRUE(std::isfinite(derivative) && derivative != 0);

  Roots sources;
  lenses = {{}, {1, 0.01}, 0.1, {0.05, 0.02}};
  for (int i = 0; i < 900; ++i) {
    sources.emplace_back(2e-3 * i - 1, 0.02);
    append(lenses.positions, {0, std::polar(1.2, 1e-4 * i)});
  }
  const auto run = [&](int threads) {
    return sg::multilens_model(sources, lenses, {2e-3}, 1e-3, threads);
  };
  EXPECT_TRUE(same_bits(run(1).gradients, run(3).gradients));
}

TEST(GeneralModel, ABrightnessThatIsNegativeAtTheLimbIsStillAModel) {
  const PointMasses masses{{0, 1}, {1.1, 0.01}};
  TrueLens lens(masses);
  for (const double a1 : {-5.0, 1.5, 2.9}) {
    const Disc disc{{0.03, 0.01}, 0.02, 0, CMPLX_LAW_LINEAR, {a1}};
    const auto found = Parameters(disc, masses, {}).model(1e-4, nothing_more);
    EXPECT_EQ(found.status, CMPLX_OK);
    EXPECT_NEAR(found.magnifications[0] / lens.magnification(disc, 1e-6), 1, 1e-4);
  }
}

TEST(GeneralModel, BadInputGetsItsStatusAndNaN) {
  const Parameters good({0.3, 0.01, 0, CMPLX_LAW_CLARET, {0.1, 0.1, 0.1, 0.1}}, {{0, 1}, {1, 0.1}},
                        {0.5, 0});
  const auto expect_refused = [](const Parameters& p, double tolerance = 1e-3) {
    const auto found = p.model(tolerance);
    EXPECT_EQ(found.status, CMPLX_ERROR_ARGUMENT)
        << describe(Poly(p.values.begin(), p.values.end()));
    EXPECT_EQ(found.statuses[0], CMPLX_ERROR_ARGUMENT);
    EXPECT_TRUE(std::isnan(found.magnifications[0]) && is_nan(found.centroids[0]));
    for (const double derivative : found.gradients) EXPECT_TRUE(std::isnan(derivative));
  };
  const auto with = [&](size_t column, double value, int law = CMPLX_LAW_CLARET) {
    Parameters p = good;
    p.values[column] = value;
    p.law = law;
    return p;
  };
  for (size_t k = CMPLX_BY_RHO; k < good.values.size(); ++k)
    for (const double bad : {double{NAN}, infinity, -infinity}) expect_refused(with(k, bad));
  for (const int law : {-1, law_count(), 1 << 30}) expect_refused(with(0, 0, law));
  for (const double shear : {0.5, -0.4996, 0.5004}) expect_refused(with(CMPLX_BY_SHEAR_IM, shear));
  for (const double a1 : {3.0, 4.0}) expect_refused(with(CMPLX_BY_A1, a1, CMPLX_LAW_LINEAR));
  for (const double convergence : {1.0, 2.0})
    expect_refused(with(CMPLX_BY_CONVERGENCE, convergence));
  expect_refused(with(CMPLX_BY_RHO, -1e-3));
  expect_refused(with(CMPLX_BY_LENSES + 2, -1));
  expect_refused(good, 0);
  for (const Parameters& p :
       {good, with(CMPLX_BY_SHEAR_IM, 0.4994), with(CMPLX_BY_A3, NAN, CMPLX_LAW_QUADRATIC)})
    EXPECT_EQ(p.model(1e-3).status, CMPLX_OK);
  EXPECT_EQ(with(CMPLX_BY_X, NAN).model(1e-3).status, CMPLX_ERROR_NOT_FINITE);

  double light = 7, gradient = 7;
  const Complex source(0.3), position;
  const double mass = 1;
  cmplx_lenses_t lenses{&position, &mass, 1, 0, 0, {}};
  const cmplx_star_t star{};
  const auto call = [&](const cmplx_lenses_t* own_lenses, const cmplx_star_t* own_star,
                        double* gradients, size_t count = 1) {
    return cmplx_multilens_model(&light, gradients, nullptr, nullptr, &source, count, own_lenses,
                                 own_star, 1e-3, 1);
  };
  EXPECT_EQ(call(&lenses, &star, &gradient, SIZE_MAX / 64), CMPLX_ERROR_ARRAY_SIZE);
  EXPECT_EQ(call(&lenses, &star, &gradient, 0), CMPLX_OK);
  EXPECT_EQ(light, 7);
  EXPECT_EQ(call(&lenses, nullptr, nullptr), CMPLX_ERROR_NULL_POINTER);
  EXPECT_EQ(call(nullptr, &star, &gradient), CMPLX_ERROR_NULL_POINTER);
  for (const int count : {0, CMPLX_MAX_LENSES + 1}) {
    lenses.lens_count = count;
    EXPECT_EQ(call(&lenses, &star, &gradient), CMPLX_ERROR_ARGUMENT);
  }
  EXPECT_TRUE(std::isnan(light) && gradient == 7);
  EXPECT_EQ(sg::multilens_model({source}, {{0, 1, 2}, {1, 1}}).status, CMPLX_ERROR_ARRAY_SIZE);
}

}  // namespace
}  // namespace support
