// The real roots of real polynomials.
#include <climits>

#include "unit/common.hpp"

namespace support {
namespace {

using Reals = std::vector<double>;

std::vector<Poly> mixed_polys(Random& random, int degree, size_t count) {
  std::vector<Poly> polys;
  while (polys.size() < count) {
    const size_t family = random.integer(0, 1) == 0 ? 1 : random.index(poly_families.size());
    const Poly poly = real_part(poly_families[family].draw(random, degree));
    if (degree_of(poly) == degree && poly != Poly(poly.size())) polys.push_back(poly);
  }
  return polys;
}

TEST(RealRoots, TheRealCasesOfTheFilePass) {
  SLOW_IF_EMULATED();
  int real = 0;
  for (const PolyCase& c : poly_cases()) {
    if (!is_real(c.poly)) continue;
    EXPECT_EQ(RealRun({c.poly}).fault(0), "") << c.name;
    ++real;
  }
  EXPECT_GT(real, 20);
}

TEST(RealRoots, FreshDrawsPassInAnyIntervalWithTheSameBitsAlone) {
  SLOW_IF_EMULATED();
  Random random(1);
  for (const int degree : {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 21, 32}) {
    const std::vector<Poly> polys = mixed_polys(random, degree, degree <= 14 ? 45 : 18);
    const double low = random.between(-2, 0), high = random.between(0, 2);
    for (const auto& [from, to] : {std::pair(-infinity, infinity), {low, high}, {0.0, infinity}}) {
      const RealRun all(polys, from, to);
      for (size_t i = 0; i < polys.size(); ++i) {
        EXPECT_EQ(all.fault(i), "") << describe(polys[i]);
        ASSERT_TRUE(same_bits(RealRun({polys[i]}, from, to).row(0), all.row(i)))
            << describe(polys[i]);
      }
    }
  }
}

// T_n has the roots cos((k + 1/2) pi / n), and in powers its coefficients are exact.
TEST(RealRoots, EveryRootOfManyIsIsolatedAtAnyScale) {
  std::vector<Poly> chebyshev{{1}, {0, 1}};
  while (chebyshev.size() <= 24) {
    Poly next = product<Complex>(chebyshev.back(), {0, 2});
    for (size_t k = 0; k + 2 < next.size(); ++k) next[k] -= chebyshev[chebyshev.size() - 2][k];
    chebyshev.push_back(next);
  }
  for (const int degree : {14, 24}) {
    for (const int exponent : {-9, 0, 7}) {
      Poly poly = chebyshev[static_cast<size_t>(degree)];
      for (int k = 0; k <= degree; ++k)
        poly[static_cast<size_t>(k)] *= std::ldexp(1.0, -exponent * k);
      const double unit = std::ldexp(1.0, exponent);
      const Reals found = RealRun({poly}, -1e300, 1e300)[0];
      ASSERT_EQ(found.size(), static_cast<size_t>(degree));
      for (size_t k = 0; k < found.size(); ++k)
        EXPECT_NEAR(found[k] / unit, -std::cos((static_cast<double>(k) + 0.5) * M_PI / degree),
                    1e-6);
      EXPECT_EQ(RealRun({poly}, 0, 0.7 * unit).counts[0], degree == 14 ? 3 : 6);
    }
  }
}

TEST(RealRoots, AtAHighDegreeTangenciesEndsAndSpreadRootsAreKept) {
  Poly base(13);
  base.front() = base.back() = 1;
  const auto roots_of = [&](const Roots& real, double low, double high) {
    return RealRun({product(base, from_roots(real))}, low, high)[0];
  };
  EXPECT_EQ(roots_of({0.5, 0.5}, -9, 9), (Reals{0.5, 0.5}));
  EXPECT_EQ(roots_of({0, 0.25, 2}, 0, 2), (Reals{0, 0.25, 2}));
  EXPECT_EQ(roots_of({0.25, 2}, 0.25, 0.25), Reals{0.25});
  const Reals spread = roots_of({-1e-30, 1e-9, 1e12}, -infinity, infinity);
  ASSERT_EQ(spread.size(), 3U);
  EXPECT_TRUE(are_near({spread[0] * 1e30, spread[1] * 1e9, spread[2] * 1e-12}, {-1, 1, 1}));
}

TEST(RealRoots, NoExactTangencyIsLost) {
  EXPECT_EQ(RealRun({{-2, 5, -4, 1}}, 0, 1.5)[0], (Reals{1, 1}));
  Random random(2);
  for (int draw = 0; draw < 500; ++draw) {
    Roots exact = exact_repeats(random, random.integer(2, 12), true);
    const Reals found = RealRun({from_roots(exact)})[0];
    exact.erase(
        std::remove_if(exact.begin(), exact.end(), [](const Complex& z) { return z.imag() != 0; }),
        exact.end());
    ASSERT_EQ(found.size(), exact.size()) << describe(exact);
    EXPECT_EQ(judge_repeats(exact, {found.begin(), found.end()}), "");
  }
}

TEST(RealRoots, ATangencyAmongTooCloseNeighboursIsNotLostEither) {
  SLOW_IF_EMULATED();
  Poly base(21), poly{1};
  base.front() = -1;
  base.back() = 1;
  for (int k = 0; k < 50; ++k) poly = product(poly, base);
  EXPECT_EQ(RealRun({poly}, 0).counts[0], 50);
}

TEST(RealRoots, ANearTangencyHasTheTrueCount) {
  EXPECT_EQ(RealRun({{1 + 0x1p-52, -2, 1}}).counts[0], 0);
  EXPECT_EQ(RealRun({{1 - 0x1p-52, -2, 1}})[0], (Reals{1 - 0x1p-26, 1 + 0x1p-26}));
  // The complex roots have the real one's real part.
  EXPECT_EQ(RealRun({from_roots({1, 1, {1, 1}, {1, -1}})})[0], (Reals{1, 1}));
}

TEST(RealRoots, TheIntervalIsClosed) {
  Random random(3);
  for (int draw = 0; draw < 500; ++draw) {
    const Roots exact = exact_repeats(random, random.integer(1, 8), true);
    const auto [low, high] = std::minmax(
        {exact[random.index(exact.size())].real(), exact[random.index(exact.size())].real()});
    const auto is_inside = [from = low, to = high](const Complex& z) {
      return z.imag() == 0 && z.real() >= from && z.real() <= to;
    };
    EXPECT_EQ(RealRun({from_roots(exact)}, low, high).counts[0],
              std::count_if(exact.begin(), exact.end(), is_inside))
        << describe(exact) << " in " << low << " " << high;
  }
}

TEST(RealRoots, DegenerateAndBadPolynomialsSpoilNoOther) {
  const RealRun run({{2, -3, 1}, {1, NAN, 1}, {0, 0, 0}, {-6, 3, 0}, {0, 0, 5}, {4, 0, 0}});
  EXPECT_EQ(run.counts, (std::vector<int>{2, CMPLX_ERROR_NOT_FINITE, CMPLX_ERROR_ZERO_POLYNOMIAL, 1,
                                          2, 0, RealRun::guard}));
  EXPECT_EQ(run.status, CMPLX_ERROR_ZERO_POLYNOMIAL);
  EXPECT_TRUE(std::isnan(run.row(1)[0]) && std::isnan(run.row(2)[1]));
  EXPECT_EQ(run[3], Reals{2});
  EXPECT_EQ(RealRun({{-6, 3, 0}}).status, CMPLX_DEGREE_REDUCED);
  EXPECT_EQ(RealRun({Poly{7}, Poly{0}}).counts,
            (std::vector<int>{0, CMPLX_ERROR_ZERO_POLYNOMIAL, RealRun::guard}));
}

TEST(RealRoots, ThreadsChangeNothing) {
  Random random(4);
  for (const int degree : {3, 20}) {
    const std::vector<Poly> polys = mixed_polys(random, degree, degree == 3 ? 1700 : 50);
    const RealRun one(polys), three(polys, -infinity, infinity, 3);
    EXPECT_TRUE(same_bits(one.roots, three.roots) && one.counts == three.counts);
  }
}

TEST(RealRoots, BadArgumentsAreRefused) {
  const std::vector<Poly> polys(2, {2, -3, 1});
  for (const RealRun& run : {RealRun(polys, 2, 1), RealRun(polys, NAN, 1), RealRun(polys, -1, -NAN),
                             RealRun(polys, 0, -1e-320), RealRun(polys, 0, 1, -1)}) {
    EXPECT_EQ(run.status, CMPLX_ERROR_ARGUMENT);
    EXPECT_EQ(run.counts, (std::vector<int>{run.status, run.status, RealRun::guard}));
    EXPECT_TRUE(std::isnan(run.roots[3]) && run.roots[4] == RealRun::guard);
  }
  EXPECT_EQ(RealRun(polys, 0.0, -0.0).status, CMPLX_OK);
  double roots[] = {7, 7};
  const double poly[] = {2, -3, 1};
  int count = 7;
  EXPECT_EQ(cmplx_real_roots(nullptr, nullptr, nullptr, 2, 0, 0, 1, 1), CMPLX_OK);
  EXPECT_EQ(cmplx_real_roots(roots, &count, poly, 2, SIZE_MAX, 0, 1, 1), CMPLX_ERROR_ARRAY_SIZE);
  EXPECT_EQ(count, 7);
  EXPECT_EQ(cmplx_real_roots(roots, &count, poly, INT_MAX, 1, 0, 1, 1), CMPLX_ERROR_DEGREE);
  EXPECT_EQ(roots[1], 7);
  EXPECT_EQ(cmplx_real_roots(roots, nullptr, poly, 2, 1, 0, 1, 1), CMPLX_ERROR_NULL_POINTER);
  EXPECT_EQ(cmplx_real_roots(roots, &count, nullptr, 2, 1, 0, 1, 1), CMPLX_ERROR_NULL_POINTER);
  EXPECT_EQ(cmplx_real_roots(nullptr, &count, poly, 2, 1, 0, 1, 1), CMPLX_ERROR_NULL_POINTER);
}

}  // namespace
}  // namespace support
