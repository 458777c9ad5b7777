// The fast paths really serve the ordinary case, and single calls do not allocate.
// This program links the library's objects, so that it can count what the API does not show.
#include <cmplx_roots_sg.hpp>

#include "internal/probes.hpp"
#include "support/kinds.hpp"
#include "unit/common.hpp"

namespace {

size_t allocations = 0, allocated_bytes = 0, failing_allocation = 0;

}  // namespace

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's --wrap sets these names.
extern "C" void* __real_malloc(size_t bytes);
extern "C" void* __wrap_malloc(size_t bytes) {
  allocated_bytes += bytes;
  return ++allocations == failing_allocation ? nullptr : __real_malloc(bytes);
}
// NOLINTEND(bugprone-reserved-identifier)

namespace support {
namespace {

template <class Work>
unsigned long sure_runs_in(Work work) {
  const unsigned long before = probes::sure_solver_runs;
  work();
  return probes::sure_solver_runs - before;
}

TEST(FastPath, TheCounterSeesTheSureSolver) {
  EXPECT_EQ(sure_runs_in([] { cold_roots(from_roots({1, 1, 1, 2, 3})); }), 1U);
}

TEST(FastPath, TheSureSolverRunsOnUnderOneLensQuinticInAThousand) {
  constexpr size_t count = 20000;
  for (const Poly& polys : {yardstick::lens_cold(count, 7), yardstick::lens_path(count, 7)}) {
    for (const Solver& solver : solvers) {
      if (solver.degree != 0 && solver.degree != 5) continue;
      Roots roots(5);
      EXPECT_LT(sure_runs_in([&] {
                  for (size_t i = 0; i < count; ++i) solver.solve(roots, row(polys, i, 6));
                }),
                count / 1000)
          << solver.name;
    }
    for (const unsigned flags : {0U, unsigned{CMPLX_ROOTS_PATH}})
      EXPECT_LT(sure_runs_in([&] { cmplx_roots_sg::roots_batch(polys, 5, flags); }), count / 1000);
  }
}

TEST(FastPath, RandomAndNearlyBinomialPolynomialsNeverNeedIt) {
  Random random(1);
  for (size_t family = 0; family < 3; ++family)
    for (const int degree : {2, 3, 4, 7, 10, 11, 30, 100, 400})
      EXPECT_EQ(sure_runs_in([&] {
                  for (int draw = 0; draw < 1200 / degree; ++draw)
                    cold_roots(poly_families[family].draw(random, degree));
                }),
                0U)
          << family << " " << degree;
}

TEST(FastPath, TheWildKindsSeldomNeedIt) {
  Random random(3);
  for (const int degree : {4, 5, 10, 17}) {
    constexpr size_t count = 500;
    Poly polys;
    for (size_t i = 0; i < count; ++i) append(polys, wild_kind(random, degree));
    Roots roots;
    // The exceptions are "off centre" roots, which above degree 10 the rounding scatters far.
    const size_t limit = count / (degree <= 10 ? 100 : 10);
    EXPECT_LE(sure_runs_in([&] { roots = cmplx_roots_sg::roots_batch(polys, degree).roots; }),
              limit);
    EXPECT_LE(sure_runs_in([&] { cmplx_roots_sg::roots_batch(polys, degree, 0, 1, roots); }),
              limit);
    EXPECT_LE(sure_runs_in([&] {
                for (size_t i = 0; i < count; ++i) cold_roots(row(polys, i, degree + 1));
              }),
              limit);
  }
}

TEST(FastPath, AnExactDoubleRootDoesNotNeedIt) {
  for (const Solver& solver : solvers) {
    Roots roots{1.01, 0.99, 2};
    if (solver.degree == 0) {
      EXPECT_EQ(sure_runs_in([&] { solver.solve(roots, {-2, 5, -4, 1}); }), 0U) << solver.name;
    }
  }
}

TEST(Memory, SingleCallsDoNotAllocateUpToDegree100) {
  Random random(2);
  allocations = 0;
  for (const PolyFamily& family : poly_families) {
    for (const int degree : {2, 3, 5, 100}) {
      const Poly poly = family.draw(random, degree);
      Roots roots = cmplx_roots_sg::roots_solve_with_radii(poly).roots;
      for (const Solver& solver : solvers)
        if (solver.takes(poly)) solver.solve(roots, poly);
      cmplx_roots_sg::roots_distinct(poly);
      RealRun({poly});
    }
  }
  EXPECT_EQ(allocations, 0U);
  cold_roots(poly_families[0].draw(random, 101));
  EXPECT_GT(allocations, 0U);
}

TEST(Memory, ItIsLinearInTheDegreeAndDoesNotGrowWithTheCount) {
  const auto bytes_for = [](int degree, size_t count, unsigned flags) {
    const Poly polys = yardstick::random_polys(degree, count, 1);
    allocated_bytes = 0;
    cmplx_roots_sg::roots_batch(polys, degree, flags);
    return allocated_bytes;
  };
  EXPECT_LE(bytes_for(1000, 1, 0), 200U * 1000);
  EXPECT_EQ(bytes_for(10, 10000, 0) + bytes_for(10, 10000, CMPLX_ROOTS_PATH), 0U);
}

TEST(Memory, EachFailedAllocationIsReportedOrSurvived) {
  const Poly polys = yardstick::random_polys(170, 2, 1), poly = row(polys, 0, 171);
  const Roots starts = cold_roots(poly);
  const int real_count = RealRun({real_part(poly)}).counts[0];
  int refusals = 0;
  for (failing_allocation = 1; failing_allocation < 45; ++failing_allocation) {
    allocations = 0;
    const auto single = cmplx_roots_sg::roots_solve_with_radii(poly, CMPLX_ROOTS_ACCURATE, starts);
    EXPECT_TRUE(single.status == CMPLX_ERROR_NO_MEMORY
                    ? all_nan(single.roots)
                    : judge(poly, single.roots, single.status).empty());
    allocations = 0;
    const DistinctRun distinct(real_part(poly));
    EXPECT_TRUE(distinct.status == CMPLX_ERROR_NO_MEMORY ? distinct.roots.empty()
                                                         : distinct.fault().empty());
    allocations = 0;
    const RealRun real({real_part(poly)});
    EXPECT_TRUE(real.status == CMPLX_ERROR_NO_MEMORY ? real.counts[0] == real.status
                                                     : real.counts[0] == real_count);
    allocations = 0;
    const BatchRun path(polys, 170, CMPLX_ROOTS_PATH);
    for (size_t i = 0; i < 2; ++i)
      EXPECT_TRUE(path.statuses[i] == CMPLX_ERROR_NO_MEMORY
                      ? all_nan(path[i])
                      : judge(row(polys, i, 171), path[i], path.statuses[i]).empty());
    refusals +=
        single.status == CMPLX_ERROR_NO_MEMORY && path.status == CMPLX_ERROR_NO_MEMORY ? 1 : 0;
  }
  failing_allocation = 0;
  EXPECT_GT(refusals, 1);
}

}  // namespace
}  // namespace support
