// Derivatives, centroids, and a separation for each source.
#include <cmplx_roots_sg.hpp>

#include "bench/drawn.hpp"
#include "support/direct_disc.hpp"
#include "support/disc_families.hpp"
#include "support/promises.hpp"
#include "unit/common.hpp"

namespace support {
namespace {

namespace sg = cmplx_roots_sg;

using Parameters = std::array<double, 6>;  // x, y, s, q, rho, gamma

sg::LensModel model_at(const Parameters& p, double tolerance, sg::ModelOutputs wanted = {}) {
  return sg::lens_model({{p[0], p[1]}}, {p[2]}, p[3], p[4], p[5], tolerance, 1, wanted);
}

// Each parameter's scale is the change that moves the source against the caustics by about
// `length`. Where two steps disagree, the rim is about to touch a caustic, and there is nothing to
// compare.
int compare_with_differences(const Parameters& p, double length, double tolerance, double allowed) {
  const auto found = model_at(p, tolerance);
  EXPECT_EQ(found.status, CMPLX_OK);
  const Parameters scales{length, length, length / 4, length * p[3], length, 1};
  int compared = 0;
  for (size_t k = 0; k < (p[4] > 0 ? 6U : 4U); ++k) {
    const auto difference = [&](double step) {
      Parameters low = p, high = p;
      low[k] = k == 5 ? 0 : p[k] - step * scales[k];
      high[k] = k == 5 ? 1 : p[k] + step * scales[k];
      return (model_at(high, 1e-9, {false, false}).magnifications[0] -
              model_at(low, 1e-9, {false, false}).magnifications[0]) /
             (high[k] - low[k]);
    };
    const double fine = difference(5e-4), unit = found.magnifications[0] / scales[k];
    if (std::abs(difference(2e-3) - fine) > allowed * unit) continue;
    EXPECT_NEAR(found.gradients[0][k], fine, allowed * unit)
        << k << describe(Poly(p.begin(), p.end()));
    ++compared;
  }
  return compared;
}

TEST(Model, DerivativesAreThoseOfCentralDifferencesOnNearAndFarFromCaustics) {
  SLOW_TEST();
  Random random(12);
  int compared = 0, draws = 0;
  for (const double away : {0.7, 1.5, 4.0, 100.0}) {
    for (int draw = 0; draw < 12; ++draw, ++draws) {
      const double s = random.log_between(0.5, 2), q = random.log_between(1e-3, 100),
                   rho = random.log_between(1e-3, 0.03);
      const Complex source = caustic_points(s, q, random.between(0, 6))[draw % 4 == 0 ? 0 : 3] +
                             random.of_size(away, away) * rho;
      const Parameters p{source.real(), source.imag(), s, q, rho, draw % 3 == 0 ? 0.6 : 0};
      compared += compare_with_differences(p, rho, 1e-6, 1e-4);
      compare_with_differences(p, rho, 1e-3, 0.03);
    }
  }
  EXPECT_GT(compared, 5.8 * draws);
}

std::string fault_of(const Parameters& p, const sg::LensModel& found, double tolerance) {
  TrueLens lens(p[2], p[3]);
  const auto& gradient = found.gradients[0];
  Model model{found.magnifications[0], {}, {gradient.begin(), gradient.end()}};
  if (!found.centroids.empty()) model.centroid = found.centroids[0];
  return judge_model(lens, {{p[0], p[1]}, p[4], p[5]}, model, binary_columns(p[2], p[3], p[4]),
                     tolerance, 64 * u, 1)
      .fault;
}

TEST(Model, ADerivativeBesideACuspKeepsItsPromiseAndTheJudgeSeesAMiss) {
  SLOW_TEST();
  const Parameters p{0.7587778299985707,  6.816923326128207e-05, 1.302651055797286,
                     0.09503812271553917, 5.223622682829493e-4,  1};
  const auto found = model_at(p, 1e-3);
  EXPECT_EQ(found.status, CMPLX_OK);
  EXPECT_NEAR(found.gradients[0][0], -13649, 136);
  EXPECT_EQ(fault_of(p, found, 1e-3), "");
  for (size_t k = 0; k < 6; ++k) {
    auto wrong = found;
    wrong.gradients[0][k] += 0.3 * found.magnifications[0] / (k == 5 ? 1 : p[4]);
    EXPECT_NE(fault_of(p, wrong, 1e-3), "") << k;
  }
}

// Soaks found these.
TEST(Model, AFeatureBesideACutDoesNotEscapeADerivativesEstimate) {
  SLOW_TEST();
  struct Case {
    const char* name;
    Parameters p;
    double tolerance;
  };
  const Case cases[] = {
      {"a cusp just inside the rim",
       {-0.012854432579257049, 0, 0.51433229863009533, 0.038176598735252448, 0.0023045667556580063},
       1.7185e-4},
      {"a cusp beside an arc that is not halved",
       {-548.87640292268395, -664.0463472926034, 1.4017168629999575, 1.6407437997016247e-08,
        862.36225851383142},
       1.6166e-4},
      {"a tiny caustic on the rim",
       {-1.4044379147764761, 2.0937607909691178, 1.4374907296046393, 3.8940457340193094e-06,
        2.5211670885379296},
       1.1932e-5},
      {"a fold just inside the rim",
       {-0.0048323558432071985, 0.035746779174389252, 2.3514859317003802, 237.56884289448018,
        0.03706404906314776},
       3.1234e-3},
      {"a mass that hides between rings",
       {-6.6718884009761341, -15.794166382034874, 0.99496142351676331, 1.7814256730019057e-09,
        63.641982435432688, 1},
       2.8085e-4},
      {"a sliver that the reference must see",
       {-0.088269042541044299, 0.0043784464301334569, 1.7974883940595774, 0.059544200999312964,
        0.0043772332169414573, 0.28394517125152896},
       4.4858e-4}};
  for (const Case& c : cases) {
    const auto found = model_at(c.p, c.tolerance, {true, false});
    EXPECT_EQ(found.status, CMPLX_OK) << c.name;
    EXPECT_EQ(fault_of(c.p, found, c.tolerance), "") << c.name;
  }
}

TEST(Model, ADerivativeThatRoundingBlursIsRightOrDeclined) {
  for (const Parameters& p :
       {Parameters{1.0845937890825311e-08, -1.1648717303599271e-07, 1.0051876807907125,
                   4.1259767432347754e-08, 1e-7},
        Parameters{0.0007301654697209201, 0, 1.8851785800114471, 0.001415561248261287, 1e-7}}) {
    for (const double tolerance : {1e-3, 2.85e-6, 1.8e-6}) {
      const auto found = model_at(p, tolerance);
      if (tolerance < 1e-3 && found.status == CMPLX_TOLERANCE_NOT_MET) continue;
      EXPECT_EQ(found.status, CMPLX_OK);
      EXPECT_EQ(fault_of(p, found, tolerance), "");
    }
  }
}

TEST(Model, NoDerivativeOnACrossingIsOffByTwoPercentOfItsGreatest) {
  SLOW_TEST();
  int declined = 0, index = 0;
  for (const yardstick::Curve& c : yardstick::crossings(2, 24, 5)) {
    const double gamma = 0.5 * (index++ % 3);
    const std::vector separations(c.sources.size(), c.s);
    const auto found = sg::lens_model(c.sources, separations, c.q, c.rho, gamma, 1e-3),
               fine = sg::lens_model(c.sources, separations, c.q, c.rho, gamma, 1e-5);
    for (size_t k = 1; k < (gamma > 0 ? 6U : 5U); ++k) {
      double greatest = 0, worst = 0;
      for (size_t i = 0; i < c.sources.size(); ++i) {
        const auto part = [&](const auto& g) { return Complex(g[k], k == 1 ? g[0] : 0); };
        greatest = std::max(greatest, std::abs(part(fine.gradients[i])));
        worst = std::max(worst, std::abs(part(found.gradients[i]) - part(fine.gradients[i])));
      }
      EXPECT_LT(worst, 0.02 * greatest) << index << " " << k;
    }
    for (const int status : found.statuses) declined += status == CMPLX_OK ? 0 : 1;
  }
  EXPECT_LT(declined, 24 * 200 / 1000);
}

TEST(Model, ARimThatMeetsALensSaysThatItHasNoDerivative) {
  const auto found = model_at({0.01, 0, 0, 1, 0.01, 0}, 1e-6);
  EXPECT_EQ(found.status, CMPLX_TOLERANCE_NOT_MET);
  EXPECT_NEAR(found.magnifications[0] / single_lens_disc(0.01, 0.01), 1, 1e-6);
}

TEST(Model, TheCentroidOfAHugeDiscKeepsItsTolerance) {
  SLOW_IF_EMULATED();
  Random random(16);
  for (int draw = 0; draw < 12; ++draw) {
    const double rho = 100, tolerance = random.log_between(1e-6, 1e-2), gamma = draw % 2;
    const Complex centre = random.of_size(0.9, 1.1) * rho;
    const auto found =
        model_at({centre.real(), centre.imag(), 1.2, 0.3, rho, gamma}, tolerance, {false, true});
    TrueLens lens(1.2, 0.3);
    EXPECT_EQ(found.status, CMPLX_OK);
    EXPECT_EQ(judge_model(lens, {centre, rho, gamma}, {found.magnifications[0], found.centroids[0]},
                          {}, tolerance, 0, 1)
                  .fault,
              "");
  }
}

TEST(Model, DerivativesOfPointsAreThoseOfCentralDifferences) {
  Random random(13);
  int compared = 0;
  constexpr int draws = 300;
  for (int draw = 0; draw < draws; ++draw) {
    const double s = random.log_between(0.3, 3), q = random.log_between(1e-4, 1e4),
                 away = random.log_between(1e-4, 1);
    const Complex source =
        caustic_points(s, q, random.between(0, 6))[random.index(4)] + random.of_size(away, away);
    const Parameters p{source.real(), source.imag(), s, q, 0, 0.5};
    compared += compare_with_differences(p, away / 10, 0.1, 1e-6);
    const auto gradient = model_at(p, 0.1).gradients[0];
    EXPECT_TRUE(gradient[4] == 0 && gradient[5] == 0);
  }
  EXPECT_GT(compared, 3.8 * draws);
}

TEST(Model, ARoughGradientDoesNotCostTheMagnificationItsTolerance) {
  SLOW_TEST();
  const auto found = model_at({-0.8133123921524072, 0.22076241498750876, 0.6600919928152226,
                               0.01026709749618631, 0.000927980826257393, 0.5},
                              1.3e-8);
  EXPECT_EQ(found.status, CMPLX_OK);
  EXPECT_NEAR(found.magnifications[0] / 7.35140221, 1, 1.3e-8);
  const auto grazing = model_at({-0.068701325128002519, 0.012173148445529519, 1.6058872502235202,
                                 0.061828305280684517, 3.5216994120033162e-06, 0},
                                1.7e-5);
  EXPECT_EQ(grazing.status, CMPLX_TOLERANCE_NOT_MET);
  EXPECT_NEAR(grazing.magnifications[0] / 17.2489986, 1, 1.7e-5);
}

TEST(Model, CentroidsPassTheCaseFile) {
  SLOW_IF_EMULATED();
  for (const DiscCase& c : disc_cases()) {
    for (const double tolerance : {1e-3, 1e-6}) {
      const auto found = sg::lens_model({c.scene.source}, {c.scene.s}, c.scene.q, c.truth.rho, 0,
                                        tolerance, 1, {false, true});
      EXPECT_EQ(found.status, CMPLX_OK) << c.name;
      EXPECT_NEAR(found.magnifications[0] / c.truth.uniform, 1, tolerance) << c.name;
      EXPECT_LT(std::abs(found.centroids[0] - c.centroid),
                tolerance * std::max(1.0, std::abs(c.centroid)))
          << c.name;
    }
  }
}

TEST(Model, APointsCentroidIsTheMeanOfItsImages) {
  Random random(14);
  for (int draw = 0; draw < 100; ++draw) {
    const auto [s, q] = binary_families[random.index(binary_families.size())].draw(random);
    const Complex source = random.in_square();
    const auto images = sg::lens_images(source, s, q);
    const auto found = sg::lens_model({source}, {s}, q, 0);
    Complex moment;
    for (size_t i = 0; i < images.images.size(); ++i)
      moment += images.images[i] * std::abs(images.magnifications[i]);
    EXPECT_LT(std::abs(found.centroids[0] - moment / found.magnifications[0]), 1e-10);
  }
}

TEST(Model, EachSourceHasItsOwnSeparation) {
  Random random(15);
  for (const double rho : {0.0, 2e-3}) {
    for (const double jitter : {0.0, 1e-3, 0.5}) {
      Roots sources;
      std::vector<double> separations;
      for (int i = 0; i < 400; ++i) {
        sources.push_back(Complex(-0.3, -0.1) + Complex(2e-3, 6e-4) * (1.0 * i));
        separations.push_back(i == 77 ? 0 : 1.1 + 2e-4 * i + random.between(-jitter, jitter));
      }
      const auto found = sg::lens_model(sources, separations, 0.05, rho, 0, 1e-5);
      EXPECT_EQ(found.status, CMPLX_OK);
      for (size_t i = 0; i < sources.size(); ++i) {
        const auto alone = sg::lens_model({sources[i]}, {separations[i]}, 0.05, rho, 0, 1e-7);
        const double total = alone.magnifications[0];
        EXPECT_NEAR(found.magnifications[i] / total, 1, rho > 0 ? 1e-5 : 1e-10) << i;
        EXPECT_LT(std::abs(found.centroids[i] - alone.centroids[0]), 2e-5) << i;
        EXPECT_NEAR(found.gradients[i][2], alone.gradients[0][2], 1e-3 * total / 2e-3) << i;
      }
    }
  }
}

TEST(Model, EqualSeparationsGiveTheBitsOfTheDiscCall) {
  const Roots sources = track_through({-0.08768, 0.019172}, 1e-3);
  const auto found = sg::lens_model(sources, std::vector(sources.size(), 1.4), 0.1, 1e-3, 0.5, 1e-3,
                                    1, {false, false});
  EXPECT_TRUE(
      same_bits(found.magnifications, sg::lens_disc(sources, 1.4, 0.1, 1e-3, 0.5).magnifications));
  EXPECT_TRUE(found.gradients.empty() && found.centroids.empty());
}

TEST(Model, ABadSeparationSpoilsOnlyItsSource) {
  for (const double rho : {0.0, 1e-3}) {
    for (const double bad : {-1.0, double{NAN}, infinity}) {
      const Complex source(-0.08768, 0.019172);
      const auto found = sg::lens_model({source, source, source}, {bad, 1.4, bad}, 0.1, rho);
      EXPECT_EQ(found.statuses, (std::vector<int>{CMPLX_ERROR_ARGUMENT, 0, CMPLX_ERROR_ARGUMENT}));
      EXPECT_TRUE(std::isnan(found.magnifications[0]) && std::isnan(found.gradients[2][5]) &&
                  is_nan(found.centroids[2]));
      EXPECT_NEAR(
          found.magnifications[1] / sg::lens_disc({source}, 1.4, 0.1, rho).magnifications[0], 1,
          2e-3);
    }
  }
  double out = 0;
  const Complex source;
  EXPECT_EQ(cmplx_lens_model(&out, nullptr, nullptr, nullptr, &source, nullptr, 1, 1, 0, 0, 1, 1),
            CMPLX_ERROR_NULL_POINTER);
  EXPECT_EQ(sg::lens_model({source}, {1.0, 1.0}, 1, 0).status, CMPLX_ERROR_ARRAY_SIZE);
}

}  // namespace
}  // namespace support
