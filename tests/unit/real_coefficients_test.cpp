// All the roots of a polynomial that is given by real numbers.
#include <climits>
#include <cmplx_roots_sg.hpp>

#include "unit/common.hpp"

namespace support {
namespace {

namespace sg = cmplx_roots_sg;
using Reals = std::vector<double>;

Reals real_parts(const Poly& poly) {
  Reals parts;
  for (const Complex& a : poly) parts.push_back(a.real());
  return parts;
}

TEST(RealCoefficients, TheResultsAreThoseOfTheComplexCall) {
  Random random(1);
  for (const PolyFamily& family : poly_families) {
    for (unsigned draw = 0; draw < 36; ++draw) {
      const Poly poly = real_part(family.draw(random, random.integer(1, draw < 30 ? 7 : 34)));
      if (poly == Poly(poly.size())) continue;
      const Roots starts = draw % 3 == 0 ? spoil(random, cold_roots(poly), 6) : Roots{};
      const unsigned flags =
          (draw & CMPLX_ROOTS_ACCURATE) | (draw % 3 == 1 ? CMPLX_ROOTS_SORTED : 0);
      const bool has_radii = draw % 5 == 0;
      const auto solve = [&](const auto& coefficients) {
        return has_radii ? sg::roots_solve_with_radii(coefficients, flags, starts)
                         : sg::roots_solve(coefficients, flags, starts);
      };
      const sg::Roots real = solve(real_parts(poly)), complex = solve(poly);
      EXPECT_EQ(judge(poly, real.roots, real.status) +
                    (starts.empty() ? judge_conjugates(poly, real.roots) : ""),
                "")
          << describe(poly);
      EXPECT_TRUE(same_bits(real.roots, complex.roots) && same_bits(real.radii, complex.radii) &&
                  real.status == complex.status)
          << describe(poly);
    }
  }
}

TEST(RealCoefficients, AQuadraticKeepsItsSmallRootAndItsDoubleOne) {
  EXPECT_EQ(sg::roots_solve(Reals{1, -1e20, 1}).roots, (Roots{1e20, 1e-20}));
  EXPECT_EQ(sg::roots_solve(Reals{9, -6, 1}).roots, (Roots{3, 3}));
  EXPECT_TRUE(
      same_bits(sg::roots_solve(Reals{4, 0, 1}, CMPLX_ROOTS_SORTED).roots, Roots{{0, -2}, {0, 2}}));
}

TEST(RealCoefficients, BadInputIsRefused) {
  const auto expect_refused = [](const Reals& poly, unsigned flags, int status) {
    const sg::Roots found = sg::roots_solve_with_radii(poly, flags);
    EXPECT_EQ(found.status, status);
    EXPECT_TRUE(all_nan(found.roots) && std::isnan(found.radii.at(0)));
  };
  expect_refused({1, NAN, 1}, 0, CMPLX_ERROR_NOT_FINITE);
  expect_refused({1, 2, infinity, 1}, CMPLX_ROOTS_WARM, CMPLX_ERROR_NOT_FINITE);
  expect_refused({0, 0, 0}, 0, CMPLX_ERROR_ZERO_POLYNOMIAL);
  expect_refused({1, 1}, CMPLX_ROOTS_PATH, CMPLX_ERROR_FLAGS);
  expect_refused({1, 1}, CMPLX_ROOTS_WARM | CMPLX_ROOTS_SORTED, CMPLX_ERROR_FLAGS);
  Roots roots(2, canary);
  const double constant = 3;
  EXPECT_EQ(cmplx_roots_solve_real(nullptr, nullptr, &constant, 0, 0), CMPLX_OK);
  EXPECT_EQ(cmplx_roots_solve_real(roots.data(), nullptr, &constant, INT_MAX, 0),
            CMPLX_ERROR_DEGREE);
  EXPECT_TRUE(is_nan(roots[0]) && roots[1] == canary);
}

TEST(RealCoefficients, CppTakesThemUnderEveryName) {
  const double cubic[] = {-6, 11, -6, 1};
  EXPECT_TRUE(are_near(sg::roots_sorted(cubic).roots, {1, 2, 3}));
  EXPECT_TRUE(are_near(sg::roots_gen(cubic, {3.1, 0.9, 2.1}).roots, {3, 1, 2}));
  EXPECT_EQ(sg::roots_distinct(std::array{1.0, -2.0, 1.0}).multiplicities, std::vector{2});
  EXPECT_TRUE(are_near(sg::roots_batch(Reals{2, -3, 1, 6, -5, 1}, 2, CMPLX_ROOTS_SORTED).roots,
                       {1, 2, 2, 3}));
  EXPECT_EQ(sg::roots_5(Reals{-1, 0, 0, 0, 0, 1}).status, CMPLX_OK);
  EXPECT_EQ(sg::roots_batch(cubic, 2).status, CMPLX_ERROR_ARRAY_SIZE);
}

}  // namespace
}  // namespace support
