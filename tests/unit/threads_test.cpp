// Equal input gives equal bits, whatever the threads do.
#include <climits>
#include <cmplx_roots_sg.hpp>
#include <thread>

#include "unit/common.hpp"

namespace support {
namespace {

Roots spiral(size_t count) {
  Roots sources(count);
  for (size_t i = 0; i < count; ++i)
    sources[i] = std::polar(1e-4 * static_cast<double>(i), 3e-3 * static_cast<double>(i));
  return sources;
}

TEST(Threads, BatchesAndPathsGiveEqualBits) {
  Poly lenses = yardstick::lens_path(30011, 1);
  lenses[6UL * 4008] = NAN;
  for (const auto& [polys, degree] :
       {std::pair(lenses, 5), std::pair(yardstick::random_polys(12, 150, 1), 12)}) {
    for (const unsigned flags : {0U, unsigned{CMPLX_ROOTS_PATH}}) {
      const BatchRun one(polys, degree, flags, 1);
      for (const int threads : {0, 2, 7, INT_MAX}) {
        const BatchRun many(polys, degree, flags, threads);
        EXPECT_TRUE(same_bits(many.roots, one.roots) && many.statuses == one.statuses &&
                    many.status == one.status)
            << threads;
      }
    }
  }
}

TEST(Threads, LensesGiveEqualBits) {
  const Roots sources = spiral(15001), few = row(sources, 1, 500);
  const auto points = cmplx_roots_sg::lens_magnification(sources, 1.1, 0.02);
  const auto discs = cmplx_roots_sg::lens_hexadecapole(few, 1.1, 0.02, 1e-3);
  for (const int threads : {0, 2, 7}) {
    EXPECT_TRUE(
        same_bits(cmplx_roots_sg::lens_magnification(sources, 1.1, 0.02, threads).magnifications,
                  points.magnifications));
    EXPECT_TRUE(same_bits(
        cmplx_roots_sg::lens_hexadecapole(few, 1.1, 0.02, 1e-3, 0.0, threads).magnifications,
        discs.magnifications));
  }
}

#ifdef _OPENMP
TEST(Threads, ABatchIsSafeInsideTheCallersParallelRegion) {
  const Poly polys = yardstick::lens_path(9000, 2);
  const BatchRun alone(polys, 5, CMPLX_ROOTS_PATH);
  int equal = 0;
#pragma omp parallel for ordered num_threads(3) reduction(+ : equal)
  for (int threads = 0; threads < 6; ++threads)
    equal += same_bits(BatchRun(polys, 5, CMPLX_ROOTS_PATH, threads).roots, alone.roots) ? 1 : 0;
  EXPECT_EQ(equal, 6);
}
#endif

// CI runs this one under ThreadSanitizer too.
TEST(Concurrent, SingleCallsGiveEqualBits) {
  const std::vector<PolyCase> cases = poly_cases();
  const auto solve_everything = [&](Roots& results) {
    for (const PolyCase& c : cases) {
      for (const Solver& solver : solvers) {
        Roots roots(c.truth.size());
        if (solver.takes(c.poly) && roots.size() <= 20) solver.solve(roots, c.poly);
        append(results, roots);
      }
    }
    for (const Complex& source : spiral(50))
      append(results, cmplx_roots_sg::lens_images(source, 1, 1e-6).images);
  };
  std::vector<Roots> results(4);
  std::vector<std::thread> threads;
  threads.reserve(results.size());
  for (Roots& own : results) threads.emplace_back(solve_everything, std::ref(own));
  for (std::thread& thread : threads) thread.join();
  for (const Roots& own : results) EXPECT_TRUE(same_bits(own, results[0]));
}

}  // namespace
}  // namespace support
