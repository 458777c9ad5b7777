// The paper's three searches for one root, and its general methods.
#include <cmplx_roots_sg.hpp>

#include "unit/common.hpp"

namespace support {
namespace {

struct Search {
  Complex root;
  int iter = -1, status;
  bool success = false;

  // Methods 0 to 2 are the starting modes of the dynamic method.
  static constexpr int laguerre = 3, newton = 4, methods = 5;

  Search(int method, const Poly& poly, Complex start) : root(start) {
    if (method == laguerre)
      status = cmplx_laguerre(poly.data(), degree_of(poly), &root, &iter, &success);
    else if (method == newton)
      status = cmplx_newton_spec(poly.data(), degree_of(poly), &root, &iter, &success);
    else
      status = cmplx_laguerre2newton(poly.data(), degree_of(poly), &root, &iter, &success, method);
  }
};

TEST(OneRoot, EachMethodPolishesToFullPrecision) {
  const Poly poly = from_roots(example_roots());
  for (int method = 0; method < Search::methods; ++method) {
    for (const Complex& root : example_roots()) {
      const Search search(method, poly, root + 0.01);
      EXPECT_TRUE(search.success && search.status == CMPLX_OK);
      EXPECT_LT(std::abs(search.root - root), 2e-14);
      EXPECT_TRUE(search.iter >= 2 && search.iter <= 5) << search.iter;
      EXPECT_EQ(Search(method, poly, root).iter, 1);
    }
  }
}

TEST(OneRoot, LaguerreSolvesAQuadraticInOneStepAndNewtonDoesNot) {
  const Poly poly{{3, 1}, {-1, 2}, 1};
  EXPECT_EQ(Search(Search::laguerre, poly, 5).iter, 2);
  EXPECT_GT(Search(Search::newton, poly, 5).iter, 5);
  EXPECT_LT(Search(2, poly, 5).iter, Search(1, poly, 5).iter);
  EXPECT_LT(Search(1, poly, 5).iter, Search(0, poly, 5).iter);
}

TEST(OneRoot, SuccessAlwaysMeansARoot) {
  Random random(1);
  for (const PolyFamily& family : poly_families) {
    for (int draw = 0; draw < 300; ++draw) {
      const Poly poly = family.draw(random, random.integer(1, 12));
      const int method = draw % Search::methods;
      const Search search(method, poly, draw % 3 == 0 ? 0 : random.of_size(1e-4, 1e4));
      EXPECT_LE(search.iter, method == Search::laguerre ? 200 : 50);
      EXPECT_EQ(search.success, search.status == CMPLX_OK);
      // The Adams sum is at most (n + 1) S, and evaluation adds its own rounding.
      const double bound = (2e-15 + 4 * u) * (degree_of(poly) + 1);
      EXPECT_TRUE(!search.success || residuals(poly, {search.root})[0].backward_error <= bound)
          << family.name << " " << method << describe(poly);
    }
  }
}

TEST(OneRoot, LaguerreFindsARootOfEveryCaseFromTheOrigin) {
  for (const PolyCase& c : poly_cases())
    EXPECT_TRUE(Search(Search::laguerre, c.poly, 0).success) << c.name;
}

TEST(OneRoot, TheLimitIsReportedWithTheLastIterate) {
  // On the real axis Newton's method can never reach a root of z^2 + 1.
  const Search stuck(Search::newton, {1, 0, 1}, 0.3);
  EXPECT_EQ(std::tuple(stuck.status, stuck.success, stuck.iter),
            std::tuple(int{CMPLX_ERROR_NO_CONVERGENCE}, false, 50));
  EXPECT_TRUE(is_finite(stuck.root));
  // The dynamic method's fail-safe goes back to Laguerre's.
  EXPECT_NEAR(std::abs(Search(0, {1, 0, 1}, 0.3).root.imag()), 1, 1e-15);
  EXPECT_EQ(Search(Search::laguerre, {1e300, 1e-300}, 1).iter, 200);
}

TEST(OneRoot, AwkwardStartsAndRoots) {
  EXPECT_TRUE(Search(Search::laguerre, {-1, 0, 0, 0, 0, 1}, 0).success);
  EXPECT_TRUE(Search(Search::laguerre, {-1, 0, 1}, not_a_number).success);
  EXPECT_EQ(Search(Search::laguerre, {0, 0, -1, 1}, 0.1).root, 0.0);
  EXPECT_EQ(Search(Search::newton, {-6, 3, 0}, 100).root, 2.0);
  const Search bad(2, {1, NAN, 1}, 1);
  EXPECT_TRUE(bad.status == CMPLX_ERROR_NOT_FINITE && is_nan(bad.root) && !bad.success);
}

TEST(OneRoot, ARootMayBeAnyDistanceAway) {
  Random random(2);
  for (int method = 0; method < Search::methods; ++method) {
    const Search linear(method, {1e140, -1}, 1);
    EXPECT_TRUE(linear.success && std::abs(linear.root / 1e140 - 1.0) < 4 * u) << method;
    for (int draw = 0; draw < 300; ++draw) {
      const int degree = random.integer(1, 5);
      const double range = std::pow(10.0, 290.0 / degree),
                   size = random.log_between(1 / range, range);
      Roots roots(static_cast<size_t>(degree));
      for (Complex& z : roots) z = random.of_size(0.5 * size, 2 * size);
      const Poly poly = from_roots(roots);
      const Complex start = random.of_size(1e-300, 1e300);
      const Search search(method, poly, start);
      EXPECT_TRUE(search.success) << method << describe(poly) << " from " << start;
    }
  }
}

TEST(OneRoot, TheDynamicMethodStepsInTheRegimeThatItWasIn) {
  // From here F is small at once, but the first step is still Laguerre's, which is exact.
  EXPECT_EQ(Search(2, {2, -3, 1}, 2.01).iter, 2);
}

// e^z - 2 and its derivatives.
template <size_t Order>
std::array<Complex, Order + 1> exponential(Complex z) {
  std::array<Complex, Order + 1> values;
  values.fill(std::exp(z));
  values[0] -= 2;
  return values;
}

template <size_t Order>
void expect_order() {
  const auto error_after_a_step = [](double error) {
    return std::abs(
        cmplx_roots_sg::find_root(exponential<Order>, M_LN2 + std::polar(error, 1.0), 0, 1).root -
        M_LN2);
  };
  EXPECT_NEAR(std::log10(error_after_a_step(2e-2) / error_after_a_step(2e-3)), Order + 1, 0.03);
  const cmplx_roots_sg::Root found = cmplx_roots_sg::find_root(exponential<Order>, {1, 0.5});
  EXPECT_EQ(found.status, CMPLX_OK);
  EXPECT_LT(std::abs(found.root - M_LN2), 3e-16);
  EXPECT_LE(found.iter, 8 - static_cast<int>(Order));
}

TEST(GeneralMethods, EachConvergesAtItsOrder) {
  expect_order<1>();
  expect_order<2>();
  expect_order<3>();
}

TEST(GeneralMethods, EachExitHasItsStatus) {
  using cmplx_roots_sg::find_root;
  const auto limited = find_root(exponential<2>, 30, 0, 3);
  EXPECT_EQ(std::pair(limited.status, limited.iter), std::pair(int{CMPLX_ERROR_NO_CONVERGENCE}, 3));
  EXPECT_LT(find_root(exponential<1>, 1, 1e-2).iter, find_root(exponential<1>, 1).iter);
  EXPECT_EQ(find_root(
                [](Complex z) {
                  return std::array{z * z + 1.0, 2.0 * z};
                },
                0)
                .status,
            CMPLX_ERROR_NO_CONVERGENCE);
  // Here F = -2 at the start, where the SG step is zero far from any root.
  EXPECT_NEAR(find_root(
                  [](Complex z) {
                    return std::array{z * z - 5.0, 2.0 * z, Complex(2)};
                  },
                  1)
                  .root.real(),
              std::sqrt(5), 1e-15);
  EXPECT_EQ(find_root(exponential<1>, 1000).status, CMPLX_ERROR_NOT_FINITE);
  EXPECT_EQ(find_root(exponential<1>, not_a_number).status, CMPLX_ERROR_NOT_FINITE);
  EXPECT_EQ(find_root(exponential<4>, 1).status, CMPLX_ERROR_ARGUMENT);
  EXPECT_EQ(find_root(exponential<1>, 1, -1).status, CMPLX_ERROR_ARGUMENT);
  EXPECT_EQ(find_root(exponential<1>, 1, 0, 0).status, CMPLX_ERROR_ARGUMENT);
  EXPECT_THROW(
      find_root([](Complex) -> std::array<Complex, 2> { throw std::domain_error("no"); }, 1),
      std::domain_error);

  Complex root = 3;
  int iter = 0;
  const cmplx_function_t refuses = [](cmplx_t*, const cmplx_t*, int, void*) { return 1; };
  EXPECT_EQ(cmplx_find_root(&root, &iter, refuses, nullptr, 2, 0, 10), CMPLX_ERROR_CALLBACK);
  EXPECT_EQ(root, 3.0);
}

}  // namespace
}  // namespace support
