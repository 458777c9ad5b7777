// The lane type means the same on every instruction set, for NaN, signed zeros and mixed masks.
#include <numeric>

#include "internal/probes.hpp"
#include "unit/common.hpp"

namespace support {
namespace {

using probes::lane_count;

bool same(double a, double b) {
  return (std::isnan(a) && std::isnan(b)) || (a == b && std::signbit(a) == std::signbit(b));
}

double multiply_add(double a, double b, double c) {
  const volatile double rounded = a * b;
  return probes::lane_probe().has_fma ? std::fma(a, b, c) : rounded + c;
}

void expect_lane(const probes::LaneResults& found, int i, double a, double b, double c) {
  SCOPED_TRACE(describe(Poly{a, b, c}));
  EXPECT_TRUE(same(found.lesser[i], a < b ? a : b));
  EXPECT_TRUE(same(found.greater[i], a > b ? a : b));
  EXPECT_TRUE(same(found.magnitude[i], std::abs(a)));
  EXPECT_TRUE(same(found.times_sign[i], std::signbit(b) ? -a : a));
  EXPECT_TRUE(same(found.negated[i], -a));
  EXPECT_TRUE(same(found.selected[i], a < b ? c : a));
  EXPECT_TRUE(same(found.mul_add[i], multiply_add(a, b, c)));
  EXPECT_TRUE(same(found.neg_mul_add[i], multiply_add(-a, b, c)));
  EXPECT_TRUE(same(found.root[i], std::sqrt(a)));
  EXPECT_TRUE(!(a > 0 && std::isnormal(a)) ||
              std::abs(found.sixth_root[i] * std::pow(a, 1.0 / 6) - 1) < 0.04);
  const auto bit = [&](unsigned bits) { return (bits >> i & 1U) != 0; };
  EXPECT_EQ(std::tuple(bit(found.less), bit(found.both), bit(found.either), bit(found.opposite)),
            std::tuple(a < b, a < b && b < c, a < b || b < c, !(a < b)));
}

TEST(Lanes, EachLaneActsAsAScalarWhateverIsBesideIt) {
  const double specials[] = {NAN, 0.0, -0.0, infinity, -infinity, 5e-324, 1 + 0x1p-30, -1};
  Random random(1);
  const auto draw = [&] {
    return random.integer(0, 2) != 0 ? specials[random.integer(0, 7)]
                                     : random.of_size(1e-300, 1e300).real();
  };
  for (int round = 0; round < 200; ++round) {
    double a[lane_count], b[lane_count], c[lane_count];
    for (double* values : {a, b, c}) std::generate_n(values, lane_count, draw);
    probes::LaneResults found{};
    probes::lane_probe().run(found, a, b, c);
    for (int i = 0; i < lane_count; ++i) expect_lane(found, i, a[i], b[i], c[i]);
  }
}

TEST(Lanes, PointsKeepTheirLanesThroughEveryConversion) {
  Roots from(lane_count), to(lane_count);
  std::iota(reinterpret_cast<double*>(from.data()),
            reinterpret_cast<double*>(from.data() + lane_count), 0.5);
  probes::lane_probe().reverse_roughly(reinterpret_cast<double*>(to.data()),
                                       reinterpret_cast<const double*>(from.data()));
  EXPECT_EQ(to, Roots(from.rbegin(), from.rend()));
}

}  // namespace
}  // namespace support
