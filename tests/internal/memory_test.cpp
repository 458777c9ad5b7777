// What the library allocates, and what it does when it cannot. The linker lets this program count
// its allocations, and fail any one of them.
#include <cmplx_roots_sg.hpp>

#include "support/big_judge.hpp"
#include "support/quad_families.hpp"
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

namespace sg = cmplx_roots_sg;

TEST(Memory, SingleCallsDoNotAllocateUpToDegree100) {
  SLOW_IF_EMULATED();
  Random random(2);
  allocations = 0;
  for (const PolyFamily& family : poly_families) {
    for (const int degree : {2, 3, 5, 100}) {
      const Poly poly = family.draw(random, degree);
      Roots roots = cmplx_roots_sg::roots_solve_with_radii(poly).roots;
      for (const Solver& solver : solvers)
        if (solver.takes(poly)) solver.solve(roots, poly);
      cmplx_roots_sg::roots_distinct(poly);
      const RealRun real({poly});
      if (degree <= 50) sg::chebyshev_roots(poly);
#if CMPLX_HAS_QUAD
      if (degree <= 50 || &family == poly_families.data()) sg::roots_solve_quad(to_quad(poly));
#endif
    }
  }
  EXPECT_EQ(allocations, 0U);
  cold_roots(poly_families[0].draw(random, 101));
  EXPECT_GT(allocations, 0U);
}

TEST(Memory, ItIsLinearInTheDegreeAndDoesNotGrowWithTheCount) {
  SLOW_IF_EMULATED();
  const auto bytes_for = [](int degree, size_t count, unsigned flags) {
    const Poly polys = yardstick::random_polys(degree, count, 1);
    allocated_bytes = 0;
    cmplx_roots_sg::roots_batch(polys, degree, flags);
    return allocated_bytes;
  };
  EXPECT_LE(bytes_for(1000, 1, 0), 200U * 1000);
  EXPECT_EQ(bytes_for(10, 10000, 0) + bytes_for(10, 10000, CMPLX_ROOTS_PATH), 0U);
}

// Fails each allocation of a call in turn. check(result) is for every result, and returns whether
// the call has reported the failure.
template <class Call, class Check>
void fail_each_allocation(const char* name, Call call, Check check) {
  SCOPED_TRACE(name);
  for (size_t failing = 1;; ++failing) {
    SCOPED_TRACE(failing);
    allocations = 0;
    failing_allocation = failing;
    const auto result = call();
    failing_allocation = 0;
    const bool has_failed = allocations >= failing, is_reported = check(result);
    if (has_failed) continue;
    EXPECT_FALSE(is_reported);
    EXPECT_GT(failing, 1U);
    return;
  }
}

bool is_report(int status) { return status == CMPLX_ERROR_NO_MEMORY; }

TEST(Memory, EachFailedAllocationForRootsIsReportedOrSurvived) {
  SLOW_IF_EMULATED();
  const Poly polys = yardstick::random_polys(170, 2, 1), poly = row(polys, 0, 171),
             real = real_part(poly), doubled = product(row(polys, 0, 61), row(polys, 0, 61));
  const Roots starts = cold_roots(poly);
  const auto solve = [](const Poly& own, unsigned flags, const Roots& from) {
    fail_each_allocation(
        "solve", [&] { return sg::roots_solve_with_radii(own, flags, from); },
        [&](const sg::Roots& found) {
          EXPECT_TRUE(is_report(found.status) ? all_nan(found.roots)
                                              : judge(own, found.roots, found.status).empty());
          return is_report(found.status);
        });
  };
  solve(poly, CMPLX_ROOTS_ACCURATE, starts);
  solve(real, CMPLX_ROOTS_SORTED, {});
  solve(doubled, 0, {});
  fail_each_allocation(
      "sorted", [&] { return sg::roots_sorted(real); },
      [&](const sg::Roots& found) {
        EXPECT_TRUE(is_report(found.status) ? all_nan(found.roots)
                                            : judge(real, found.roots, found.status).empty());
        return is_report(found.status);
      });
  fail_each_allocation(
      "distinct", [&] { return DistinctRun(real); },
      [](const DistinctRun& run) {
        EXPECT_TRUE(is_report(run.status) ? run.roots.empty() : run.fault().empty());
        return is_report(run.status);
      });
  Poly repeated(59);
  repeated[0] = repeated[58] = 1;  // Every root is double.
  for (const Poly& series : {real, repeated})
    fail_each_allocation(
        "chebyshev", [&] { return sg::chebyshev_roots(series, CMPLX_ROOTS_SORTED); },
        [&](const sg::Roots& found) {
          EXPECT_TRUE(is_report(found.status)
                          ? all_nan(found.roots)
                          : judge_series(series, found.roots, found.status).empty());
          return is_report(found.status);
        });
#if CMPLX_HAS_QUAD
  const sg::QuadVector quad = to_quad(row(real, 0, 103));
  fail_each_allocation(
      "quad", [&] { return sg::roots_solve_quad(quad); },
      [&](const sg::QuadRoots& found) {
        EXPECT_TRUE(is_report(found.status) ? found.roots[0] != found.roots[0]
                                            : judge_quad(quad, found.roots, found.status).empty());
        return is_report(found.status);
      });
#endif
  const int real_count = RealRun({real}).counts[0];
  fail_each_allocation(
      "real", [&] { return RealRun({real}); },
      [&](const RealRun& run) {
        EXPECT_EQ(run.counts[0], is_report(run.status) ? run.status : real_count);
        return is_report(run.status);
      });
  for (const unsigned flags : {0U, unsigned{CMPLX_ROOTS_PATH}})
    fail_each_allocation(
        "batch", [&] { return BatchRun(polys, 170, flags); },
        [&](const BatchRun& run) {
          for (size_t i = 0; i < 2; ++i)
            EXPECT_TRUE(is_report(run.statuses[i])
                            ? all_nan(run[i])
                            : judge(row(polys, i, 171), run[i], run.statuses[i]).empty());
          return is_report(run.status);
        });
}

// Each source has its value within this error, or else NaN and the report.
template <class Call>
void fail_each_for_sources(const char* name, double error, Call call) {
  const auto right = call();
  fail_each_allocation(name, call, [&](const auto& found) {
    for (size_t i = 0; i < right.magnifications.size(); ++i) {
      if (is_report(found.statuses[i])) {
        EXPECT_TRUE(std::isnan(found.magnifications[i]) && is_report(found.status));
      } else {
        EXPECT_EQ(found.statuses[i], right.statuses[i]);
        EXPECT_NEAR(found.magnifications[i] / right.magnifications[i], 1, error);
      }
    }
    return is_report(found.status);
  });
}

TEST(Memory, EachFailedAllocationForLensesIsReportedOrSurvived) {
  SLOW_TEST();
  const Complex source(1e-3, 1e-3);
  const Roots track = track_through(source, 1e-3), positions{0, 0.8, {0.3, 1.1}};
  const std::vector masses{1.0, 1e-3, 2e-3};
  std::vector<double> separations(track.size());
  for (size_t i = 0; i < track.size(); ++i) separations[i] = 0.8 + 1e-4 * static_cast<double>(i);
  EXPECT_NEAR(sg::lens_disc({source}, 0.8, 1e-3, 1e-3, 0.5, 1e-4).magnifications[0], 682.32, 0.07);
  for (const Roots& sources : {Roots{source}, track}) {
    for (const double tolerance : {1e-4, 1e-7})
      fail_each_for_sources("disc", tolerance, [&] {
        return sg::lens_disc(sources, 0.8, 1e-3, 1e-3, 0.5, tolerance);
      });
    for (const double rho : {0.0, 1e-3})
      fail_each_for_sources("multilens", 1e-4, [&] {
        return sg::multilens_disc(sources, positions, masses, rho, 0.5, 1e-4);
      });
  }
  fail_each_for_sources("model", 1e-4,
                        [&] { return sg::lens_model(track, separations, 1e-3, 1e-3, 0.5, 1e-4); });
  Roots orbits;
  for (const double s : separations) append(orbits, {0, s, positions[2]});
  fail_each_for_sources("general", 1e-2, [&] {
    return sg::multilens_model({source, 0.1}, {positions, masses, 0.1, 1e-3},
                               {1e-3, CMPLX_LAW_SQUARE_ROOT, {0.3, 0.2}}, 1e-2);
  });
  fail_each_for_sources("moving", 1e-4, [&] {
    return sg::multilens_model(track, {orbits, masses}, {1e-3}, 1e-4);
  });
  fail_each_for_sources("hexadecapole", 0,
                        [&] { return sg::lens_hexadecapole(track, 0.8, 1e-3, 1e-3, 0.5); });

  const Roots images = sg::multilens_images(source, positions, masses).images;
  fail_each_allocation(
      "images", [&] { return sg::multilens_images(source, positions, masses); },
      [&](const sg::LensImages& found) {
        EXPECT_TRUE(same_bits(found.images, is_report(found.status) ? Roots{} : images));
        return is_report(found.status);
      });
  const auto outline = [](const auto& call) {
    const sg::Caustics right = call();
    fail_each_allocation("caustics", call, [&](const sg::Caustics& found) {
      EXPECT_EQ(found.curves.size(), is_report(found.status) ? 0 : right.curves.size());
      for (size_t k = 0; k < found.curves.size(); ++k)
        EXPECT_TRUE(same_bits(found.curves[k].caustic, right.curves[k].caustic));
      return is_report(found.status);
    });
  };
  outline([] { return sg::lens_caustics(0.8, 1e-3, 50); });
  outline([&] { return sg::multilens_caustics(positions, masses, 50); });
}

}  // namespace
}  // namespace support
