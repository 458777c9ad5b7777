// The F77 and C shims. This file is built once for each precision, with SG_REAL as its type.
#include <cfenv>

#include "unit/common.hpp"

using Real = SG_REAL;
using Legacy = std::complex<Real>;

extern "C" {
void zroots_(const Legacy* a, const int* m, Legacy* roots, const int* polish);
void laguer_(const Legacy* a, const int* m, Legacy* x, int* its);
void zroots(const Legacy* a, int m, Legacy* roots, int polish);
void laguer(const Legacy* a, int m, Legacy* x, int* its);
}

namespace support {
namespace {

constexpr double roundoff = std::numeric_limits<Real>::epsilon() / 2;
enum class Dialect { f77, c };

std::vector<Legacy> narrowed(const Poly& poly) { return {poly.begin(), poly.end()}; }

Roots solve(Dialect dialect, const Poly& poly, int polish = 1) {
  const int m = degree_of(poly);
  std::vector<Legacy> roots(poly.size() + 1, Legacy(canary));
  if (dialect == Dialect::f77)
    zroots_(narrowed(poly).data(), &m, &roots[1], &polish);
  else
    zroots(narrowed(poly).data(), m, roots.data(), polish);
  EXPECT_TRUE(Complex(roots.front()) == canary && Complex(roots.back()) == canary);
  return {roots.begin() + 1, roots.end() - 1};
}

TEST(Zroots, PassesTheCasesThatFitItsPrecision) {
  SLOW_TEST();
  const auto fits = [](const TrueRoot& root) {
    return abs(root.z) == 0 || (abs(root.z) >= std::numeric_limits<Real>::min() &&
                                abs(root.z) <= std::numeric_limits<Real>::max());
  };
  int passed = 0;
  for (const PolyCase& c : poly_cases()) {
    const std::vector<Legacy> rounded = narrowed(c.poly);
    const Poly poly(rounded.begin(), rounded.end());
    if (!std::all_of(poly.begin(), poly.end(), is_finite) || poly.back() == 0.0) continue;
    const Truth truth = poly == c.poly && roundoff == u ? c.truth : true_roots(poly, roundoff);
    if (!std::all_of(truth.begin(), truth.end(), fits)) continue;
    for (const Dialect dialect : {Dialect::f77, Dialect::c}) {
      const Roots roots = solve(dialect, poly);
      EXPECT_EQ(judge_against(truth, poly, roots, roundoff) + judge_sorted(poly, roots), "")
          << c.name;
    }
    ++passed;
  }
  EXPECT_GE(passed, roundoff == u ? 159 : 115);
}

TEST(Zroots, SimpleRealRootsAreExactlyReal) {
  Random random(1);
  for (int draw = 0; draw < 1000; ++draw) {
    const std::vector<Legacy> rounded =
        narrowed(poly_families[1].draw(random, random.integer(1, 12)));
    const Poly poly(rounded.begin(), rounded.end());
    const Truth truth = true_roots(poly);
    const Roots roots = solve(Dialect::f77, poly, draw % 2);
    EXPECT_EQ(judge_sorted(poly, roots), "");
    EXPECT_EQ(
        std::count_if(roots.begin(), roots.end(), [](const Complex& z) { return z.imag() == 0; }),
        std::count_if(truth.begin(), truth.end(), [](const TrueRoot& root) {
          return std::abs(root.z.rounded().imag()) < 1e-25;
        }));
  }
}

TEST(Zroots, ARealRootOfAComplexPolynomialIsExactlyReal) {
  EXPECT_EQ(solve(Dialect::f77, from_roots({3, {-1, 2}, {0, 5}}))[2].imag(), 0);
  // Rounding the coefficients moves this root off the axis, but not by more than they can tell.
  EXPECT_EQ(solve(Dialect::c, from_roots({1.1, {-0.3, 0.7}}))[1].imag(), 0);
}

TEST(Zroots, AnExactMultipleRootIsOneRealValue) {
  for (const Dialect dialect : {Dialect::f77, Dialect::c}) {
    const Roots roots = solve(dialect, {-2, 5, -4, 1});
    EXPECT_TRUE(roots[0] == 1.0 && roots[1] == 1.0 && are_near(roots, {1, 1, 2}));
    EXPECT_EQ(solve(dialect, from_roots(Roots(5, 1.0))), Roots(5, 1.0));
    EXPECT_EQ(solve(dialect, {1, 0, 2, 0, 1}), (Roots{{0, -1}, {0, 1}, {0, -1}, {0, 1}}));
  }
}

TEST(Zroots, PolishingKeepsASmallImaginaryPartThatIsTrue) {
  const double small = roundoff == u ? 1e-12 : 3e-6;
  const Poly poly{{-1, -small}, 1};
  EXPECT_NEAR(solve(Dialect::c, poly)[0].imag(), small, 1e-3 * small);
  EXPECT_EQ(solve(Dialect::c, poly, 0)[0], 1.0);
}

TEST(Zroots, BadInputGivesNaNAndExtremesRaiseNoFlag) {
  for (const Dialect dialect : {Dialect::f77, Dialect::c}) {
    EXPECT_TRUE(all_nan(solve(dialect, {1, NAN, 1})));
    EXPECT_TRUE(all_nan(solve(dialect, {0, 0, 0})));
    EXPECT_TRUE(is_nan(solve(dialect, Poly(CMPLX_MAX_DEGREE + 2, 1.0))[0]));
    std::feclearexcept(FE_ALL_EXCEPT);
    const Roots huge =
        solve(dialect, {std::numeric_limits<Real>::max(), std::numeric_limits<Real>::min()});
    EXPECT_EQ(std::fetestexcept(FE_OVERFLOW | FE_INVALID | FE_DIVBYZERO), 0);
    EXPECT_EQ(huge[0].real(), -INFINITY);
  }
}

TEST(Laguer, ImprovesItsStartOrGivesNaN) {
  std::vector<Legacy> poly = narrowed(from_roots(example_roots()));
  const int m = 5;
  Legacy x(-2.5F, 0.25F), y(0.25F, 2.25F);
  int its = 0;
  laguer_(poly.data(), &m, &x, &its);
  laguer(poly.data(), m, &y, &its);
  EXPECT_TRUE(are_near({x, y}, {-3, {0, 2}}, 16 * roundoff));
  EXPECT_GT(its, 1);
  poly[2] = NAN;
  laguer(poly.data(), m, &x, &its);
  EXPECT_TRUE(is_nan(x));
}

}  // namespace
}  // namespace support
