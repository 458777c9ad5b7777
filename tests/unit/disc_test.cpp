// Finite sources behind a binary or a single lens.
#include <cmplx_roots_sg.hpp>

#include "support/direct_disc.hpp"
#include "support/disc_families.hpp"
#include "support/promises.hpp"
#include "unit/common.hpp"

namespace support {
namespace {

namespace sg = cmplx_roots_sg;

void expect_disc(const Scene& scene, double rho, double gamma, double tolerance, double truth) {
  const auto found = sg::lens_disc({scene.source}, scene.s, scene.q, rho, gamma, tolerance);
  EXPECT_EQ(found.status, CMPLX_OK) << describe(scene) << " " << rho;
  EXPECT_NEAR(found.magnifications[0] / truth, 1, tolerance) << describe(scene) << " " << rho;
}

// Alone and among neighbours. Each setting is a gamma and a tolerance.
void expect_case_file(const std::vector<std::pair<double, double>>& settings) {
  for (const DiscCase& c : disc_cases()) {
    SCOPED_TRACE(c.name);
    for (const auto& [gamma, tolerance] : settings) {
      expect_disc(c.scene, c.truth.rho, gamma, tolerance, c.truth.at(gamma));
      const auto found = sg::lens_disc(track_through(c.scene.source, c.truth.rho), c.scene.s,
                                       c.scene.q, c.truth.rho, gamma, tolerance);
      EXPECT_EQ(found.status, CMPLX_OK);
      EXPECT_NEAR(found.magnifications[track_middle] / c.truth.at(gamma), 1, tolerance);
    }
  }
}

TEST(Disc, PassesTheCaseFileUniform) { expect_case_file({{0, 1e-2}, {0, 1e-3}, {0, 1e-6}}); }

TEST(Disc, PassesTheCaseFileDarkened) { expect_case_file({{1, 1e-3}, {1, 1e-5}, {0.5, 1e-3}}); }

TEST(Disc, TheSoaksReferenceAgreesWithTheCaseFile) {
  SLOW_TEST();
  const std::vector<DiscCase> cases = disc_cases();
  for (size_t i = 0; i < cases.size(); i += 8) {
    const DiscCase& c = cases[i];
    TrueLens lens(c.scene.s, c.scene.q);
    const Disc disc{c.scene.source, c.truth.rho};
    EXPECT_NEAR(lens.magnification(disc, 1e-8) / c.truth.uniform, 1, 1e-7) << c.name;
    EXPECT_NEAR(lens.magnification({disc.centre, disc.rho, 1}, 1e-5) / c.truth.darkened, 1, 1e-5)
        << c.name;
    const auto fault = [&](double factor, const Complex& miss) {
      return judge_model(lens, disc, {c.truth.uniform * factor, c.centroid + miss}, {}, 1e-3, 1e-14,
                         1)
          .fault;
    };
    EXPECT_EQ(fault(1.0009, 9e-4), "") << c.name;
    EXPECT_NE(fault(1.0011, 0), "") << c.name;
    EXPECT_NE(fault(1, {0, 1.1e-3}), "") << c.name;
  }
}

TEST(Disc, IsTheAreaOfItsImages) {
  const Disc discs[] = {{{0.1, 0.05}, 0.2}, {{-0.3, 0.4}, 0.3, 0.7}, {{0.4, 0}, 0.15, 1}};
  for (const Binary binary : {Binary{1, 0.3}, Binary{0.7, 4}}) {
    for (const Disc& disc : discs) {
      const Light light = shoot_rays(binary.masses(), disc);
      const auto found =
          sg::lens_model({disc.centre}, {binary.s}, binary.q, disc.rho, disc.gamma, 1e-6);
      EXPECT_NEAR(found.magnifications[0] / light.magnification, 1, 1e-3);
      EXPECT_LT(std::abs(found.centroids[0] - light.centroid), 1e-3);
    }
  }
}

TEST(Disc, ASingleLensHasItsClosedForm) {
  for (const double rho : {1e-7, 1e-4, 0.05, 1.0, 30.0})
    for (const double ratio : {0.0, 0.3, 0.99, 1.0, 1.01, 2.0, 9.0})
      for (const Binary binary : {Binary{0, 0.5}, Binary{1.3, 0}})
        expect_disc({binary.s, binary.q, {0, ratio * rho}}, rho, 0, 1e-8,
                    single_lens_disc(ratio * rho, rho));
}

TEST(Disc, CausticsThatJustTouchAndTheFlankOfARidge) {
  expect_disc({2.0000000000000004, 1, 1.3138535061129379e-07}, 1e-7, 0, 1e-5, 26912.4888931);
  for (const double tolerance : {1e-2, 1e-3, 1e-4, 1e-5})
    expect_disc(
        {0.5654922425306711, 0.019517583178800254, {-1.1770663938984314, 0.4012440025811409}},
        7.5083991125710782e-06, 0, tolerance, 47.9153232734);
}

// The rim is within 1e-11 of a fold. The value is VBMicrolensing's, at a tolerance of 1e-8.
TEST(Disc, ItAndTheReferenceSeeAGrazedFold) {
  const Scene scene{
      0.33071831476509822, 49609.98304991678, {2.692981887935324, 0.025553079260243586}};
  const double rho = 5.6821620961527698e-05, truth = 1.52009983222;
  expect_disc(scene, rho, 0, 4e-8, truth);
  EXPECT_NEAR(TrueLens(scene.s, scene.q).magnification({scene.source, rho}, 1e-9) / truth, 1, 1e-8);
}

// The closed form is for a rim through a single lens.
TEST(Disc, ItAndTheReferenceSeeARimThroughATinyCaustic) {
  const Scene scene{
      18.937905130086179, 123852743.34477264, {1.5322224982525316e-07, -9.9997547961556293e-08}};
  const double rho = 1e-7,
               truth = TrueLens(scene.s, scene.q).magnification({scene.source, rho}, 1e-6);
  EXPECT_NEAR(truth * rho * M_PI / 4, 1, 1e-4);
  expect_disc(scene, rho, 0, 1e-5, truth);
}

TEST(Disc, ARadiusOfZeroIsAPointSource) {
  for (const LensCase& c : lens_cases()) {
    const auto found = sg::lens_disc({c.scene.source}, c.scene.s, c.scene.q, 0, 0.5, 0.1);
    EXPECT_EQ(judge_brightness(c.truth, found.magnifications[0], c.truth.image_count), "")
        << c.name;
  }
}

TEST(Disc, AToleranceBeyondReachGivesTheBestValueAndSaysSo) {
  const auto found = sg::lens_disc({{-0.08768, 0.019172}}, 1.4, 0.1, 1e-3, 0, 1e-300);
  EXPECT_EQ(found.status, CMPLX_TOLERANCE_NOT_MET);
  EXPECT_NEAR(found.magnifications[0], 18.86234448, 1e-6);
}

TEST(Disc, AToleranceThatNoDoubleCanMeetIsReportedOnEveryPath) {
  for (const double rho : {0.0, 1e-9, 1e-3, 1e10}) {
    const Roots sources{{3, 2}, {-0.08768, 0.019172}};
    const std::vector expected(2, int{CMPLX_TOLERANCE_NOT_MET});
    for (const double q : {0.0, 0.1}) {
      const auto found = sg::lens_disc(sources, 1.4, q, rho, 0, 1e-20);
      EXPECT_EQ(found.status, CMPLX_TOLERANCE_NOT_MET);
      EXPECT_EQ(found.statuses, expected);
      EXPECT_NEAR(found.magnifications[0],
                  sg::lens_disc(sources, 1.4, q, rho, 0, 1e-8).magnifications[0], 2e-8);
    }
    EXPECT_EQ(sg::multilens_disc(sources, {0, 1, -1}, {1, 1, 1}, rho, 0, 1e-20).statuses, expected);
  }
}

TEST(Disc, ExtremesGiveNoSpike) {
  for (const double s : {0.0, 1e-300, 1e-6, 1.0, 1e6, 1e300}) {
    for (const double q : {0.0, 1e-300, 1e-20, 1.0, 1e300}) {
      for (const double rho : {1e-300, 1e-12, 1e-2, 1e5, 1e300}) {
        const auto found = sg::lens_disc({{0.3, 0.1}, {1e5, 0}, {0, 1e300}}, s, q, rho, 0.5);
        SCOPED_TRACE(describe(Poly{s, q, rho}));
        EXPECT_EQ(found.status, CMPLX_OK);
        const double point = sg::lens_magnification({{0.3, 0.1}}, s, q).magnifications[0];
        EXPECT_NEAR(found.magnifications[0], rho < 1 ? point : 1, 0.02 * point);
        EXPECT_NEAR(found.magnifications[1], 1, 1e-3);
        EXPECT_NEAR(found.magnifications[2], 1, 1e-3);
      }
    }
  }
}

// The wide lenses put their masses, and the sources behind them, at exact places.
TEST(Disc, OneThatIsLostInRoundingGetsAPossibleValueAndSaysSo) {
  const auto expect_ring = [](const sg::Discs& found, double rho, double factor) {
    const double truth = std::hypot(rho, 2.0) / rho, light = found.magnifications[0];
    EXPECT_EQ(found.status, CMPLX_TOLERANCE_NOT_MET) << rho;
    EXPECT_TRUE(light > truth * (1 - 1e-12) && light < truth * factor) << rho << " " << light;
  };
  for (const double rho : {1e-30, 1e-158, 1e-300})
    for (const double s : {0.0, 1e-200})
      expect_ring(sg::lens_disc({0}, s, 0, rho, 0, 0.1), rho, 1 + 1e-12);
  expect_ring(sg::lens_disc({0}, 1e-200, 1, 1e-14, 0, 0.1), 1e-14, 1 + 1e-12);
  for (const double rho : {1e-3, 1.0, 400.0}) {
    for (const double s : {0x1p61, 0x1p100}) {
      expect_ring(sg::lens_disc({s / 2}, s, 1, rho * std::sqrt(0.5)), rho, 1.5);
      expect_ring(sg::multilens_disc({0}, {0, s}, {1, 1}, rho), rho, 1.5);
    }
  }
}

TEST(Disc, NoLensIsSoWideThatItBrightensBeyondItsMass) {
  SLOW_IF_EMULATED();
  Random random(1);
  for (int i = 0; i < 2000; ++i) {
    const double s = random.log_between(1e5, 1e21), q = random.log_between(1e-6, 1e6),
                 radius = std::sqrt(q / (1 + q)), rho = random.log_between(1e-3, 30);
    const Complex source = (s - 1 / s) / (1 + q) + random.of_size(0.1, 3) * rho * radius;
    const auto found = sg::lens_disc({source}, s, q, rho * radius);
    SCOPED_TRACE(describe(Poly{s, q, rho, source}));
    ASSERT_GT(found.magnifications[0], 0.999);
    if (found.status == CMPLX_OK)
      ASSERT_LT(found.magnifications[0], 1.001 * std::hypot(rho, 2.0) / rho);
    else
      ASSERT_EQ(found.status, CMPLX_TOLERANCE_NOT_MET);
  }
}

// Two specks lie 1e-7 Einstein radii from the star, and the solver fails at most of the nodes.
TEST(Disc, ALensAtTheSolversLimitGetsItsValueOrSaysSoThoughDarkened) {
  SLOW_TEST();
  const double star = 1454356.5642489851, rho = 10.146444507818385, unit = std::sqrt(star);
  const Complex source = -12.390544572622662;
  const auto found =
      sg::multilens_disc({source},
                         {{7.9608372047382838e-05, 6.4450759258580874e-05},
                          {1.4675511178098246e-05, -5.5065911285809087e-06},
                          {48601.634124481796, 20048.358512609702},
                          {4.5000224182792146e-07, 1.8988363239154114e-07}},
                         {1.0590404506120006e-07, star, 1071.3601498853611, 1}, rho, 1);
  // The far mass only shifts the source. Whether the solver copes depends on its rounding.
  const Complex shifted =
      source - 1071.3601498853611 / Complex(48601.634124481796, -20048.358512609702);
  const double alone = sg::lens_disc({shifted / unit}, 0, 0, rho / unit, 1, 1e-6).magnifications[0];
  EXPECT_TRUE(found.status == CMPLX_OK || found.status == CMPLX_TOLERANCE_NOT_MET);
  EXPECT_NEAR(found.magnifications[0] / alone, 1, found.status == CMPLX_OK ? 1e-3 : 0.15);
}

TEST(Disc, ABadSourceSpoilsOnlyItself) {
  Roots sources = track_through({-0.08768, 0.019172}, 1e-3);
  sources[4] = not_a_number;
  sources[6] = infinity;
  const auto found = sg::lens_disc(sources, 1.4, 0.1, 1e-3);
  EXPECT_EQ(found.status, CMPLX_ERROR_NOT_FINITE);
  for (size_t i = 0; i < sources.size(); ++i) {
    EXPECT_EQ(found.statuses[i], is_finite(sources[i]) ? CMPLX_OK : CMPLX_ERROR_NOT_FINITE);
    EXPECT_EQ(std::isnan(found.magnifications[i]), !is_finite(sources[i]));
  }
  EXPECT_NEAR(found.magnifications[track_middle], 18.86234448, 0.018);
}

TEST(Disc, BadArgumentsAreRefused) {
  const auto expect_refused = [](double s, double q, double rho, double gamma, double tolerance,
                                 int threads = 1) {
    const auto found = sg::lens_disc({0.5}, s, q, rho, gamma, tolerance, threads);
    EXPECT_EQ(found.status, CMPLX_ERROR_ARGUMENT);
    EXPECT_EQ(found.statuses[0], CMPLX_ERROR_ARGUMENT);
    EXPECT_TRUE(std::isnan(found.magnifications[0]));
  };
  for (const double bad : {-1e-300, double{NAN}, infinity}) {
    expect_refused(bad, 1, 0.1, 0, 0.1);
    expect_refused(1, bad, 0.1, 0, 0.1);
    expect_refused(1, 1, bad, 0, 0.1);
    expect_refused(1, 1, 0.1, bad, 0.1);
  }
  for (const double tolerance : {0.0, -1.0, double{NAN}}) expect_refused(1, 1, 0.1, 0, tolerance);
  expect_refused(1, 1, 0.1, 1.001, 0.1);
  expect_refused(1, 1, 0.1, 0, 0.1, -1);
  double out = 7;
  const Complex source;
  EXPECT_EQ(cmplx_lens_disc(nullptr, nullptr, nullptr, 0, 1, 1, 0.1, 0, 0.1, 1), CMPLX_OK);
  EXPECT_EQ(cmplx_lens_disc(&out, nullptr, &source, SIZE_MAX, 1, 1, 0.1, 0, 0.1, 1),
            CMPLX_ERROR_ARRAY_SIZE);
  EXPECT_EQ(out, 7);
  EXPECT_EQ(cmplx_lens_disc(&out, nullptr, nullptr, 1, 1, 1, 0.1, 0, 0.1, 1),
            CMPLX_ERROR_NULL_POINTER);
  EXPECT_EQ(cmplx_lens_disc(nullptr, nullptr, &source, 1, 1, 1, 0.1, 0, 0.1, 1),
            CMPLX_ERROR_NULL_POINTER);
}

}  // namespace
}  // namespace support
