// One lens, in closed form.
#include "support/disc_families.hpp"
#include "support/multilens_calls.hpp"
#include "support/promises.hpp"
#include "unit/common.hpp"

namespace support {
namespace {

namespace sg = cmplx_roots_sg;

TEST(SingleLens, EveryOutputKeepsItsPromiseAtAnyDistanceAndSize) {
  SLOW_TEST();
  const PointMasses masses{{0, 1}};
  TrueLens lens(masses);
  Random random(1);
  for (int draw = 0; draw < 18; ++draw) {
    const Disc disc = draw_near_one_lens(random);
    const double rho = disc.rho, distance = std::abs(disc.centre) / rho,
                 tolerance = random.log_between(1e-10, 0.1);
    const sg::ModelOutputs wanted{draw % 3 == 2, draw % 3 > 0};
    const auto found =
        sg::multilens_model({disc.centre}, lenses_of(masses), star_of(disc), tolerance, 1, wanted);
    SCOPED_TRACE(describe(Poly{rho, distance, tolerance, 1.0 * disc.law, disc.coefficients[0]}));
    Model model{found.magnifications[0]};
    if (wanted.centroids) model.centroid = found.centroids[0];
    if (found.status == CMPLX_OK)
      model.gradient = found.gradients;
    else
      EXPECT_TRUE(found.status == CMPLX_TOLERANCE_NOT_MET && wanted.gradients &&
                  std::abs(distance - 1) < 1e-8);
    EXPECT_EQ(judge_model(lens, disc, model, general_columns(masses, {}, rho), tolerance,
                          4 * u * std::abs(disc.centre), 0)
                  .fault,
              "");
  }
}

TEST(SingleLens, EveryCallThatDescribesOneAgrees) {
  Roots sources;
  for (int i = 0; i < 37; ++i) sources.emplace_back(0.004 * i - 0.07, 0.003);
  const double rho = 0.02, gamma = 0.5;
  const std::vector<double> light = sg::lens_disc(sources, 0, 1, rho, gamma).magnifications,
                            zeros(sources.size());
  EXPECT_TRUE(same_bits(sg::lens_disc(sources, 1.3, 0, rho, gamma).magnifications, light));
  EXPECT_TRUE(same_bits(sg::multilens_disc(sources, {0}, {1.0}, rho, gamma).magnifications, light));
  EXPECT_TRUE(same_bits(
      sg::multilens_disc(sources, {0, 0, 2}, {0.5, 0.5, 0}, rho, gamma).magnifications, light));
  EXPECT_TRUE(same_bits(
      sg::lens_model(sources, zeros, 0.3, rho, gamma, 1e-3, 1, {false, false}).magnifications,
      light));

  // A binary this close is one lens too, but takes the rim integral.
  const auto found = sg::lens_model(sources, zeros, 0.3, rho, gamma, 1e-7),
             integrated =
                 sg::lens_model(sources, std::vector(sources.size(), 1e-12), 0.3, rho, gamma, 1e-7);
  for (size_t i = 0; i < sources.size(); ++i) {
    EXPECT_LT(std::abs(found.centroids[i] - integrated.centroids[i]), 2e-7);
    for (size_t k = 0; k < 6 && integrated.statuses[i] == CMPLX_OK; ++k)
      EXPECT_NEAR(found.gradients[i][k], integrated.gradients[i][k], 1e-2) << k;
  }
}

TEST(SingleLens, ASourceOutOfRangeSpoilsNoOther) {
  for (const double rho : {0.0, 0.1}) {
    const Roots sources{0.5, not_a_number, 0.5, 1e200, 0, 0.5, 0.5, 0.5, 0.5, infinity, 0.5};
    const auto found = sg::multilens_model(sources, {{0}, {1}}, {rho}),
               alone = sg::multilens_model({0.5}, {{0}, {1}}, {rho});
    for (size_t i = 0; i < sources.size(); ++i) {
      EXPECT_EQ(found.statuses[i], !is_finite(sources[i]) ? CMPLX_ERROR_NOT_FINITE
                                   : i == 4 && rho == 0   ? CMPLX_ON_CAUSTIC
                                                          : CMPLX_OK);
      for (size_t k = 0; k < found.columns && sources[i] == 0.5; ++k)
        EXPECT_NEAR(found.derivative(i, k), alone.gradients[k], 1e-3);
    }
    EXPECT_EQ(found.magnifications[3], 1);
    EXPECT_EQ(found.centroids[3], 1e200);
  }
}

// The value is from a plain integral in polar coordinates about the lens.
TEST(SingleLens, AHugeDarkenedDiscAgreesWithTheReferenceAndWithAPlainIntegral) {
  const Disc disc{
      {137.01718711750158, 176.55966045475654},
      518.78335697546504,
      0,
      CMPLX_LAW_CLARET,
      {0.50793575494245091, -0.57926790161333208, 0.41060089751220064, -0.27573151797503553}};
  const PointMasses one{{0, 1}};
  const auto found =
      cmplx_roots_sg::multilens_model({disc.centre}, lenses_of(one, {}), star_of(disc), 1e-10);
  EXPECT_NEAR(found.magnifications[0], 1.000007221523, 1e-10);
  EXPECT_NEAR(TrueLens(one).magnification(disc, 1e-11), 1.000007221523, 1e-11);
}

}  // namespace
}  // namespace support
