// The fast paths really serve the ordinary case.
// This program links the library's objects, so that it can count what the API does not show.
#include <cmplx_roots_sg.hpp>

#include "bench/drawn.hpp"
#include "internal/probes.hpp"
#include "support/kinds.hpp"
#include "support/quad_families.hpp"
#include "unit/common.hpp"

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
  SLOW_TEST();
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

TEST(FastPath, PoorStartsDoNotNeedIt) {
  constexpr size_t count = 2048;
  const Poly polys = yardstick::lens_rims(count, 1e-6, 1, false, 5);
  Roots roots(5);
  EXPECT_LT(sure_runs_in([&] {
              for (size_t i = 0; i < count; ++i)
                cmplx_roots_gen(roots.data(), &polys[6 * i], 5, true, true);
              cmplx_roots_sg::roots_batch(polys, 5, CMPLX_ROOTS_PATH);
            }),
            count / 1000);
}

#if CMPLX_HAS_QUAD
// A point that leaps over the origin must not swing outward until the sweeps run out.
TEST(FastPath, TheSureSolversFirstStartServesAQuadPolynomial) {
  SLOW_TEST();
  for (const auto& [degree, step] : {std::pair{38, 1}, {50, 1}, {60, 0}}) {
    QuadVector roots;
    for (int i = 0; i < degree; ++i) roots.emplace_back(step == 0 ? -1 : 1 + i);
    const unsigned long before = probes::fresh_starts;
    EXPECT_EQ(cmplx_roots_sg::roots_solve_quad(quad_from_roots(roots)).status, CMPLX_OK);
    EXPECT_EQ(probes::fresh_starts - before, 1U) << degree;
  }
}
#endif

TEST(FastPath, AnExactDoubleRootDoesNotNeedIt) {
  for (const Solver& solver : solvers) {
    Roots roots{1.01, 0.99, 2};
    if (solver.degree == 0) {
      EXPECT_EQ(sure_runs_in([&] { solver.solve(roots, {-2, 5, -4, 1}); }), 0U) << solver.name;
    }
  }
}

}  // namespace
}  // namespace support
