// Paths: root i of each polynomial continues root i of the one before.
#include <numeric>

#include "unit/common.hpp"

namespace support {
namespace {

constexpr unsigned path = CMPLX_ROOTS_PATH;

// An independent matching: no other order may move the roots by less in total. Where two roots
// pass through each other, two orders are nearly as good, and either will do.
bool continues(const Roots& before, const Roots& after) {
  std::vector<size_t> order(before.size());
  std::iota(order.begin(), order.end(), 0);
  do {
    double ours = 0, other = 0;
    for (size_t i = 0; i < order.size(); ++i) {
      ours += order[i] == i ? 0 : std::abs(after[i] - before[i]);
      other += order[i] == i ? 0 : std::abs(after[order[i]] - before[i]);
    }
    if (other < 0.7 * ours) return false;
  } while (std::next_permutation(order.begin(), order.end()));
  return true;
}

template <class Source>
Poly lens_polys(double s, double q, int count, Source source) {
  Poly polys;
  for (int i = 0; i < count; ++i)
    append(polys, lens_quintic({s, q, source(1.0 * i / (count - 1))}));
  return polys;
}

void expect_continuous(const BatchRun& run) {
  EXPECT_EQ(run.fault(), "");
  for (size_t i = 1; i < run.count; ++i)
    ASSERT_TRUE(continues(run[i - 1], run[i])) << "at " << i << " of " << run.count;
}

TEST(Path, FollowsRootsThroughCausticCrossings) {
  SLOW_IF_EMULATED();
  const auto source = [](double t) { return Complex(0.6 - 1.2 * t, 0.07 + 0.05 * t); };
  ASSERT_EQ(true_brightness({1, 0.3, source(0)}).image_count, 3);
  ASSERT_EQ(true_brightness({1, 0.3, source(0.5)}).image_count, 5);
  for (const int count : {2, 31, 33, 257, 9001})
    expect_continuous(BatchRun(lens_polys(1, 0.3, count, source), 5, path));
}

TEST(Path, AContourWithoutACausticClosesOnItself) {
  const BatchRun run(
      lens_polys(1, 0.3, 700,
                 [](double t) { return Complex(0.8, 0.6) + std::polar(0.2, 2 * M_PI * t); }),
      5, path);
  expect_continuous(run);
  EXPECT_TRUE(are_near(run[699], run[0], 1e-11));
}

TEST(Path, AContourRoundABranchPointTurnsTheRootsByOnePlace) {
  for (const int degree : {2, 3, 6, 10, 13}) {
    constexpr size_t count = 4500;
    const auto turn = [](size_t i) { return 2 * M_PI * static_cast<double>(i) / (count - 1); };
    Poly polys;
    for (size_t i = 0; i < count; ++i) {
      polys.push_back(-std::polar(1.0, turn(i)));
      polys.resize(polys.size() + static_cast<size_t>(degree) - 1);
      polys.push_back(1);
    }
    const BatchRun run(polys, degree, path, 2);
    for (size_t i = 0; i < count; ++i) {
      Roots expected = run[0];
      for (Complex& z : expected) z *= std::polar(1.0, turn(i) / degree);
      ASSERT_TRUE(are_near(run[i], expected)) << degree << " at " << i;
    }
  }
}

TEST(Path, JumpsCostNoCorrectness) {
  expect_continuous(BatchRun(
      lens_polys(1.2, 0.05, 900, [](double t) { return Complex(t - 0.5, t < 0.37 ? 0.3 : 0.25); }),
      5, path));
  EXPECT_EQ(BatchRun(yardstick::lens_cold(500, 1), 5, path).fault(), "");
  EXPECT_EQ(BatchRun(yardstick::random_polys(14, 70, 1), 14, path).fault(), "");
}

TEST(Path, RootsThatStandStillKeepTheirPlacesWhileAnotherJumps) {
  Random random(1);
  Poly polys;
  for (int i = 0; i < 300; ++i) append(polys, from_roots({-1, 1, 2, random.in_square(10)}));
  const BatchRun run(polys, 4, path | CMPLX_ROOTS_WARM, 1, {2, -1, 1, not_a_number});
  for (size_t i = 0; i < run.count; ++i)
    ASSERT_TRUE(are_near(row(run[i], 0, 3), {2, -1, 1}, 1e-11)) << i;
}

TEST(Path, ACloseCoupleThatDriftsIsNotCrossed) {
  Poly polys;
  for (int i = 0; i < 200; ++i)
    append(polys, from_roots({{0.01 * i, 1}, {0.01 * i + 0.004, 1}, -5}));
  const BatchRun run(polys, 3, path | CMPLX_ROOTS_WARM, 1, {{0, 1}, {0.004, 1}, -5});
  for (size_t i = 0; i < run.count; ++i)
    ASSERT_NEAR((run[i][1] - run[i][0]).real(), 0.004, 1e-9) << i;
}

TEST(Path, ZeroAndDoubleRootsAndSmallUnitsAreFollowed) {
  for (const double unit : {1.0, 1e-40}) {
    const auto roots_at = [&](size_t i) {
      const Complex z = std::polar(unit, 0.002 * static_cast<double>(i));
      return Roots{z, 0, -2.0 * z, z, 0, 3 * unit};
    };
    Poly polys;
    for (size_t i = 0; i < 300; ++i) append(polys, from_roots(roots_at(i)));
    const BatchRun run(polys, 6, path | CMPLX_ROOTS_WARM, 1, roots_at(0));
    EXPECT_EQ(run.fault(), "");
    for (size_t i = 0; i < run.count; ++i)
      ASSERT_TRUE(are_near(run[i], roots_at(i), 1e-6 * unit)) << i;
  }
}

TEST(Path, CanBeFedInPieces) {
  const Poly polys = lens_polys(0.8, 0.01, 1200, [](double t) { return Complex(t - 0.5, 0.2); });
  Roots order = cold_roots(row(polys, 0, 6));
  std::rotate(order.begin(), order.begin() + 2, order.end());
  const BatchRun whole(polys, 5, path | CMPLX_ROOTS_WARM | CMPLX_ROOTS_ACCURATE, 1, order);
  EXPECT_TRUE(are_near(whole[0], order));
  EXPECT_EQ(judge_accuracy(true_roots(row(polys, 777, 6)), whole[777]), "");
  for (const int piece : {1, 6, 100}) {
    Roots last = order, joined;
    for (int first = 0; first < 1200; first += piece) {
      const BatchRun run(row(polys, static_cast<size_t>(first / piece), 6 * piece), 5,
                         path | CMPLX_ROOTS_WARM, 1, last);
      append(joined, run.roots);
      last = run[run.count - 1];
    }
    EXPECT_TRUE(are_near(joined, whole.roots, 1e-9)) << piece;
  }
}

TEST(Path, GoesOnBeyondBadPolynomials) {
  for (const int count : {20, 400}) {
    const Poly polys =
        lens_polys(1, 0.3, count, [](double t) { return Complex(0.8 + 0.1 * t, 0.6); });
    const Roots order = cold_roots(row(polys, 0, 6));
    const BatchRun clean(polys, 5, path | CMPLX_ROOTS_WARM, 1, order);
    Poly spoilt = polys;
    const auto is_bad = [](size_t i) {
      return i % 50 == 0 || i % 50 == 49 || i == 7 || (i >= 100 && i < 220);
    };
    for (size_t i = 0; i < clean.count; ++i)
      spoilt[6 * i] = is_bad(i) ? not_a_number : polys[6 * i];
    const BatchRun run(spoilt, 5, path | CMPLX_ROOTS_WARM, 1, order);
    EXPECT_EQ(run.status, CMPLX_ERROR_NOT_FINITE);
    for (size_t i = 0; i < run.count; ++i)
      EXPECT_TRUE(is_bad(i) ? all_nan(run[i]) && run.statuses[i] < 0
                            : are_near(run[i], clean[i], 1e-11) && run.statuses[i] == 0)
          << i;
  }
}

}  // namespace
}  // namespace support
