// A call starts threads only for work that repays them. The linker lets this program count them.
#if defined(SG_THREADS) && !defined(_WIN32)
#include <pthread.h>

#include <atomic>
#include <cmplx_roots_sg.hpp>

#include "unit/common.hpp"

namespace {

std::atomic<int> started{0};

}  // namespace

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's --wrap sets these names.
extern "C" decltype(pthread_create) __real_pthread_create;
extern "C" int __wrap_pthread_create(pthread_t* thread, const pthread_attr_t* attributes,
                                     void* (*start)(void*), void* argument) {
  ++started;
  return __real_pthread_create(thread, attributes, start, argument);
}
// NOLINTEND(bugprone-reserved-identifier)

namespace support {
namespace {

namespace sg = cmplx_roots_sg;

// call(count, threads)
template <class Call>
void expect_a_helper_only_for_many(size_t few, size_t many, Call call) {
  const auto helpers = [&](size_t count, int threads) {
    started = 0;
    EXPECT_EQ(call(count, threads), CMPLX_OK);
    return started.load();
  };
  EXPECT_EQ(helpers(few, 64), 0) << few;
  EXPECT_EQ(helpers(many, 1), 0) << many;
  EXPECT_EQ(helpers(many, 2), 1) << many;
}

TEST(Team, PolynomialsGetAHelperByTheirDegreeAndCount) {
  SLOW_IF_EMULATED();
  const auto batch = [](int degree, unsigned flags) {
    return [=](size_t count, int threads) {
      return sg::roots_batch(yardstick::random_polys(degree, count, 1), degree, flags, threads)
          .status;
    };
  };
  expect_a_helper_only_for_many(5000, 6000, batch(5, 0));
  expect_a_helper_only_for_many(4100, 6000, batch(5, CMPLX_ROOTS_PATH));
  expect_a_helper_only_for_many(12000, 13000, batch(3, CMPLX_ROOTS_PATH));
  expect_a_helper_only_for_many(1, 2, batch(400, 0));
  expect_a_helper_only_for_many(10000, 13000, [](size_t count, int threads) {
    return sg::real_roots(std::vector(4 * count, 1.0), 3, -infinity, infinity, threads).status;
  });
}

TEST(Team, CostlierSourcesGetAHelperSooner) {
  expect_a_helper_only_for_many(7000, 8000, [](size_t count, int threads) {
    return sg::lens_magnification(Roots(count, 2.0), 1.1, 0.02, threads).status;
  });
  expect_a_helper_only_for_many(4000, 4200, [](size_t count, int threads) {
    return sg::multilens_disc(Roots(count, 2.0), {0, 1, -1}, {1, 1, 1}, 0, 0, 1e-3, threads).status;
  });
  expect_a_helper_only_for_many(500, 600, [](size_t count, int threads) {
    return sg::lens_disc(Roots(count, 2.0), 1.1, 0.02, 1e-3, 0, 1e-3, threads).status;
  });
}

}  // namespace
}  // namespace support
#endif
