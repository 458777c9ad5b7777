// Batches of unrelated polynomials.
#include "support/kinds.hpp"
#include "unit/common.hpp"

namespace support {
namespace {

constexpr unsigned warm = CMPLX_ROOTS_WARM, accurate = CMPLX_ROOTS_ACCURATE;

// From every family, so that easy and hard polynomials share packs.
Poly mixed_polys(int degree, size_t count) {
  Random random(static_cast<unsigned>(degree));
  Poly polys;
  while (polys.size() < count * static_cast<size_t>(degree + 1)) {
    const Poly poly =
        poly_families[random.integer(0, 1) == 0 ? 0 : random.index(poly_families.size())].draw(
            random, degree);
    if (degree_of(poly) == degree) append(polys, poly);
  }
  return polys;
}

TEST(Batch, TheCaseFilePassesWithNeighboursOfItsDegree) {
  std::map<int, Poly> by_degree;
  for (const PolyCase& c : poly_cases()) append(by_degree[degree_of(c.poly)], c.poly);
  for (const auto& [degree, polys] : by_degree)
    for (const unsigned flags : {0U, accurate, unsigned{CMPLX_ROOTS_PATH}})
      EXPECT_EQ(BatchRun(polys, degree, flags).fault(), "") << degree;
}

TEST(Batch, ResultsDoNotDependOnPlaceOrNeighbours) {
  SLOW_TEST();
  Random random(1);
  for (const int degree : {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 17, 32, 33}) {
    const Poly polys = mixed_polys(degree, degree < 20 ? 75 : 35);
    const Roots starts = spoil(random, BatchRun(polys, degree).roots, 0);
    for (const unsigned flags : {0U, accurate, warm, warm | accurate}) {
      const BatchRun all(polys, degree, flags, 1, starts);
      EXPECT_EQ(all.fault(), "") << degree;
      for (size_t i = 0; i < all.count; ++i) {
        const BatchRun alone(row(polys, i, degree + 1), degree, flags, 1, row(starts, i, degree));
        ASSERT_TRUE(same_bits(alone.roots, all[i]) && alone.status == all.statuses[i])
            << degree << " " << i;
      }
    }
  }
}

TEST(Batch, RowsThatFailTogetherKeepTheirOwnResults) {
  Random random(2);
  for (const int degree : {4, 10, 17}) {
    Poly polys;
    for (int i = 0; i < 150; ++i)
      append(polys, i % 2 == 0 ? wild_kind(random, degree) : own_kind(random, degree));
    const BatchRun all(polys, degree);
    EXPECT_EQ(all.fault(), "");
    for (size_t i = 0; i < all.count; ++i) {
      const Poly poly = row(polys, i, degree + 1);
      EXPECT_EQ(judge_conjugates(poly, all[i]), "");
      ASSERT_TRUE(same_bits(BatchRun(poly, degree).roots, all[i])) << degree << " " << i;
    }
  }
}

TEST(Batch, APartThatUnderflowsIsNoNegativeZero) {
  const Poly poly{5.5346645791831966e-149, 3.6898150030951564e-200, 2.2742898263116675e+182};
  const BatchRun run(poly, 2);
  EXPECT_EQ(run.fault() + judge_conjugates(poly, run.roots), "");
}

TEST(Batch, ABadPolynomialWithAZeroRootIsAllNaN) {
  for (const unsigned flags : {0U, warm, unsigned{CMPLX_ROOTS_SORTED}}) {
    const BatchRun run({0, 1, NAN, 1, 0, 2, -3, 1}, 3, flags, 1, {0, 1, 2, 0, 1, 2});
    EXPECT_EQ(run.statuses, (std::vector<int>{CMPLX_ERROR_NOT_FINITE, CMPLX_OK}));
    EXPECT_TRUE(all_nan(run[0]));
  }
}

TEST(Batch, EveryCountAndEveryPositionGiveTheSameBits) {
  const Poly polys = yardstick::lens_cold(100, 1);
  const BatchRun all(polys, 5);
  for (int count = 0; count <= 100; ++count) {
    const BatchRun tail({polys.end() - 6L * count, polys.end()}, 5);
    EXPECT_EQ(tail.status, CMPLX_OK);
    EXPECT_TRUE(same_bits(tail.roots, Roots(all.roots.end() - 5L * count, all.roots.end())))
        << count;
  }
}

TEST(Batch, ABadPolynomialSpoilsNoOther) {
  const Poly polys = yardstick::lens_cold(40, 2);
  const BatchRun clean(polys, 5);
  for (size_t bad = 0; bad < 40; ++bad) {
    Poly spoilt = polys;
    spoilt[6 * bad + bad % 6] = bad % 2 == 0 ? NAN : INFINITY;
    const BatchRun run(spoilt, 5);
    EXPECT_EQ(run.status, CMPLX_ERROR_NOT_FINITE);
    for (size_t i = 0; i < 40; ++i) {
      EXPECT_EQ(run.statuses[i], i == bad ? CMPLX_ERROR_NOT_FINITE : CMPLX_OK);
      EXPECT_TRUE(i == bad ? all_nan(run[i]) : same_bits(run[i], clean[i]));
    }
  }
}

TEST(Batch, TheWorstStatusIsReturned) {
  EXPECT_EQ(BatchRun({1, 1, 1, 1, 1, 0}, 2).status, CMPLX_DEGREE_REDUCED);
  EXPECT_EQ(BatchRun({1, 1, 0, 0, 0, 0, 1, 1, 1}, 2).status, CMPLX_ERROR_ZERO_POLYNOMIAL);
  EXPECT_EQ(BatchRun({1, 0, 2}, 0, CMPLX_ROOTS_PATH).statuses,
            (std::vector<int>{CMPLX_OK, CMPLX_ERROR_ZERO_POLYNOMIAL, CMPLX_OK}));
}

TEST(Batch, AccurateHoldsInEveryLane) {
  for (int degree = 2; degree <= 10; ++degree) {
    const BatchRun run(mixed_polys(degree, 40), degree, accurate);
    for (size_t i = 0; i < run.count; ++i)
      EXPECT_EQ(judge_accuracy(true_roots(row(run.polys, i, degree + 1)), run[i]), "");
  }
}

TEST(Batch, WarmRootsKeepTheirPlaces) {
  const Poly polys = yardstick::random_polys(7, 50, 3);
  Roots expected = BatchRun(polys, 7).roots;
  for (auto first = expected.begin(); first != expected.end(); first += 7)
    std::reverse(first, first + 7);
  Roots starts = expected;
  for (size_t i = 0; i < starts.size(); ++i)
    starts[i] = i % 23 == 0 ? not_a_number : starts[i] + 1e-3;
  EXPECT_TRUE(are_near(BatchRun(polys, 7, warm, 1, starts).roots, expected, 1e-11));
}

TEST(Batch, ArraysNeedOnlyADoublesAlignment) {
  const BatchRun aligned(yardstick::lens_cold(50, 4), 5);
  std::vector<double> polys(601), roots(501);
  std::memcpy(&polys[1], aligned.polys.data(), 600 * sizeof(double));
  ASSERT_EQ(cmplx_roots_batch(reinterpret_cast<Complex*>(&roots[1]), nullptr,
                              reinterpret_cast<Complex*>(&polys[1]), 5, 50, 0, 1),
            CMPLX_OK);
  const auto* found = reinterpret_cast<const Complex*>(&roots[1]);
  EXPECT_TRUE(same_bits(Roots(found, found + 250), aligned.roots));
}

}  // namespace
}  // namespace support
