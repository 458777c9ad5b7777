// What docs/error_control.md says of the quadrature rules and their tails.
#include "disc/rules.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <functional>

namespace sg {
namespace {

struct Applied {
  double integral, tail, ends[2];
};

Applied apply(Shape shape, int level, const std::function<double(double)>& f) {
  const Rule& rule = rules[shape][level];
  double sums[functional_count]{}, tail = 0;
  for (int i = 0; i < 2 << level; ++i)
    for (int k = 0; k < functional_count; ++k) sums[k] += rule.weights[i][k] * f(rule.nodes[i]);
  for (int k = first_tail; k < (shape == periodic ? functional_count : first_end); ++k)
    tail = std::hypot(tail, sums[k]);
  return {sums[mean], tail, {sums[first_end], sums[first_end + 1]}};
}

TEST(Rules, EachIsExactToItsDegree) {
  for (int level = 0; level < 6; ++level) {
    const int degree = (2 << level) - 1;
    const auto power = [](int k) { return [k](double t) { return std::pow(t, k); }; };
    EXPECT_NEAR(apply(general, level, power(degree)).integral, 1.0 / (degree + 1), 1e-14);
    EXPECT_NEAR(apply(even, level, power(2 * degree)).integral, 1.0 / (2 * degree + 1), 1e-14);
    const auto wave = [&](double t) { return 1 + std::cos(2 * M_PI * degree * t); };
    if (level >= 3) {
      EXPECT_NEAR(apply(periodic, level, wave).integral, 1, 1e-13);
    }
  }
}

TEST(Rules, AStepAnywhereErrsByUnderTheTailAndTheJumps) {
  for (int level = 1; level < 6; ++level) {
    const double blind = rules[general][level].nodes[1 << level];
    for (int i = 1; i < 2000; ++i) {
      const double at = i / 2000.3;
      const Applied step = apply(general, level, [&](double t) { return t > at ? 1 : 0; });
      const double jumps = blind * (std::abs(step.ends[0]) + std::abs(step.ends[1] - 1));
      ASSERT_LT(std::abs(step.integral - (1 - at)), step.tail + jumps) << level << " " << at;
      if (level < 3) continue;
      const Applied saw = apply(periodic, level, [&](double t) { return t - (t > at ? 1 : 0); });
      ASSERT_LT(std::abs(saw.integral - (at - 0.5)), saw.tail) << level << " " << at;
    }
  }
}

}  // namespace
}  // namespace sg
