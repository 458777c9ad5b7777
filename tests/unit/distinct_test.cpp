// Roots with their multiplicities.
#include "unit/common.hpp"

namespace support {
namespace {

using Counts = std::vector<int>;

TEST(Distinct, ARoundedMultipleRootIsOne) {
  for (const int power : {4, 12, 40}) {
    const DistinctRun run(from_roots(Roots(static_cast<size_t>(power), -0.01885)));
    EXPECT_EQ(run.multiplicities, Counts{power});
    EXPECT_TRUE(are_near(run.roots, {-0.01885}, 1e-17) && is_real(run.roots));
  }
}

TEST(Distinct, RoundedMultipleRootsThatAreApartAreFound) {
  SLOW_IF_EMULATED();
  Random random(1);
  for (int draw = 0; draw < 500; ++draw) {
    const double unit = random.log_between(1e-9, 1e9);
    Roots roots, all;
    Counts expected;
    for (int k = 0; k < 3; ++k) {
      roots.push_back(unit * (Complex(k - 0.8, draw % 2) + random.between(-0.1, 0.1)));
      expected.push_back(random.integer(1, 4));
      all.insert(all.end(), static_cast<size_t>(expected.back()), roots.back());
    }
    const DistinctRun run(from_roots(all));
    ASSERT_EQ(run.multiplicities, expected) << describe(all);
    EXPECT_EQ(run.fault(), "");
  }
}

TEST(Distinct, TheToleranceDecides) {
  const Poly poly = from_roots({1, 1.00001});
  EXPECT_EQ(DistinctRun(poly).multiplicities, (Counts{1, 1}));
  // p = -2.5e-11 midway, and S = 4 there.
  EXPECT_EQ(DistinctRun(poly, 6.2e-12).multiplicities, (Counts{1, 1}));
  const DistinctRun merged(poly, 6.3e-12);
  EXPECT_EQ(merged.multiplicities, Counts{2});
  EXPECT_TRUE(are_near(merged.roots, {1.000005}));
}

// A cube has a_1^2 = 3 a_0 a_2 and a_2^2 = 3 a_1 a_3, which (z - 1)^3 - 1e-8 (z - 1) misses by 1e-8
// / 3 of each. Changing each coefficient by half of that, with the right signs, mends both.
TEST(Distinct, ItIsTheLeastChangeThatCounts) {
  const Poly poly = from_roots({1 - 1e-4, 1, 1 + 1e-4});
  EXPECT_EQ(DistinctRun(poly, 1e-8 / 5.9).multiplicities, Counts{3});
  EXPECT_NE(DistinctRun(poly, 1e-8 / 6.1).multiplicities, Counts{3});
}

// The mean of 6 and 6 +- 7i is a root, and a search for a triple root from there finds -7.
TEST(Distinct, ItIsTheClustersOwnRootsThatBecomeOne) {
  EXPECT_EQ(DistinctRun(from_roots({-7, -7, -7, 0, 0, {6, -7}, 6, {6, 7}})).multiplicities,
            (Counts{3, 2, 1, 1, 1}));
}

TEST(Distinct, ZeroAndInfiniteRootsAreCountedToo) {
  const DistinctRun run({0, 0, 1, 0, 2, 0, 1, 0, 0});
  EXPECT_EQ(run.status, CMPLX_DEGREE_REDUCED);
  EXPECT_EQ(run.roots, (Roots{{0, -1}, 0, {0, 1}, INFINITY}));
  EXPECT_EQ(run.multiplicities, (Counts{2, 2, 2, 2}));
  EXPECT_EQ(DistinctRun({0, -1e-300, 1}, 0.5).multiplicities, (Counts{1, 1}));
}

TEST(Distinct, ExactAndFreshDrawsPass) {
  Random random(2);
  for (int draw = 0; draw < 300; ++draw) {
    const Roots exact = exact_repeats(random, random.integer(1, 12), draw % 2 == 0);
    EXPECT_EQ(judge_repeats(exact, DistinctRun(from_roots(exact)).repeated()), "")
        << describe(exact);
  }
  for (const PolyFamily& family : poly_families) {
    for (int draw = 0; draw < 30; ++draw) {
      const Poly poly = family.draw(random, random.integer(1, 14));
      EXPECT_EQ(DistinctRun(poly).fault(), "") << family.name << describe(poly);
    }
  }
}

}  // namespace
}  // namespace support
