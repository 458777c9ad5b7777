// The error laws of the paper's section 5.
#include "support/error_laws.hpp"
#include "unit/common.hpp"

namespace support {
namespace {

constexpr int trials = 61;

template <class Error>
double slope(double from, double to, Error error) {
  return std::log(error(to) / error(from)) / std::log(to / from);
}

TEST(ErrorLaws, ErrorsGrowAsRootsCloseUpAndThenLevelOff) {
  SLOW_TEST();
  for (const int close : {2, 3}) {
    const auto error = [&](double c) { return median_error(Route::divided, close, c, 0, trials); };
    const double knee = std::pow(u, 1.0 / close);
    EXPECT_NEAR(slope(30 * knee, 1e-2, error), 1 - close, 0.15);
    EXPECT_NEAR(slope(1e-6 * knee, 1e-2 * knee, error), 0, 0.15);
    EXPECT_NEAR(std::log10(error(1e-3 * knee) / knee), 0, 0.5);
  }
}

TEST(ErrorLaws, OnTheUndividedPolynomialErrorsShrinkTowardTheOrigin) {
  SLOW_TEST();
  for (const int close : {2, 3}) {
    const double c = close == 2 ? 1e-7 : 1e-5;
    EXPECT_NEAR(slope(1e-4, 1e-1,
                      [&](double distance) {
                        return median_error(Route::undivided, close, c, distance, trials);
                      }),
                close, 0.2);
  }
}

TEST(ErrorLaws, AccurateHasNoSuchGrowth) {
  SLOW_TEST();
  for (const int close : {2, 3})
    for (const double c : {1e-2, 1e-4, 1e-6, 1e-10})
      EXPECT_LT(median_error(Route::accurate, close, c, 1, trials), u);
}

}  // namespace
}  // namespace support
