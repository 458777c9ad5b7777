// What callers of the authors' routines rely on.
#include "unit/common.hpp"

extern "C" {
void cmplx_roots_gen_(cmplx_t* roots, const cmplx_t* poly, const int* degree, const int* polish,
                      const int* warm);
void cmplx_roots_5_(cmplx_t* roots, int* changed, const cmplx_t* poly, const int* polish_only);
void solve_quadratic_eq_(cmplx_t* x0, cmplx_t* x1, const cmplx_t* poly);
void solve_cubic_eq_(cmplx_t* x0, cmplx_t* x1, cmplx_t* x2, const cmplx_t* poly);
}

namespace support {
namespace {

TEST(Legacy, AColdCallFindsTheLastRootFirst) {
  const Poly poly = from_roots(example_roots());
  for (const bool from_zeros : {false, true}) {
    Roots roots(5);
    ASSERT_EQ(cmplx_roots_gen(roots.data(), poly.data(), 5, true, from_zeros), CMPLX_OK);
    EXPECT_TRUE(are_near(roots, {{5, 1}, -3, {0, 2}, {4, 1}, 1}));
  }
}

TEST(Legacy, TheQuinticSolverSortsByIsolationAndSaysSo) {
  const Poly poly = from_roots(example_roots());
  Roots roots(5);
  bool changed = false;
  ASSERT_EQ(cmplx_roots_5(roots.data(), &changed, poly.data(), false), CMPLX_OK);
  EXPECT_TRUE(changed);
  EXPECT_TRUE(are_near(roots, {-3, {0, 2}, 1, {5, 1}, {4, 1}}));
}

TEST(Legacy, PolishingReordersOnlyWhenItMust) {
  const Poly poly = from_roots(example_roots());
  const Roots sorted{-3, {0, 2}, 1, {5, 1}, {4, 1}}, allowed{1, -3, {0, 2}, {4, 1}, {5, 1}};
  const auto polish = [&](Roots roots, const Roots& expected) {
    for (Complex& z : roots) z += 1e-3;
    bool changed = false;
    EXPECT_EQ(cmplx_roots_5(roots.data(), &changed, poly.data(), true), CMPLX_OK);
    EXPECT_TRUE(are_near(roots, expected));
    return changed;
  };
  EXPECT_FALSE(polish(allowed, allowed));
  EXPECT_TRUE(polish({{4, 1}, {5, 1}, 1, -3, {0, 2}}, sorted));
  EXPECT_TRUE(polish({1, 1, -3, {4, 1}, {5, 1}}, sorted));
}

TEST(Legacy, PolishingPartsAClosePairWhoseStartsAreFurtherOffThanItsGap) {
  for (const double side : {1.0, -1.0}) {
    const Roots truth{1, {0, 2}, -3, {4 + side * 5e-6, 1}, {4 - side * 5e-6, 1}};
    Roots roots{1.0001, {1e-4, 2}, -3.0002, {4 + side * 2e-4, 1.0003}, {4 - side * 1e-4, 1.0003}};
    bool changed = true;
    EXPECT_EQ(cmplx_roots_5(roots.data(), &changed, from_roots(truth).data(), true), CMPLX_OK);
    EXPECT_FALSE(changed);
    EXPECT_TRUE(are_near(roots, truth, 1e-8));
  }
}

TEST(Legacy, AFalseFlagMeansTheFirstThreeKeptTheirPlaces) {
  SLOW_IF_EMULATED();
  const Poly polys = yardstick::lens_path(8000, 2);
  Roots roots(5);
  int changes = 0;
  for (size_t i = 0; i < 8000; ++i) {
    const Roots before = roots;
    bool changed = false;
    ASSERT_EQ(cmplx_roots_5(roots.data(), &changed, &polys[6 * i], i > 0), CMPLX_OK);
    ASSERT_EQ(judge_closest_pair(roots), "");
    changes += changed ? 1 : 0;
    for (size_t k = 0; !changed && k < 3; ++k)
      for (const Complex& other : roots)
        ASSERT_LE(std::abs(roots[k] - before[k]), std::abs(other - before[k]));
  }
  EXPECT_LT(changes, 80);
}

TEST(Legacy, TwoEquallyClosePairsAreNotParted) {
  for (const Roots& exact : {Roots{{1, 2}, {1, -2}, {2, 2}, {2, -2}, -9}, Roots{1, 3, 5, 7, 9}}) {
    Roots roots(5);
    bool changed = false;
    ASSERT_EQ(cmplx_roots_5(roots.data(), &changed, from_roots(exact).data(), false), CMPLX_OK);
    EXPECT_EQ(judge_closest_pair(roots), "");
  }
}

TEST(Legacy, FivePointsAreOrderedAtAnyScale) {
  for (const double scale : {1.0, 0x1p-600, 0x1p600}) {
    const auto order_of = [&](Roots points) {
      for (Complex& z : points) z *= scale;
      std::vector<int> order(5);
      EXPECT_EQ(sort_5_points_by_separation_i(order.data(), points.data()), CMPLX_OK);
      Roots sorted = points;
      EXPECT_EQ(sort_5_points_by_separation(sorted.data()), CMPLX_OK);
      for (size_t i = 0; i < 5; ++i) EXPECT_EQ(sorted[i], points[static_cast<size_t>(order[i])]);
      return order;
    };
    EXPECT_EQ(order_of({1, 3, 5, 7, 9}), (std::vector{4, 0, 3, 2, 1}));
    EXPECT_EQ(order_of({18, 5, 7, 10, 1}), (std::vector{0, 4, 3, 1, 2}));
  }
}

TEST(Legacy, TheClosestPairIsTheLaterOnATie) {
  int first = 0, second = 0;
  double squared = 0;
  const auto closest = [&](const Roots& points) {
    return find_2_closest_from_5(&first, &second, &squared, points.data());
  };
  EXPECT_EQ(closest({1, 3, 5, 7, 9}), CMPLX_OK);
  EXPECT_EQ(std::tuple(first, second, squared), std::tuple(3, 4, 4.0));
  EXPECT_EQ(closest({0, 10, 11, 20, 1}), CMPLX_OK);
  EXPECT_EQ(std::pair(first, second), std::pair(0, 4));
  EXPECT_EQ(closest({INFINITY, 3, INFINITY, {3, 0.5}, 9}), CMPLX_OK);
  EXPECT_EQ(std::tuple(first, second, squared), std::tuple(1, 3, 0.25));
  EXPECT_EQ(closest({1, NAN, 5, 7, 9}), CMPLX_ERROR_NOT_FINITE);
  EXPECT_TRUE(std::isnan(squared));
}

Roots cubic_roots(const Poly& poly) {
  Roots roots(3);
  EXPECT_EQ(solve_cubic_eq(&roots.at(0), &roots.at(1), &roots.at(2), poly.data()), CMPLX_OK);
  return roots;
}

TEST(Legacy, TheCubicHasTheOrderOfLagrangesResolvent) {
  EXPECT_TRUE(are_near(cubic_roots({-6, 11, -6, 1}), {3, 2, 1}));
  EXPECT_EQ(cubic_roots({-1, 3, -3, 1}), Roots(3, 1.0));
  Random random(1);
  const Complex w = std::polar(1.0, 2 * M_PI / 3);
  for (int draw = 0; draw < 1000; ++draw) {
    const double unit = draw % 2 == 0 ? 1 : random.log_between(1e-80, 1e80);
    const Complex c = random.in_square(unit),
                  a = std::polar(unit, random.between(-1, 1) * M_PI / 3),
                  b = a * random.of_size(0.01, 0.95);
    const Roots expected{c + a + b, c + w * w * a + w * b, c + w * a + w * w * b};
    ASSERT_TRUE(are_near(cubic_roots(from_roots(expected)), expected, 1e-12 * unit));
  }
}

TEST(Legacy, AQuadraticsRootsOfOneSizeComeAsFromTheFormula) {
  const auto first = [](const Poly& poly) {
    Complex x0, x1;
    EXPECT_EQ(solve_quadratic_eq(&x0, &x1, poly.data()), CMPLX_OK);
    return x0;
  };
  EXPECT_TRUE(are_near({first({5, 2, 1}), first({5, -2, 1}), first({-5, 2, -1}), first({-4, 0, 1}),
                        first({4, 0, -1})},
                       {{-1, -2}, {1, 2}, {1, 2}, -2, 2}));
}

TEST(Legacy, RootsOnACircleGiveBackTheirPolynomial) {
  Poly once(101), twice(101);
  once.front() = twice.front() = twice.back() = 1;
  once.back() = -1;
  twice[50] = -2;
  for (const Poly& poly : {once, twice}) {
    for (const bool sorted : {false, true}) {
      Roots roots = cold_roots(poly);
      if (sorted) std::sort(roots.begin(), roots.end(), precedes);
      Poly made(101);
      ASSERT_EQ(create_poly_from_roots(made.data(), 100, &poly.back(), roots.data()), CMPLX_OK);
      EXPECT_TRUE(are_near(made, poly, 1e-13));
    }
  }
}

TEST(Legacy, ArithmeticWorksInPlace) {
  const Roots roots = example_roots();
  const Complex one = 1, extra{2, -1};
  Poly poly(7);
  ASSERT_EQ(create_poly_from_roots(poly.data(), 5, &one, roots.data()), CMPLX_OK);
  EXPECT_EQ(row(poly, 0, 6), from_roots(roots));
  ASSERT_EQ(multiply_poly_1(poly.data(), &extra, poly.data(), 5), CMPLX_OK);
  EXPECT_EQ(poly, product<Complex>(from_roots(roots), {-extra, 1}));
  poly[0] += 7;
  Complex remainder;
  ASSERT_EQ(divide_poly_1(poly.data(), &remainder, &extra, poly.data(), 6), CMPLX_OK);
  EXPECT_EQ(row(poly, 0, 6), from_roots(roots));
  EXPECT_EQ(remainder, 7.0);
  EXPECT_EQ(divide_poly_1(poly.data(), &remainder, &not_a_number, poly.data(), 5),
            CMPLX_ERROR_NOT_FINITE);
}

TEST(Legacy, EvaluationGivesTheAdamsSum) {
  // At 2i the partial values are 2, 3 + 4i and -8 + 15i, with moduli 2, 5 and 17.
  const Poly poly{{0, 9}, 3, 2};
  const Complex x{0, 2};
  Complex value;
  double sum = 0;
  ASSERT_EQ(eval_poly(&value, &x, poly.data(), 2, &sum), CMPLX_OK);
  EXPECT_EQ(value, Complex(-8, 15));
  EXPECT_EQ(sum, (2 * 2 + 5) * 2 + 17);
}

TEST(Legacy, TheF77SymbolsPassTheCaseFile) {
  const int odd_true = -1, no = 0;
  for (const PolyCase& c : poly_cases()) {
    const int degree = degree_of(c.poly);
    Roots roots(c.truth.size());
    cmplx_roots_gen_(roots.data(), c.poly.data(), &degree, &odd_true, &no);
    EXPECT_EQ(judge_against(c.truth, c.poly, roots), "") << c.name;
    std::reverse(roots.begin(), roots.end());
    int changed = 99;
    if (degree == 2)
      solve_quadratic_eq_(&roots.at(0), &roots.at(1), c.poly.data());
    else if (degree == 3)
      solve_cubic_eq_(&roots.at(0), &roots.at(1), &roots.at(2), c.poly.data());
    else if (degree == 5)
      cmplx_roots_5_(roots.data(), &changed, c.poly.data(), &no);
    else
      cmplx_roots_gen_(roots.data(), c.poly.data(), &degree, &no, &odd_true);
    EXPECT_EQ(judge_against(c.truth, c.poly, roots), "") << c.name;
    EXPECT_EQ(changed, degree == 5 ? 1 : 99);
  }
}

}  // namespace
}  // namespace support
