// How much of the caller's stack a call takes. Each runs on a thread whose stack is painted first.
// The limit is for an optimised build without a sanitizer.
#include "unit/common.hpp"

#if !defined(_WIN32) && defined(SG_HAS_SMALL_FRAMES)
#include <pthread.h>

#include <cmplx_roots_sg.hpp>

#include "support/kinds.hpp"
#include "support/quad_families.hpp"
#include "support/series_families.hpp"

namespace support {
namespace {

namespace sg = cmplx_roots_sg;

constexpr size_t stack_limit = 96 * 1024;

size_t stack_taken_by(const std::function<void()>& work) {
  constexpr size_t size = 1024 * 1024, page = 64 * 1024;
  constexpr unsigned char paint = 0xA5;
  std::vector<unsigned char> memory(size + page, paint);
  unsigned char* const bottom =
      memory.data() + (page - reinterpret_cast<uintptr_t>(memory.data()) % page);
  struct Job {
    const std::function<void()>& work;
    const void* top;
  } job{work, nullptr};
  const auto run = [](void* address) -> void* {
    Job& own = *static_cast<Job*>(address);
    own.top = __builtin_frame_address(0);
    own.work();
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_t thread;
  pthread_attr_init(&attributes);
  if (pthread_attr_setstack(&attributes, bottom, size) != 0 ||
      pthread_create(&thread, &attributes, run, &job) != 0)
    return size;
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  const unsigned char* lowest =
      std::find_if(bottom, bottom + size, [](unsigned char byte) { return byte != paint; });
  return static_cast<size_t>(static_cast<const unsigned char*>(job.top) - lowest);
}

void expect_small(const char* what, const std::function<void()>& work) {
  const size_t taken = stack_taken_by(work);
  testing::Test::RecordProperty(what, static_cast<int>(taken));
  EXPECT_LE(taken, stack_limit) << what;
}

// The first takes only the fast stages. The second goes on to the sure solver's clusters, and the
// third does so behind a zero root.
std::vector<Poly> deep_polys(int degree) {
  const auto n = static_cast<size_t>(degree);
  Roots with_zero(n, -1.0);
  with_zero[0] = 0;
  return {yardstick::random_polys(degree, 1, 1), from_roots(Roots(n, -1.0)), from_roots(with_zero)};
}

TEST(Stack, TheMeasureSeesALargeFrame) {
  EXPECT_GT(stack_taken_by([] {
              volatile char frame[stack_limit];
              for (volatile char& byte : frame) byte = 1;
            }),
            stack_limit);
}

TEST(Stack, OnePolynomialNeedsLittle) {
  expect_small("doubles", [] {
    for (const int degree : {5, 10, 32, 56, 100}) {
      for (const Poly& poly : deep_polys(degree)) {
        Roots roots = sg::roots_solve_with_radii(poly, CMPLX_ROOTS_ACCURATE).roots;
        sg::roots_solve_with_radii(poly, 0, roots);
        for (const Solver& solver : solvers)
          if (solver.takes(poly)) solver.solve(roots, poly);
        sg::roots_distinct(poly);
        const RealRun real({poly}, -2, 2);
      }
    }
  });
  expect_small("series", [] {
    for (const size_t degree : {20U, 50U})
      sg::chebyshev_roots(series_from_roots(Roots(degree, 0.5)));
  });
#if CMPLX_HAS_QUAD
  expect_small("quad", [] {
    for (const size_t degree : {20U, 40U}) {
      const sg::QuadVector roots(degree, sg::QuadComplex(-1));
      sg::roots_solve_quad(quad_from_roots(roots), 0, roots);
    }
  });
#endif
}

TEST(Stack, ManyPolynomialsNeedLittle) {
  for (const unsigned flags : {0U, unsigned{CMPLX_ROOTS_WARM}, unsigned{CMPLX_ROOTS_PATH}}) {
    expect_small(("batches with flags " + std::to_string(flags)).c_str(), [flags] {
      for (const int degree : {10, 32}) {
        for (const Poly& odd : deep_polys(degree)) {
          // Most of a path's lanes follow their roots, and one now and then goes on alone.
          Poly polys;
          for (int i = 0; i < 96; ++i) append(polys, i % 31 == 7 ? odd : deep_polys(degree)[0]);
          const BatchRun run(polys, degree, flags, 2);
        }
      }
    });
  }
  expect_small("real roots", [] {
    for (const int degree : {12, 32}) const RealRun run(deep_polys(degree));
  });
}

TEST(Stack, PointSourcesAndCausticsNeedLittle) {
  Random random(1);
  expect_small("binaries", [&] {
    for (const LensFamily& family : lens_families) {
      const auto [s, q, source] = family.draw(random);
      sg::lens_magnification(Roots(40, source), s, q);
      sg::lens_images(source, s, q);
      sg::lens_caustics(s, q, 50);
    }
  });
  Roots positions;
  for (int k = 0; k < CMPLX_MAX_LENSES; ++k) positions.push_back(random.in_square());
  const std::vector masses(positions.size(), 0.1);
  Complex source;
  expect_small("caustics", [&] {
    source = sg::multilens_caustics(positions, masses, 200).curves.at(0).caustic[1];
  });
  // A source on a caustic goes to the careful solver.
  expect_small("ten lenses", [&] {
    sg::multilens_images(source, positions, masses);
    sg::multilens_model({source, 0.1}, {positions, masses}, {});
  });
}

TEST(Stack, DiscsNeedLittle) {
  const sg::Star star{0.01, CMPLX_LAW_CLARET, {0.6, -0.3, 0.6, -0.4}};
  expect_small("one lens", [&] { sg::multilens_model({0.005}, {{0.0}, {1.0}}, star); });
  // A source exactly behind a mass, and so the rings' centre, goes to the careful solver.
  expect_small("a binary", [&] {
    sg::lens_model({0.5, 0.2}, {1, 1}, 1, 0.2, 0.5);
    sg::lens_model({0}, {1.3}, 1e-7, 1e-7, 0.5, 1e-8);
  });
  expect_small("the hexadecapole", [&] { sg::lens_hexadecapole({0.5, 0.2}, 1, 1, 0.02, 0.5); });
  Random random(1);
  Roots positions;
  for (int k = 0; k < CMPLX_MAX_LENSES; ++k) positions.push_back(random.in_square());
  const std::vector masses(positions.size(), 0.1);
  const Complex on_caustic = sg::multilens_caustics(positions, masses, 200).curves.at(0).caustic[1];
  // So small a disc has nodes that go to the careful solver.
  for (const double rho : {0.01, 1e-9})
    expect_small("ten lenses", [&] {
      sg::multilens_model({on_caustic}, {positions, masses}, {rho, CMPLX_LAW_LINEAR, {0.5}}, 0.01);
    });
}

}  // namespace
}  // namespace support
#endif
