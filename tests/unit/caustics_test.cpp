// Critical curves and caustics, as users draw them.
#include <cmplx_roots_sg.hpp>

#include "support/disc_families.hpp"
#include "support/multilens_calls.hpp"
#include "unit/common.hpp"

namespace support {
namespace {

namespace sg = cmplx_roots_sg;

// The sum of m / (z - x)^power.
Complex moment(const PointMasses& masses, const Complex& z, int power) {
  Complex sum;
  for (const PointMass& one : masses) sum += one.mass / std::pow(z - one.place, power);
  return sum;
}

// Returns the number of cusps.
size_t check_curves(const sg::Caustics& found, const PointMasses& masses) {
  EXPECT_EQ(found.status, CMPLX_OK);
  size_t cusps = 0;
  double phase = 0;
  for (const auto& curve : found.curves) {
    const Roots& z = curve.critical_curve;
    EXPECT_TRUE(z.front() == z.back() && curve.caustic.front() == curve.caustic.back());
    for (size_t i = 0; i + 1 < z.size(); ++i) {
      const Complex shear = moment(masses, z[i], 2);
      const double turn = std::arg(moment(masses, z[i + 1], 2) / shear);
      EXPECT_NEAR(std::abs(shear), 1, 1e-8);
      EXPECT_LT(std::abs(z[i] - std::conj(moment(masses, z[i], 1)) - curve.caustic[i]), 1e-10);
      EXPECT_GT(turn * phase, -1e-9) << "out of order";
      phase += turn;
    }
    for (const size_t i : curve.cusps) {
      if (i + 1 == z.size()) continue;
      const Complex tangency =
          std::pow(moment(masses, z[i], 3), 2) / std::pow(moment(masses, z[i], 2), 3);
      EXPECT_NEAR(std::arg(tangency), 0, 1e-5);
      ++cusps;
    }
  }
  // The shear takes each phase twice for each mass, so no part of a curve is missing.
  EXPECT_NEAR(std::abs(phase), 4 * M_PI * static_cast<double>(masses.size()), 1e-6);
  return cusps;
}

TEST(Caustics, ABinaryHasItsThreeTopologies) {
  Random random(1);
  for (int draw = 0; draw < 30; ++draw) {
    const double q = random.log_between(1e-5, 1e5),
                 wide = std::sqrt(std::pow(1 + std::cbrt(q), 3) / (1 + q)),
                 close = 1 / std::sqrt(wide);
    const std::tuple<double, size_t, size_t> shapes[] = {
        {close * random.between(0.2, 0.999), 3, 10},
        {random.between(close, wide), 1, 6},
        {wide * random.log_between(1.001, 5), 2, 8}};
    for (const auto& [s, curves, cusps] : shapes) {
      SCOPED_TRACE(describe(Poly{s, q}));
      const auto found = sg::lens_caustics(s, q, 120);
      EXPECT_EQ(found.curves.size(), curves);
      EXPECT_EQ(check_curves(found, Binary{s, q}.masses()), cusps);
    }
  }
}

TEST(Caustics, MoreMassesHaveEveryCurveAndCusp) {
  Random random(2);
  for (const auto& family : multilens_families) {
    const PointMasses masses = family.draw(random);
    const MassArrays lens(masses);
    SCOPED_TRACE(describe(masses, {}));
    EXPECT_EQ(check_curves(sg::multilens_caustics(lens.positions, lens.masses, 400), masses),
              TrueLens(masses).caustics().cusps().size());
  }
}

TEST(Caustics, ASingleLensHasARingAndAPoint) {
  for (const auto& found : {sg::lens_caustics(0, 0.3, 50), sg::lens_caustics(2, 0, 50),
                            sg::multilens_caustics({0.0}, {1.0}, 50)}) {
    ASSERT_EQ(found.curves.size(), 1U);
    EXPECT_EQ(check_curves(found, {{0, 1}}), 0U);
  }
}

TEST(Caustics, AMassThatHasGrownTakesInItsNeighbours) {
  const auto found = sg::multilens_caustics({{-1e-5, 4e-5}, 5e-36, 0}, {2.6e7, 4e-4, 1e32}, 20);
  ASSERT_EQ(std::tuple(found.status, found.curves.size()), std::tuple(int{CMPLX_OK}, size_t{1}));
  for (const Complex& z : found.curves[0].critical_curve) EXPECT_NEAR(std::abs(z), 1e16, 1e4);
  for (const Complex& y : found.curves[0].caustic) EXPECT_LT(std::abs(y), 1e4);
}

TEST(Caustics, OneWhosePointsAllRoundAlikeIsStillDrawn) {
  const Complex star{0.26385850374975756, 0.96456139773419258},
      speck{7.8925137367007899e-05, 1.8646096020219703e-05};
  const auto found = sg::multilens_caustics({star, speck}, {1, 4.8003491511895861e-38}, 40);
  ASSERT_EQ(found.status, CMPLX_OK);
  const Complex planetary = speck - 1.0 / std::conj(speck - star);
  for (const auto& curve : found.curves)
    for (const Complex& y : curve.caustic)
      EXPECT_LT(std::min(std::abs(y - star), std::abs(y - planetary)), 1e-12);
}

TEST(Caustics, LensesOfAnyScaleGiveFiniteCurvesOrAnError) {
  SLOW_IF_EMULATED();
  Random random(1);
  int drawn = 0;
  for (int i = 0; i < 1500; ++i) {
    Roots positions{random.of_size(1, 1)};
    std::vector<double> masses{1};
    for (int k = 0; k <= i % 3; ++k) {
      positions.push_back(random.of_size(1e-12, 1e3));
      masses.push_back(random.log_between(1e-45, 1));
    }
    const auto found = sg::multilens_caustics(positions, masses, 60);
    ASSERT_TRUE(found.status == CMPLX_OK || found.curves.empty());
    drawn += found.status == CMPLX_OK ? 1 : 0;
    for (const auto& curve : found.curves)
      ASSERT_TRUE(std::all_of(curve.caustic.begin(), curve.caustic.end(),
                              [](const Complex& y) { return is_finite(y); }));
  }
  EXPECT_GT(drawn, 1300);
}

TEST(Caustics, UnusedRowsAndBadInputGiveNaN) {
  Roots rows(3 * 20 + 1, canary);
  int count = 9;
  EXPECT_EQ(cmplx_lens_caustics(rows.data(), nullptr, nullptr, &count, 20, 1, 1), CMPLX_OK);
  EXPECT_TRUE(count == 1 && is_finite(rows[19]) && all_nan(row(rows, 1, 20)) &&
              all_nan(row(rows, 2, 20)));
  EXPECT_EQ(cmplx_lens_caustics(rows.data(), nullptr, nullptr, &count, 20, -1, 1),
            CMPLX_ERROR_ARGUMENT);
  EXPECT_TRUE(count == 0 && all_nan(row(rows, 0, 60)) && rows.back() == canary);
  EXPECT_EQ(cmplx_lens_caustics(nullptr, nullptr, nullptr, &count, 20, 1, 1),
            CMPLX_ERROR_NULL_POINTER);
  for (const int points : {-1, 0, 6})
    EXPECT_EQ(sg::lens_caustics(1, 1, points).status, CMPLX_ERROR_ARRAY_SIZE);
  EXPECT_EQ(sg::lens_caustics(1, 1, 7).curves.at(0).cusps.size(), 6U);
}

}  // namespace
}  // namespace support
