// Starting values as poor as those of real programs.
#include "bench/drawn.hpp"
#include "unit/common.hpp"

namespace support {
namespace {

constexpr unsigned warm = CMPLX_ROOTS_WARM, path = CMPLX_ROOTS_PATH;

// Stars and planets on caustics, and planets near the centre.
Poly rims() {
  Poly polys = yardstick::lens_rims(192, 0.01, 1, false, 2);
  for (const bool central : {false, true})
    append(polys, yardstick::lens_rims(192, 1e-6, 1e-3, central, 3));
  return polys;
}

TEST(Starts, AChainOfCallsRoundRimsKeepsGoodPlaces) {
  const Poly polys = rims();
  Roots general(5), quintic(5);
  for (size_t i = 0; i < polys.size() / 6; ++i) {
    const Poly poly = row(polys, i, 6);
    const Roots starts = general, before = quintic;
    const int status = cmplx_roots_gen(general.data(), poly.data(), 5, true, true);
    ASSERT_EQ(judge(poly, general, status) + (i > 0 ? judge_places(starts, general) : ""), "") << i;
    bool changed = false;
    const int own_status = cmplx_roots_5(quintic.data(), &changed, poly.data(), true);
    ASSERT_EQ(judge(poly, quintic, own_status) + judge_closest_pair(quintic), "") << i;
    for (size_t k = 0; !changed && k < 3; ++k)
      for (const Complex& other : quintic)
        ASSERT_LE(std::abs(quintic[k] - before[k]), std::abs(other - before[k])) << i;
  }
}

TEST(Starts, APathRoundRimsKeepsGoodPlaces) {
  const BatchRun run(rims(), 5, path);
  EXPECT_EQ(run.fault(), "");
  for (size_t i = 1; i < run.count; ++i) ASSERT_EQ(judge_places(run[i - 1], run[i]), "") << i;
}

// The roots that stand still have their places throughout, and the zero root is shared by all rows.
TEST(Starts, APathThatKeepsLosingItsTrailsKeepsTheRootsThatStay) {
  Random random(1);
  for (const int moving : {2, 12}) {
    Poly polys;
    for (int i = 0; i < 400; ++i) {
      Roots roots{0, 2, 2, -3};
      for (int k = 0; k < moving; ++k)
        roots.push_back(
            std::polar(1.0, (i / 100 == 2 ? 1e-3 * i : random.between(0, 0.45)) + 0.5 * k));
      Poly poly = from_roots(roots);
      if (i % 37 == 36) poly[1] = NAN;
      append(polys, poly);
    }
    Roots starts{2, 0, -3, 2};
    starts.resize(static_cast<size_t>(moving) + 4, not_a_number);
    const BatchRun run(polys, moving + 4, path | warm, 1, starts);
    for (size_t i = 0; i < run.count; ++i)
      ASSERT_TRUE(i % 37 == 36 ? all_nan(run[i]) : are_near(row(run[i], 0, 4), {2, 0, -3, 2}, 1e-5))
          << i;
  }
}

TEST(Starts, APathMayLoseItsDegreeBesideASharedZeroRoot) {
  Random random(2);
  Poly polys;
  for (int i = 0; i < 200; ++i)
    append(polys,
           {0, random.in_square(), random.in_square(), random.in_square(), i % 3 == 0 ? 0.0 : 1.0});
  const BatchRun run(polys, 4, path);
  EXPECT_EQ(run.fault(), "");
  for (size_t i = 1; i < run.count; ++i) ASSERT_EQ(judge_places(run[i - 1], run[i]), "") << i;
}

TEST(Starts, SpoiledOnesGiveTheRootsAndKeepGoodPlacesAtEveryDegree) {
  Random random(3);
  for (const int degree : {2, 3, 4, 5, 8, 10, 11, 24, 40}) {
    const size_t count = degree <= 10 ? 70 : 9;
    const Poly polys = yardstick::random_polys(degree, count, 4);
    const Roots starts = spoil(random, BatchRun(polys, degree).roots, 6);
    const BatchRun run(polys, degree, warm, 1, starts);
    EXPECT_EQ(run.fault(), "");
    for (size_t i = 0; i < count; ++i) {
      const Poly poly = row(polys, i, degree + 1);
      const Roots own = row(starts, i, degree);
      Roots roots = own;
      const int status = cmplx_roots_solve(roots.data(), nullptr, poly.data(), degree, warm);
      ASSERT_EQ(judge(poly, roots, status) + judge_places(own, roots) + judge_places(own, run[i]),
                "")
          << degree << " " << i;
      ASSERT_TRUE(same_bits(BatchRun(poly, degree, warm, 1, own).roots, run[i]))
          << degree << " " << i;
    }
  }
}

TEST(Starts, AnUnknownStartTakesNoOthersRoot) {
  for (const Roots& exact : {Roots{1, 5}, Roots{1, 5, -7}, Roots{1, 5, -7, {0, 9}}}) {
    const Poly poly = from_roots(exact);
    for (size_t known = 0; known < exact.size(); ++known) {
      for (const Complex& root : exact) {
        Roots roots(exact.size(), not_a_number);
        roots[known] = root + 0.1;
        ASSERT_EQ(cmplx_roots_gen(roots.data(), poly.data(), degree_of(poly), true, true),
                  CMPLX_OK);
        EXPECT_TRUE(are_near({roots[known]}, {root}));
      }
    }
  }
}

TEST(Starts, AMultipleRootKeepsAllItsPlacesAmongWildStarts) {
  Random random(4);
  for (const size_t simple : {2U, 14U}) {
    Roots exact(4, 0.5);
    for (size_t k = 0; k < simple; ++k)
      exact.push_back(std::polar(2.0, 0.4 * static_cast<double>(k)));
    const Poly poly = from_roots(exact);
    Roots starts(exact.size());
    for (size_t i = 0; i < starts.size(); ++i)
      starts[i] = i < simple ? random.in_square(0.3) : 0.5 + random.of_size(1e-6, 1e-3);
    for (const Solver& solver : solvers) {
      if (!solver.warm || solver.degree != 0) continue;
      Roots roots = starts;
      ASSERT_EQ(solver.solve(roots, poly), CMPLX_OK);
      EXPECT_TRUE(are_near({roots.end() - 4, roots.end()}, Roots(4, 0.5), 1e-2)) << solver.name;
    }
  }
}

}  // namespace
}  // namespace support
