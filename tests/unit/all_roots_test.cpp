// The contract, for every solver of all roots.
#include <cmplx_roots_sg.hpp>

#include <cfloat>
#include <numeric>

#include "support/kinds.hpp"
#include "unit/common.hpp"

namespace support {
namespace {

class EverySolver : public testing::TestWithParam<Solver> {
 protected:
  static int degree() { return GetParam().degree != 0 ? GetParam().degree : 4; }
  static Poly ordinary_poly() { return yardstick::random_polys(degree(), 1, 3); }

  static int solve(Roots& roots, const Poly& poly) {
    roots.assign(poly.size() - 1, Complex(0.5, 0.25));
    roots.push_back(canary);
    const int status = GetParam().solve(roots, poly);
    EXPECT_EQ(roots.back(), canary);
    roots.pop_back();
    return status;
  }
};

// These differ from another solver only by a flag.
bool is_variant() {
  const std::string name = EverySolver::GetParam().name;
  return name.find("_sorted") != std::string::npos || name.find("_warm") != std::string::npos;
}

TEST_P(EverySolver, PassesTheCaseFile) {
  if (is_variant()) {
    SLOW_IF_EMULATED();
  }
  Random random(1);
  for (const PolyCase& c : poly_cases()) {
    for (int kind = 0; GetParam().takes(c.poly) && kind < (GetParam().warm ? start_kinds : 1);
         ++kind) {
      Roots roots = spoil(random, cold_roots(c.poly), kind);
      EXPECT_EQ(GetParam().solve(roots, c.poly), CMPLX_OK) << c.name;
      EXPECT_EQ(judge_against(c.truth, c.poly, roots) + GetParam().judge_order(c.poly, roots), "")
          << c.name << ", starts of kind " << kind;
    }
  }
}

TEST_P(EverySolver, PassesFreshDrawsFromAnyStart) {
  if (is_variant()) {
    SLOW_IF_EMULATED();
  }
  Random random(2);
  for (const PolyFamily& family : poly_families) {
    for (int draw = 0; draw < 48; ++draw) {
      const Poly poly = family.draw(
          random, GetParam().degree != 0 ? degree() : random.integer(1, draw < 4 ? 30 : 11));
      if (!GetParam().takes(poly)) continue;
      Roots roots = spoil(random, cold_roots(poly), draw % start_kinds);
      const int status = GetParam().solve(roots, poly);
      EXPECT_EQ(judge(poly, roots, status) + GetParam().judge_order(poly, roots), "")
          << family.name << describe(poly);
    }
  }
}

TEST_P(EverySolver, AZeroConstantTermGivesAnExactZero) {
  Poly poly = ordinary_poly();
  poly[0] = 0;
  Roots roots;
  EXPECT_EQ(solve(roots, poly), CMPLX_OK);
  EXPECT_EQ(std::count(roots.begin(), roots.end(), 0.0), 1);
  EXPECT_EQ(judge(poly, roots, CMPLX_OK), "");
}

TEST_P(EverySolver, ZeroLeadingCoefficientsGiveInfinities) {
  Poly poly = ordinary_poly();
  for (int missing = 1; missing <= degree(); ++missing) {
    poly[static_cast<size_t>(degree() + 1 - missing)] = 0;
    Roots roots;
    EXPECT_EQ(solve(roots, poly), CMPLX_DEGREE_REDUCED);
    EXPECT_EQ(std::count(roots.begin(), roots.end(), Complex(INFINITY)), missing);
    EXPECT_EQ(judge(poly, roots, CMPLX_DEGREE_REDUCED), "");
  }
}

TEST_P(EverySolver, RootsBeyondTheRangeAreRounded) {
  const size_t n = static_cast<size_t>(degree());
  const auto count_of = [&](size_t k, double a, double b, const Complex& expected) {
    Poly poly(n + 1, 1.0);
    poly[k] = a;
    poly[k + 1] = b;
    Roots roots;
    EXPECT_EQ(solve(roots, poly), CMPLX_ROOT_OUT_OF_RANGE);
    return std::count(roots.begin(), roots.end(), expected);
  };
  EXPECT_EQ(count_of(n - 1, 1e200, 1e-200, -infinity), 1);
  EXPECT_EQ(count_of(0, 1e-200, 1e200, 0.0), 1);
  EXPECT_EQ(count_of(0, 0x1p-560, 0x1p500, -0x1p-1060), 1);
}

TEST_P(EverySolver, RefusesACoefficientThatIsNotFinite) {
  for (const Complex bad :
       {Complex(NAN, 0), Complex(1, NAN), Complex(INFINITY, 0), Complex(0, -infinity)}) {
    for (int k = 0; k <= degree(); ++k) {
      Poly poly = ordinary_poly();
      poly[static_cast<size_t>(k)] = bad;
      Roots roots;
      EXPECT_EQ(solve(roots, poly), CMPLX_ERROR_NOT_FINITE);
      EXPECT_TRUE(all_nan(roots));
    }
  }
}

TEST_P(EverySolver, RefusesTheZeroPolynomial) {
  Roots roots;
  EXPECT_EQ(solve(roots, Poly(static_cast<size_t>(degree() + 1))), CMPLX_ERROR_ZERO_POLYNOMIAL);
  EXPECT_TRUE(all_nan(roots));
}

TEST_P(EverySolver, AnExactMultipleRootIsOneValue) {
  Random random(3);
  std::vector<Roots> cases{{1, 1}, {1, 1, 2}, Roots(3, 1.0), Roots(5, 1.0)};
  for (int draw = 0; draw < 200; ++draw)
    cases.push_back(exact_repeats(random, GetParam().degree != 0 ? degree() : random.integer(2, 12),
                                  draw % 2 == 0));
  for (const Roots& exact : cases) {
    const Poly poly = from_roots(exact);
    if (!GetParam().takes(poly)) continue;
    Roots roots = spoil(random, exact, random.integer(0, start_kinds - 1));
    ASSERT_EQ(GetParam().solve(roots, poly), CMPLX_OK);
    EXPECT_EQ(judge_repeats(exact, roots), "") << describe(exact) << " came as" << describe(roots);
  }
}

// Its coefficients are not small, so the discriminant does not round to zero.
TEST_P(EverySolver, AMultipleRootThatIsNoDoubleIsOneValueToo) {
  const double a = 90000049, b = 70000027;
  Poly poly{b * b, -2 * a * b, a * a};
  poly.insert(poly.begin(), static_cast<size_t>(degree() - 2), 0.0);
  Roots roots;
  ASSERT_EQ(solve(roots, poly), CMPLX_OK);
  EXPECT_EQ(std::count(roots.begin(), roots.end(), b / a), 2) << describe(roots);
}

TEST_P(EverySolver, UnitsChangeNothingButTheUnits) {
  const Poly poly = ordinary_poly();
  for (const int exponent : {-240, -41, 37, 240}) {
    Poly scaled = poly;
    for (int k = 0; k <= degree(); ++k)
      scaled[static_cast<size_t>(k)] *= std::ldexp(1.0, exponent * (k - 2));
    Roots roots;
    ASSERT_EQ(solve(roots, scaled), CMPLX_OK);
    for (Complex& z : roots) z *= std::ldexp(1.0, exponent);
    EXPECT_EQ(judge(poly, roots, CMPLX_OK), "") << exponent;
  }
}

INSTANTIATE_TEST_SUITE_P(Contract, EverySolver, testing::ValuesIn(solvers),
                         [](const auto& solver) { return solver.param.name; });

TEST(AllRoots, DegreeZeroWritesNothing) {
  for (const Solver& solver : solvers) {
    if (solver.degree != 0) continue;
    Roots roots{canary}, none;
    EXPECT_EQ(solver.solve(roots, {2.0}), CMPLX_OK) << solver.name;
    EXPECT_EQ(solver.solve(none, {2.0}), CMPLX_OK) << solver.name;
    EXPECT_EQ(solver.solve(roots, {0.0}), CMPLX_ERROR_ZERO_POLYNOMIAL) << solver.name;
    EXPECT_EQ(roots[0], canary);
  }
}

TEST(AllRoots, RadiiAndAccuracyHoldOnTheCaseFile) {
  SLOW_TEST();
  for (const PolyCase& c : poly_cases()) {
    // The file's roots are rounded to doubles, which is too coarse for discs this small.
    const Truth truth = true_roots(c.poly);
    for (const unsigned flags : {0U, unsigned{CMPLX_ROOTS_ACCURATE}})
      EXPECT_EQ(judge_solve(truth, c.poly, Roots(truth.size()), flags, 1e-28L), "") << c.name;
    const BatchRun batch(c.poly, degree_of(c.poly), CMPLX_ROOTS_ACCURATE);
    EXPECT_EQ(judge_accuracy(truth, batch.roots), "") << c.name;
  }
}

TEST(AllRoots, RadiiAndAccuracyHoldOnFreshDraws) {
  SLOW_IF_EMULATED();
  Random random(3);
  for (const PolyFamily& family : poly_families) {
    for (unsigned draw = 0; draw < 40; ++draw) {
      const Poly poly = family.draw(random, random.integer(1, 14));
      if (poly.back() == 0.0) continue;
      const unsigned flags = (draw & (CMPLX_ROOTS_WARM | CMPLX_ROOTS_ACCURATE)) |
                             (draw % 4 == 2 ? CMPLX_ROOTS_SORTED : 0);
      EXPECT_EQ(
          judge_solve(true_roots(poly), poly, spoil(random, cold_roots(poly), 1), flags, 1e-28L),
          "")
          << family.name << describe(poly);
    }
  }
}

TEST(AllRoots, ADoubleRootOfAQuadraticHasASmallDisc) {
  const Poly poly{1, -2, 1};
  Roots roots(2);
  double radii[2];
  ASSERT_EQ(cmplx_roots_solve(roots.data(), radii, poly.data(), 2, 0), CMPLX_OK);
  for (size_t i = 0; i < 2; ++i) {
    EXPECT_LE(std::abs(roots[i] - 1.0), radii[i]);
    EXPECT_LT(radii[i], 1e-7);
  }
}

TEST(AllRoots, ZeroAndInfiniteRootsHaveTheirOwnRadii) {
  const Poly poly{0, -2, 1, 0};
  Roots roots(3);
  std::vector<double> radii(3);
  EXPECT_EQ(cmplx_roots_solve(roots.data(), radii.data(), poly.data(), 3, 0), CMPLX_DEGREE_REDUCED);
  EXPECT_EQ(roots, (Roots{2, 0, INFINITY}));
  EXPECT_LT(radii[0], 1e-15);
  EXPECT_EQ(radii[1], 0);
  EXPECT_EQ(radii[2], INFINITY);
}

// Aberth's method alone can leave one point too many in a cluster of a dozen.
TEST(AllRoots, HighMultiplicitiesGetTheRightCounts) {
  Random random(4);
  for (int left = 1; left <= 13; ++left) {
    for (int right = 8; right <= 14; ++right) {
      Roots exact(static_cast<size_t>(left), -3.0);
      exact.insert(exact.end(), static_cast<size_t>(right), 1.0);
      const Poly poly = from_roots(exact);
      Roots crowded(exact.size());
      for (Complex& z : crowded) z = 1.0 + random.in_square(0.05);
      for (const bool warm : {false, true}) {
        Roots roots = crowded;
        ASSERT_EQ(cmplx_roots_gen(roots.data(), poly.data(), degree_of(poly), true, warm),
                  CMPLX_OK);
        EXPECT_EQ(std::count_if(roots.begin(), roots.end(),
                                [](const Complex& z) { return z.real() < -1; }),
                  left);
      }
    }
  }
}

// Their clusters are too many, or too close, for a certificate.
TEST(AllRoots, HundredsOfMultipleRootsGetTheRightCounts) {
  SLOW_IF_EMULATED();
  Random random(1);
  Poly signs(201), binomial(21);
  for (Complex& a : signs) a = 2.0 * random.integer(0, 1) - 1;
  binomial.front() = binomial.back() = 1;
  for (const auto& [base, power] : {std::pair(signs, 5), std::pair(binomial, 50)}) {
    Poly poly{1};
    for (int k = 0; k < power; ++k) poly = product(poly, base);
    const Roots exact = cold_roots(base);
    std::vector<int> counts(exact.size());
    for (const Complex& z : cold_roots(poly)) {
      const auto closer = [&](const Complex& a, const Complex& b) {
        return std::norm(a - z) < std::norm(b - z);
      };
      ++counts[static_cast<size_t>(std::min_element(exact.begin(), exact.end(), closer) -
                                   exact.begin())];
    }
    EXPECT_EQ(counts, std::vector<int>(exact.size(), power));
  }
}

TEST(AllRoots, AThousandRootsInOneRoundedClusterAreSolved) {
  SLOW_IF_EMULATED();
  const Poly poly = from_roots(Roots(1000, -1.0));
  Roots roots(1000);
  ASSERT_EQ(cmplx_roots_solve(roots.data(), nullptr, poly.data(), 1000, CMPLX_ROOTS_ACCURATE),
            CMPLX_OK);
  // The roots are over 1e-3 apart, so one that was doubled would show in their sum.
  EXPECT_LT(std::abs(std::accumulate(roots.begin(), roots.end(), Complex(1000))), 1e-4);
}

TEST(AllRoots, RealCoefficientsGiveRealRootsAndNoNegativeZero) {
  const Poly poly{-6, 11, -6, 1};
  for (const unsigned flags : {0U, unsigned{CMPLX_ROOTS_ACCURATE}}) {
    Roots roots(3);
    double radii[3];
    ASSERT_EQ(cmplx_roots_solve(roots.data(), radii, poly.data(), 3, flags | CMPLX_ROOTS_SORTED),
              CMPLX_OK);
    EXPECT_TRUE(are_near(roots, {1, 2, 3}) && is_real(roots));
    EXPECT_EQ(judge_conjugates(poly, roots), "");
  }
}

TEST(AllRoots, AZeroRootKeepsItsPlaceLikeAnyOther) {
  for (const Roots& exact : {Roots{2, 0, -1, 0, {0, 3}}, Roots{0, 1e-4, 5, 3}}) {
    const Poly poly = from_roots(exact);
    for (const double offset : {0.0, 1e-6}) {
      for (const Solver& solver : solvers) {
        if (!solver.warm || solver.degree != 0) continue;
        Roots roots = exact;
        for (Complex& z : roots) z += offset;
        ASSERT_EQ(solver.solve(roots, poly), CMPLX_OK);
        EXPECT_TRUE(are_near(roots, exact)) << solver.name;
      }
    }
  }
}

TEST(AllRoots, AnyMultiplicityIsSolved) {
  for (size_t n = 40; n <= 58; ++n) {
    const Poly poly = from_roots(Roots(n, 1.0));
    Roots roots(n);
    ASSERT_EQ(cmplx_roots_solve(roots.data(), nullptr, poly.data(), degree_of(poly), 0), CMPLX_OK)
        << n;
    for (const Residual& residual : residuals(poly, roots))
      EXPECT_LE(residual.backward_error, 8 * degree_of(poly) * u);
  }
}

TEST(AllRoots, HighDegreesWithFarRootsAreSolved) {
  SLOW_IF_EMULATED();
  Random random(5);
  for (const int degree : {101, 600}) {
    for (const double lead : {1.0, 1e-6, 1e-200}) {
      Poly poly = poly_families[0].draw(random, degree);
      poly.back() *= lead;
      EXPECT_EQ(judge(poly, cold_roots(poly), CMPLX_OK), "") << degree << " " << lead;
    }
  }
}

TEST(AllRoots, AGoodStartKeepsItsPlaceWhateverTheOthersAre) {
  Random random(6);
  for (int draw = 0; draw < 600; ++draw) {
    const Poly poly =
        poly_families[static_cast<size_t>(draw % 2)].draw(random, random.integer(2, 16));
    const Roots shuffled = spoil(random, cold_roots(poly), 1);
    Roots truth = shuffled;
    cmplx_roots_solve(truth.data(), nullptr, poly.data(), degree_of(poly), CMPLX_ROOTS_WARM);
    Roots starts = spoil(random, truth, 3 + draw % 3);
    const size_t good = random.index(truth.size());
    starts[good] = truth[good] * (1 + 1e-7);
    for (const Solver& solver : solvers) {
      if (!solver.warm || solver.degree != 0) continue;
      Roots roots = starts;
      ASSERT_EQ(solver.solve(roots, poly), CMPLX_OK);
      EXPECT_LT(std::abs(roots[good] / truth[good] - 1.0), 1e-9)
          << solver.name << describe(poly) << " from" << describe(starts);
    }
  }
}

TEST(AllRoots, ABellOfCoefficientsIsSolvedThoughThePolygonMisplacesItsRoots) {
  SLOW_TEST();
  for (const bool is_half : {false, true}) {
    const Poly poly = bell(400, is_half);
    const auto found = cmplx_roots_sg::roots_solve(poly, CMPLX_ROOTS_ACCURATE);
    EXPECT_EQ(judge(poly, found.roots, found.status), "");
  }
}

}  // namespace
}  // namespace support
