// Finite sources in the hexadecapole approximation.
#include <cmplx_roots_sg.hpp>

#include "support/direct_disc.hpp"
#include "unit/common.hpp"

namespace support {
namespace {

using cmplx_roots_sg::lens_hexadecapole;
using cmplx_roots_sg::lens_magnification;

// The mean over a limb-darkened disc. With r = rho sin(t) the integrand is smooth, so Simpson's
// rule in t and the trapezoid rule round each ring converge fast.
double integrate(const Scene& scene, double rho, double gamma) {
  constexpr int rings = 200, spokes = 24;
  const double centre = true_brightness(scene).magnification;
  double excess = 0;
  for (int ring = 1; ring < rings; ++ring) {
    const double t = M_PI_2 * ring / rings, brightness = 1 - gamma * (1 - 1.5 * std::cos(t));
    const double weight =
        (ring % 2 == 0 ? 2 : 4) * M_PI_2 / (3 * rings) * std::sin(2 * t) * brightness / spokes;
    Roots points;
    for (int spoke = 0; spoke < spokes; ++spoke)
      points.push_back(scene.source + std::polar(rho * std::sin(t), 2 * M_PI * spoke / spokes));
    for (const double value : lens_magnification(points, scene.s, scene.q).magnifications)
      excess += weight * (value - centre);
  }
  return centre + excess;
}

TEST(Hexadecapole, AgreesWithIntegrationAndItsErrorFallsAsTheSixthPower) {
  for (const Scene& scene :
       {Scene{1, 0.3, {0.05, 0.02}}, Scene{1.12, 0.0039, {-0.1, 0.15}}, Scene{1, 0, {0.1, 0.1}}}) {
    for (const double gamma : {0.0, 0.6}) {
      const auto error_at = [&](double rho) {
        const auto found = lens_hexadecapole({scene.source}, scene.s, scene.q, rho, gamma);
        const double error = std::abs(found.magnifications[0] - integrate(scene, rho, gamma));
        EXPECT_EQ(found.status, CMPLX_OK);
        EXPECT_LT(error, found.errors[0]);
        EXPECT_LT(found.errors[0], 1e-3 * found.magnifications[0]);
        return error;
      };
      EXPECT_NEAR(std::log2(error_at(0.01) / error_at(0.005)), 6, 0.15) << describe(scene);
    }
  }
}

TEST(Hexadecapole, IsTheSeriesOfThirteenPointsForAnyCount) {
  SLOW_TEST();
  Random random(1);
  constexpr double s = 0.9, q = 0.2, rho = 0.01, gamma = 0.4;
  for (size_t count = 1; count <= 20; ++count) {
    Roots sources(count);
    for (Complex& source : sources) source = random.in_square(0.5);
    const auto found = lens_hexadecapole(sources, s, q, rho, gamma);
    for (size_t i = 0; i < count; ++i) {
      const TrueSeries truth = true_hexadecapole({s, q, sources[i]}, rho, gamma);
      EXPECT_NEAR(found.magnifications[i], truth.magnification, 1e-9);
      EXPECT_EQ(found.statuses[i], truth.crosses_caustic ? CMPLX_CAUSTIC_CROSSED : CMPLX_OK);
    }
  }
}

TEST(Hexadecapole, EachSourceHasItsOwnStatus) {
  const Complex beside_a_fold{0.38995, 0.02466};
  const auto found = lens_hexadecapole({beside_a_fold, not_a_number, 2.0}, 1, 0.3, 1e-3);
  EXPECT_EQ(found.statuses,
            (std::vector<int>{CMPLX_CAUSTIC_CROSSED, CMPLX_ERROR_NOT_FINITE, CMPLX_OK}));
  EXPECT_EQ(found.status, CMPLX_ERROR_NOT_FINITE);
  EXPECT_TRUE(std::isnan(found.magnifications[1]) && std::isnan(found.errors[1]));
  EXPECT_NEAR(found.magnifications[2], true_brightness({1, 0.3, 2.0}).magnification, 1e-6);
}

TEST(Hexadecapole, KeepsItsPromiseOnTheCaseFile) {
  SLOW_IF_EMULATED();
  int trusted = 0;
  for (const DiscCase& c : disc_cases()) {
    for (const double gamma : {0.0, 1.0}) {
      const auto found =
          lens_hexadecapole({c.scene.source}, c.scene.s, c.scene.q, c.truth.rho, gamma);
      if (found.status == CMPLX_CAUSTIC_CROSSED || found.status == CMPLX_ON_CAUSTIC) continue;
      ++trusted;
      const double truth = c.truth.at(gamma);
      EXPECT_EQ(found.status, CMPLX_OK);
      EXPECT_NEAR(found.magnifications[0], truth, std::max(found.errors[0], 1e-3 * truth))
          << c.name;
    }
  }
  EXPECT_GT(trusted, 50);
}

TEST(Hexadecapole, SeesACausticBetweenItsPoints) {
  EXPECT_EQ(lens_hexadecapole({{-0.08768, 0.019172}}, 1.4, 0.1, 1e-3).status,
            CMPLX_CAUSTIC_CROSSED);
}

TEST(Hexadecapole, KeepsItsPromiseOverASingleLens) {
  constexpr double rho = 0.01;
  EXPECT_EQ(lens_hexadecapole({1e-4}, 0, 0, rho).status, CMPLX_CAUSTIC_CROSSED);
  for (int i = 1; i < 200; i += 2) {
    const auto found = lens_hexadecapole({1e-4 * i}, 0, 0, rho);
    const double truth = single_lens_disc(1e-4 * i, rho);
    EXPECT_TRUE(found.status > 0 || std::abs(found.magnifications[0] - truth) <
                                        std::clamp(found.errors[0], 1e-3 * truth, 0.1 * truth))
        << i;
  }
}

TEST(Hexadecapole, ARadiusOfZeroIsAPointSource) {
  const auto found = lens_hexadecapole({{0.1, 0.2}}, 1, 0.3, 0);
  EXPECT_NEAR(found.magnifications[0], true_brightness({1, 0.3, {0.1, 0.2}}).magnification, 1e-11);
  EXPECT_LT(found.errors[0], 1e-11);
}

}  // namespace
}  // namespace support
