// Roots of Chebyshev series.
#include "bench/drawn.hpp"
#include "support/big_judge.hpp"
#include "support/series_families.hpp"
#include "unit/common.hpp"

namespace support {
namespace {

namespace sg = cmplx_roots_sg;

Roots sorted_roots(const Poly& series) {
  const sg::Roots found = sg::chebyshev_roots(series, CMPLX_ROOTS_SORTED);
  EXPECT_EQ(judge_series(series, found.roots, found.status), "") << describe(series);
  EXPECT_TRUE(std::is_sorted(found.roots.begin(), found.roots.end(), precedes));
  return found.roots;
}

std::ptrdiff_t count_inside(const Roots& roots) {
  return std::count_if(roots.begin(), roots.end(),
                       [](const Complex& x) { return x.imag() == 0 && std::abs(x) <= 1; });
}

TEST(Chebyshev, EveryFamilyKeepsTheContract) {
  Random random(1);
  for (const PolyFamily& family : series_families)
    for (const int degree : {1, 2, 3, 4, 5, 8, 13, 40}) sorted_roots(family.draw(random, degree));
}

TEST(Chebyshev, TheJudgeSeesARoughRootAndADoubledOne) {
  const Poly series = legendre_series(5);
  const Roots right = sorted_roots(series);
  for (const Complex& first : {right[0] + 1e-14, right[1]}) {
    Roots wrong = right;
    wrong[0] = first;
    EXPECT_NE(judge_series(series, wrong, CMPLX_OK), "");
  }
}

// The last is the largest node of Gauss's rule of 64 points.
TEST(Chebyshev, LegendresOfDegree64HasAllItsRealRoots) {
  const Roots roots = sorted_roots(legendre_series(64));
  EXPECT_EQ(count_inside(roots), 64);
  EXPECT_NEAR(roots.back().real(), 0.99930504173577214, 1e-15);
}

TEST(Chebyshev, AWaveHasARootAtEachChangeOfSign) {
  Random random(2);
  for (const int degree : {50, 120}) {
    const std::vector<double> series = yardstick::chebyshev_wave(degree, random);
    int changes = 0;
    double last = 0;
    for (int i = 0; i <= 2000; ++i) {
      double value = 0;
      for (size_t k = 0; k < series.size(); ++k)
        value += series[k] * std::cos(static_cast<double>(k) * M_PI * i / 2000);
      changes += value * last < 0 ? 1 : 0;
      last = value;
    }
    EXPECT_EQ(count_inside(sorted_roots({series.begin(), series.end()})), changes);
  }
}

TEST(Chebyshev, RootsAtTheEndsAndExactMultipleOnesAreExact) {
  for (const Roots& truth : {Roots{-1, 0, 1}, {-1, -1, 1}, {1, 1, 1}, {0, 0}})
    EXPECT_TRUE(same_bits(sorted_roots(series_from_roots(truth)), truth)) << describe(truth);
  // Elsewhere a multiple root is one value, within a rounding.
  for (const Complex& x : {Complex(0.5), Complex(0.25, 0.5), Complex(-3)}) {
    const Roots found = sorted_roots(series_from_roots({x, x, x, 1}));
    EXPECT_TRUE(found[0] == found[1] && found[1] == found[2]) << x;
    EXPECT_LE(std::abs(found[0] - x), 2 * u * std::max(std::abs(x), 1.0)) << x;
  }
  Random random(3);
  for (int draw = 0; draw < 30; ++draw) {
    Roots truth;
    for (int i = 1; i < 6; ++i)
      truth.emplace_back(std::cos((i + random.between(-0.3, 0.3)) * M_PI / 6));
    // These factors come last, so that the coefficients miss them by only their own rounding.
    append(truth, {-1, 1});
    EXPECT_EQ(count_inside(sorted_roots(series_from_roots(truth))), 7);
  }
}

TEST(Chebyshev, AMultipleRootAtAnEndIsExactThoughTheCoefficientsAreRounded) {
  EXPECT_EQ(sorted_roots({0.45, -0.6, 0.15}), (Roots{1, 1}));
  Random random(4);
  for (int draw = 0; draw < 200; ++draw) {
    const int others = random.integer(0, 8), at_left = random.integer(0, 4),
              at_right = random.integer(1, 4);
    Roots truth;
    // These roots give exact coefficients, and the factor then rounds each one once.
    for (int i = 0; i < others; ++i)
      truth.emplace_back(random.integer(-7, 7) / 8.0,
                         draw % 4 == 0 ? random.integer(-4, 4) / 8.0 : 0);
    append(truth, Roots(static_cast<size_t>(at_left), -1));
    append(truth, Roots(static_cast<size_t>(at_right), 1));
    Poly series = series_from_roots(truth);
    const double factor = random.between(0.1, 1);
    for (Complex& coefficient : series) coefficient *= factor;
    const Roots found = sorted_roots(series);
    EXPECT_EQ(std::count(found.begin(), found.end(), -1.0), at_left) << describe(truth);
    EXPECT_EQ(std::count(found.begin(), found.end(), 1.0), at_right) << describe(truth);
  }
}

TEST(Chebyshev, RootsThatAreOnlyNearAnEndStayThere) {
  const Roots found = sorted_roots(series_from_roots({1 - 1e-6, 1 - 1e-3, 1}));
  EXPECT_TRUE(are_near(found, {1 - 1e-3, 1 - 1e-6, 1}, 5e-7) && found[2] == 1.0);
  EXPECT_EQ(count_inside(sorted_roots(series_from_roots({{1, 1e-6}, {1, -1e-6}}))), 0);
}

// The second polynomial is the first in z. Its clusters lie within the rounding of even the
// compensated sums, and are not one multiple root.
TEST(Chebyshev, AMultipleRootWithASimpleOneInItsNoiseIsSolved) {
  const Poly series = series_from_roots({0, 0, 0, 0, 0, 0, -0x3p-25});
  sorted_roots(series);
  Poly poly(series.rbegin(), series.rend());
  poly.back() *= 2;
  poly.insert(poly.end(), series.begin() + 1, series.end());
  const sg::Roots found = sg::roots_solve(poly);
  EXPECT_EQ(found.status, CMPLX_OK);
  EXPECT_EQ(std::count_if(found.roots.begin(), found.roots.end(),
                          [](const Complex& z) { return std::abs(z - Complex(0, 1)) < 1e-3; }),
            7);
}

TEST(Chebyshev, ADegreeOfThousandsIsSolved) {
  SLOW_TEST();
  constexpr size_t degree = 1500;
  Poly series(degree + 1);
  series.back() = 1;
  const sg::Roots found = sg::chebyshev_roots(series, CMPLX_ROOTS_SORTED);
  EXPECT_EQ(found.status, CMPLX_OK);
  for (size_t i = 0; i < degree; ++i)
    ASSERT_LT(std::abs(found.roots[i] + std::cos((static_cast<double>(i) + 0.5) * M_PI / degree)),
              2e-15)
        << i;
}

TEST(Chebyshev, DegenerateAndBadInputIsAsForAnyPolynomial) {
  const sg::Roots reduced = sg::chebyshev_roots({-1, 2, 0}),
                  far = sg::chebyshev_roots({1e300, 1e-300});
  EXPECT_EQ(reduced.status, CMPLX_DEGREE_REDUCED);
  EXPECT_TRUE(are_near({reduced.roots[0]}, {0.5}, 2e-16) && reduced.roots[1] == infinity);
  EXPECT_EQ(far.status, CMPLX_ROOT_OUT_OF_RANGE);
  EXPECT_EQ(far.roots[0], -infinity);
  sorted_roots({1.7e308, 1e308, -1.5e308});
  sorted_roots({5e-324, 0, 1.5e-323});
  EXPECT_EQ(sg::chebyshev_roots({3}).status, CMPLX_OK);
  const auto expect_refused = [](const Poly& series, unsigned flags, int status) {
    const sg::Roots found = sg::chebyshev_roots(series, flags);
    EXPECT_EQ(found.status, status);
    EXPECT_TRUE(all_nan(found.roots));
  };
  expect_refused({1, NAN, 1}, 0, CMPLX_ERROR_NOT_FINITE);
  expect_refused({0, 0, 0}, 0, CMPLX_ERROR_ZERO_POLYNOMIAL);
  for (const unsigned flags : {1U, 2U, 4U, 16U})
    expect_refused({1, 1, 1}, flags, CMPLX_ERROR_FLAGS);
  Roots roots(2, canary);
  EXPECT_EQ(cmplx_chebyshev_roots(roots.data(), roots.data(), CMPLX_MAX_DEGREE + 1, 0),
            CMPLX_ERROR_DEGREE);
  EXPECT_EQ(roots[1], canary);
  EXPECT_EQ(cmplx_chebyshev_roots(roots.data(), nullptr, 2, 0), CMPLX_ERROR_NULL_POINTER);
}

}  // namespace
}  // namespace support
