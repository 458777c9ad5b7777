// The C++ headers.
#include <cmplx_roots_sg.hpp>
#include <cmplx_roots_sg_zroots.hpp>
#include <deque>

#include "unit/common.hpp"

namespace support {
namespace {

namespace sg = cmplx_roots_sg;

TEST(Cpp, TakesAnyContiguousContainer) {
  const Complex plain[] = {-6, 11, -6, 1};
  EXPECT_TRUE(are_near(sg::roots_sorted(plain).roots, {1, 2, 3}));
  EXPECT_TRUE(are_near(sg::roots_sorted(std::array<Complex, 3>{2, -3, 1}).roots, {1, 2}));
  EXPECT_TRUE(are_near(sg::roots_gen({2, -3, 1}).roots, {2, 1}));
  const sg::Roots bounded =
      sg::roots_solve_with_radii(plain, CMPLX_ROOTS_ACCURATE, {3.1, 0.9, 2.1});
  EXPECT_TRUE(are_near(bounded.roots, {3, 1, 2}, 1e-20));
  EXPECT_LT(bounded.radii.at(2), 1e-15);
}

TEST(Cpp, StartingValuesSetTheOrder) {
  EXPECT_TRUE(are_near(sg::roots_gen({2, -3, 1}, {0.9, 2.1}).roots, {1, 2}));
  EXPECT_TRUE(
      are_near(sg::roots_batch({2, -3, 1, 2.2, -3.1, 1}, 2, CMPLX_ROOTS_PATH, 1, {1, 2}).roots,
               {1, 2, 1.1, 2}));
  const Poly poly = from_roots(example_roots());
  const sg::Quintic cold = sg::roots_5(poly);
  EXPECT_TRUE(cold.first_3_roots_order_changed);
  EXPECT_FALSE(sg::roots_5(poly, cold.roots).first_3_roots_order_changed);
}

TEST(Cpp, RealAndDistinctRoots) {
  const sg::DistinctRoots distinct = sg::roots_distinct({-2, 5, -4, 1});
  EXPECT_EQ(distinct.roots, (Roots{1, 2}));
  EXPECT_EQ(distinct.multiplicities, (std::vector{2, 1}));
  const sg::RealRoots real = sg::real_roots({1, 0, 1, -4, 0, 1}, 2, 0);
  EXPECT_EQ(real.root_counts, (std::vector{0, 1}));
  EXPECT_EQ(real.roots.at(2), 2);
  EXPECT_EQ(sg::real_roots({1, 0, 1, -4}, 2).status, CMPLX_ERROR_ARRAY_SIZE);
  EXPECT_EQ(sg::roots_distinct({}).status, CMPLX_ERROR_DEGREE);
}

TEST(Cpp, LengthsThatDoNotFitAreErrors) {
  EXPECT_EQ(sg::roots_solve({}).status, CMPLX_ERROR_DEGREE);
  EXPECT_EQ(sg::roots_solve({2, -3, 1}, 0, {1}).status, CMPLX_ERROR_ARRAY_SIZE);
  EXPECT_EQ(sg::roots_5({2, -3, 1}).status, CMPLX_ERROR_ARRAY_SIZE);
  EXPECT_EQ(sg::roots_batch({2, -3, 1, 4}, 2).status, CMPLX_ERROR_ARRAY_SIZE);
  EXPECT_EQ(sg::roots_batch({2, -3, 1}, -1).status, CMPLX_ERROR_DEGREE);
  EXPECT_TRUE(all_nan(sg::roots_solve(Poly(CMPLX_MAX_DEGREE + 2, 1.0)).roots));
}

TEST(Cpp, ZrootsPassesTheCaseFileOnAnyVector) {
  for (const PolyCase& c : poly_cases()) {
    Roots roots(c.truth.size());
    zroots(std::deque<Complex>(c.poly.begin(), c.poly.end()), roots, true);
    EXPECT_EQ(judge_against(c.truth, c.poly, roots) + judge_sorted(c.poly, roots), "") << c.name;
  }
}

TEST(Cpp, ZrootsGivesNaNForBadInput) {
  Roots roots(1);
  NR::zroots(Poly{2, -3, 1}, roots, true);
  EXPECT_TRUE(all_nan(roots));
  Complex x = 2.2;
  int its = 0;
  laguer(Poly{2, -3, 1}, x, its);
  EXPECT_NEAR(x.real(), 2, 1e-15);
  laguer(Poly{}, x, its);
  EXPECT_TRUE(is_nan(x));
}

}  // namespace
}  // namespace support
