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
  SLOW_IF_EMULATED();
  Poly lenses = yardstick::lens_path(30011, 1);
  lenses[6UL * 4008] = NAN;
  for (const auto& [polys, degree] :
       {std::pair(lenses, 5), std::pair(yardstick::random_polys(40, 150, 1), 40)}) {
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

TEST(Threads, RealRootsGiveEqualBits) {
  std::vector<double> polys;
  for (const Complex& a : yardstick::random_polys(4, 20011, 1)) polys.push_back(a.real());
  polys[5UL * 9000] = NAN;
  const auto one = cmplx_roots_sg::real_roots(polys, 4);
  for (const int threads : {0, 2, 7}) {
    const auto many = cmplx_roots_sg::real_roots(polys, 4, -infinity, infinity, threads);
    EXPECT_TRUE(same_bits(many.roots, one.roots) && many.root_counts == one.root_counts) << threads;
    EXPECT_EQ(many.status, CMPLX_ERROR_NOT_FINITE);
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

TEST(Threads, DiscsGiveEqualBits) {
  const Roots sources = spiral(3000), positions{0, 1.1, {0.3, 0.9}};
  const auto all = [&](int threads) {
    const auto model =
        cmplx_roots_sg::lens_model(sources, std::vector(3000, 1.1), 0.02, 1e-3, 0.5, 1e-3, threads);
    Roots results = model.centroids;
    for (const auto& gradient : model.gradients)
      append(results, Roots(gradient.begin(), gradient.end()));
    for (const auto& discs : {cmplx_roots_sg::lens_disc(sources, 1.1, 0.02, 1e-3, 0, 1e-3, threads),
                              cmplx_roots_sg::multilens_disc(sources, positions, {1, 0.02, 1e-3},
                                                             1e-3, 0, 1e-3, threads)})
      append(results, Roots(discs.magnifications.begin(), discs.magnifications.end()));
    return results;
  };
  const Roots one = all(1);
  for (const int threads : {0, 7}) EXPECT_TRUE(same_bits(all(threads), one)) << threads;
}

// It has more chunks than are stitched in one go.
TEST(Threads, ALongPathOfHighDegreeKeepsItsOrder) {
  SLOW_TEST();
  constexpr int degree = 33, count = 34000;
  Poly polys(size_t{count} * (degree + 1));
  for (size_t i = 0; i < count; ++i) {
    polys[i * (degree + 1)] = -std::polar(1.0, 2 * M_PI * static_cast<double>(i) / (count - 1));
    polys[i * (degree + 1) + degree] = 1;
  }
  const BatchRun run(polys, degree, CMPLX_ROOTS_PATH, 4);
  Roots turned = run[0];
  for (Complex& root : turned) root *= std::polar(1.0, 2 * M_PI / degree);
  EXPECT_TRUE(are_near(run[count - 1], turned));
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
