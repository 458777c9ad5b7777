// Bad arguments get a clear status, and nothing of the caller's is overrun.
#include <climits>
#include <set>

#include "unit/common.hpp"

namespace support {
namespace {

class Arguments : public testing::Test {
 protected:
  // Whether a call gave this status and filled exactly `count` roots with NaN.
  testing::AssertionResult refused(int status, int expected, std::ptrdiff_t count) {
    const bool filled = std::all_of(roots.begin(), roots.begin() + count, is_nan) &&
                        std::count(roots.begin(), roots.end(), canary) == 12 - count;
    std::fill(roots.begin(), roots.end(), canary);
    return testing::AssertionResult(status == expected && filled)
           << "status " << status << (filled ? "" : ", wrongly filled");
  }

  Roots roots = Roots(12, canary);
  Complex* out = roots.data();
  const Poly polys = yardstick::random_polys(5, 2, 1);
  const Complex* poly = polys.data();
  bool flag = false;
  int number = 0;
};

TEST_F(Arguments, NullPointers) {
  constexpr int null = CMPLX_ERROR_NULL_POINTER;
  EXPECT_TRUE(refused(cmplx_roots_gen(out, nullptr, 5, true, false), null, 5));
  EXPECT_TRUE(refused(cmplx_roots_gen(nullptr, poly, 5, true, false), null, 0));
  EXPECT_TRUE(refused(cmplx_roots_solve(out, nullptr, nullptr, 3, 0), null, 3));
  EXPECT_TRUE(refused(cmplx_roots_solve_real(out, nullptr, nullptr, 3, 0), null, 3));
  EXPECT_TRUE(refused(cmplx_roots_sorted(out, nullptr, 3, 0, 0), null, 3));
  EXPECT_TRUE(refused(cmplx_roots_5(out, nullptr, poly, false), null, 5));
  EXPECT_TRUE(refused(cmplx_roots_5(out, &flag, nullptr, true), null, 5));
  EXPECT_TRUE(refused(cmplx_roots_5(nullptr, &flag, poly, true), null, 0));
  EXPECT_TRUE(refused(cmplx_roots_batch(out, nullptr, nullptr, 5, 2, 0, 1), null, 10));
  EXPECT_TRUE(refused(cmplx_roots_batch(nullptr, nullptr, poly, 5, 2, 0, 1), null, 0));
  EXPECT_TRUE(refused(solve_quadratic_eq(out, nullptr, poly), null, 1));
  EXPECT_TRUE(refused(solve_cubic_eq(out, out + 1, out + 2, nullptr), null, 3));
  EXPECT_TRUE(refused(cmplx_laguerre(nullptr, 5, out, &number, &flag), null, 1));
  EXPECT_TRUE(refused(cmplx_newton_spec(poly, 5, out, nullptr, &flag), null, 1));
  EXPECT_TRUE(refused(cmplx_laguerre2newton(poly, 5, nullptr, &number, &flag, 2), null, 0));
  EXPECT_TRUE(refused(divide_poly_1(out, out + 5, nullptr, poly, 5), null, 6));
  EXPECT_TRUE(refused(multiply_poly_1(out, poly, nullptr, 5), null, 7));
  EXPECT_TRUE(refused(create_poly_from_roots(out, 5, poly, nullptr), null, 6));
  EXPECT_TRUE(refused(eval_poly(out, poly, poly, 5, nullptr), null, 1));
  EXPECT_TRUE(refused(cmplx_find_root(out, &number, nullptr, nullptr, 2, 0, 10), null, 1));
  EXPECT_TRUE(refused(cmplx_lens_polynomial(out, nullptr, poly, 1, 1), null, 6));
  EXPECT_TRUE(refused(cmplx_lens_images(out, nullptr, &number, poly, 1, 1), null, 5));
  EXPECT_EQ(cmplx_lens_magnification(nullptr, nullptr, poly, 1, 1, 1, 1), null);
  EXPECT_EQ(cmplx_lens_hexadecapole(nullptr, nullptr, nullptr, poly, 1, 1, 1, 0.1, 0, 1), null);
  EXPECT_EQ(sort_5_points_by_separation(nullptr), null);
  EXPECT_EQ(sort_5_points_by_separation_i(nullptr, poly), null);
  EXPECT_EQ(find_2_closest_from_5(&number, &number, nullptr, poly), null);
}

TEST_F(Arguments, DegreesOutOfRangeAreRefusedWithoutReadingThePolynomial) {
  for (const int degree : {-1, INT_MIN, CMPLX_MAX_DEGREE + 1, INT_MAX}) {
    const int marked = degree < 0 ? 0 : 1;
    EXPECT_TRUE(
        refused(cmplx_roots_gen(out, poly, degree, true, false), CMPLX_ERROR_DEGREE, marked));
    EXPECT_TRUE(
        refused(cmplx_roots_solve(out, nullptr, poly, degree, 0), CMPLX_ERROR_DEGREE, marked));
    EXPECT_TRUE(refused(cmplx_roots_sorted(out, poly, degree, 0, 0), CMPLX_ERROR_DEGREE, marked));
    EXPECT_TRUE(refused(cmplx_roots_batch(out, &number, poly, degree, 1, 0, 1), CMPLX_ERROR_DEGREE,
                        marked));
    EXPECT_EQ(number, CMPLX_ERROR_DEGREE);
    EXPECT_TRUE(refused(multiply_poly_1(out, poly, poly, degree), CMPLX_ERROR_DEGREE, marked));
    EXPECT_TRUE(refused(cmplx_laguerre(poly, degree, out, &number, &flag), CMPLX_ERROR_DEGREE, 1));
  }
  EXPECT_TRUE(refused(cmplx_laguerre(poly, 0, out, &number, &flag), CMPLX_ERROR_DEGREE, 1));
}

TEST_F(Arguments, TheHighestDegreeIsAccepted) {
  SLOW_TEST();
  Poly high(CMPLX_MAX_DEGREE + 1);
  high[CMPLX_MAX_DEGREE - 1] = {0, -2};
  high.back() = 1;
  const Roots found = cold_roots(high);
  EXPECT_EQ(found[0], Complex(0, 2));
  EXPECT_EQ(std::count(found.begin(), found.end(), 0.0), CMPLX_MAX_DEGREE - 1);
}

TEST_F(Arguments, SortedRootsCannotKeepTheirPlaces) {
  constexpr int error = CMPLX_ERROR_FLAGS;
  constexpr unsigned sorted = CMPLX_ROOTS_SORTED;
  EXPECT_TRUE(
      refused(cmplx_roots_solve(out, nullptr, poly, 5, sorted | CMPLX_ROOTS_WARM), error, 5));
  EXPECT_TRUE(refused(cmplx_roots_batch(out, nullptr, poly, 5, 2, sorted | CMPLX_ROOTS_WARM, 1),
                      error, 10));
  EXPECT_TRUE(refused(cmplx_roots_batch(out, nullptr, poly, 5, 2, sorted | CMPLX_ROOTS_PATH, 1),
                      error, 10));
}

TEST_F(Arguments, DistinctRoots) {
  int counts[6] = {9, 9, 9, 9, 9, 9};
  for (const double tolerance : {-1e-300, infinity, double{NAN}}) {
    number = 9;
    EXPECT_TRUE(refused(cmplx_roots_distinct(out, counts, &number, poly, 5, tolerance),
                        CMPLX_ERROR_ARGUMENT, 5));
    EXPECT_EQ(std::tuple(number, counts[4], counts[5]), std::tuple(0, 0, 9));
  }
  EXPECT_TRUE(refused(cmplx_roots_distinct(out, nullptr, &number, poly, 5, 0),
                      CMPLX_ERROR_NULL_POINTER, 5));
  EXPECT_TRUE(
      refused(cmplx_roots_distinct(out, counts, nullptr, poly, 5, 0), CMPLX_ERROR_NULL_POINTER, 5));
  EXPECT_TRUE(
      refused(cmplx_roots_distinct(out, counts, &number, poly, INT_MAX, 0), CMPLX_ERROR_DEGREE, 1));
  EXPECT_TRUE(refused(cmplx_roots_distinct(out, counts, &number, Poly{1, NAN, 1}.data(), 2, 0),
                      CMPLX_ERROR_NOT_FINITE, 2));
  EXPECT_TRUE(refused(cmplx_roots_distinct(nullptr, nullptr, &number, poly, 0, 0), CMPLX_OK, 0));
}

TEST_F(Arguments, UnknownFlagsAndValuesOutOfRange) {
  for (unsigned bit = 16; bit != 0; bit <<= 1U) {
    EXPECT_TRUE(refused(cmplx_roots_solve(out, nullptr, poly, 5, bit), CMPLX_ERROR_FLAGS, 5));
    EXPECT_TRUE(
        refused(cmplx_roots_batch(out, nullptr, poly, 5, 2, bit, 1), CMPLX_ERROR_FLAGS, 10));
  }
  double radius = 0;
  EXPECT_TRUE(
      refused(cmplx_roots_solve(out, &radius, poly, 1, CMPLX_ROOTS_PATH), CMPLX_ERROR_FLAGS, 1));
  EXPECT_TRUE(std::isnan(radius));
  EXPECT_TRUE(
      refused(cmplx_roots_batch(out, nullptr, poly, 5, 2, 0, -1), CMPLX_ERROR_ARGUMENT, 10));
  EXPECT_TRUE(
      refused(cmplx_roots_batch(out, nullptr, poly, 5, SIZE_MAX, 0, 1), CMPLX_ERROR_ARRAY_SIZE, 0));
  EXPECT_TRUE(refused(cmplx_roots_sorted(out, poly, 5, -1, 0), CMPLX_ERROR_ARGUMENT, 5));
  EXPECT_TRUE(refused(cmplx_roots_sorted(out, poly, 5, 0, NAN), CMPLX_ERROR_ARGUMENT, 5));
  EXPECT_TRUE(
      refused(cmplx_laguerre2newton(poly, 5, out, &number, &flag, 3), CMPLX_ERROR_ARGUMENT, 1));
  EXPECT_EQ(cmplx_lens_magnification(&radius, nullptr, poly, SIZE_MAX, 1, 1, 1),
            CMPLX_ERROR_ARRAY_SIZE);
}

TEST_F(Arguments, ARefusedCallInPlaceKeepsItsInput) {
  EXPECT_TRUE(refused(multiply_poly_1(out, nullptr, out, 5), CMPLX_ERROR_NULL_POINTER, 0));
  EXPECT_TRUE(refused(divide_poly_1(out, nullptr, poly, out, 5), CMPLX_ERROR_NULL_POINTER, 0));
}

TEST_F(Arguments, EmptyArraysNeedNoPointers) {
  EXPECT_EQ(
      cmplx_roots_batch(nullptr, nullptr, nullptr, 5, 0, CMPLX_ROOTS_PATH | CMPLX_ROOTS_WARM, 0),
      CMPLX_OK);
  EXPECT_EQ(cmplx_lens_magnification(nullptr, nullptr, nullptr, 0, 1, 1, 0), CMPLX_OK);
  EXPECT_EQ(cmplx_lens_hexadecapole(nullptr, nullptr, nullptr, nullptr, 0, 1, 1, 0.1, 0, 0),
            CMPLX_OK);
}

TEST_F(Arguments, TheCallsForDiscsAnswerEachMistakeAlike) {
  struct Mistake {
    int status;
    Complex source;
    double q, rho, gamma, tolerance;
    int threads;
  };
  constexpr int range = CMPLX_ERROR_ARGUMENT;
  const Mistake mistakes[] = {{CMPLX_OK, 2, 1, 0.1, 1, 1e-3, 0},
                              {CMPLX_TOLERANCE_NOT_MET, 2, 1, 0.1, 0, 1e-300, 1},
                              {CMPLX_ON_CAUSTIC, 0, 0, 0, 0, 1e-3, 1},
                              {CMPLX_ERROR_NOT_FINITE, infinity, 1, 0.1, 0, 1e-3, 1},
                              {range, 2, -1, 0.1, 0, 1e-3, 1},
                              {range, 2, 1, -0.1, 0, 1e-3, 1},
                              {range, 2, 1, infinity, 0, 1e-3, 1},
                              {range, 2, 1, 0.1, 1.1, 1e-3, 1},
                              {range, 2, 1, 0.1, 0, 0, 1},
                              {range, 2, 1, 0.1, 0, NAN, 1},
                              {range, 2, 1, 0.1, 0, 1e-3, -1}};
  for (const Mistake& m : mistakes) {
    SCOPED_TRACE(&m - mistakes);
    const double s = 1, masses[] = {1, m.q};
    const Complex positions[] = {0, s};
    double lights[3] = {};
    std::vector<int> statuses(6, 99);
    statuses[3] = cmplx_lens_disc(&lights[0], statuses.data(), &m.source, 1, s, m.q, m.rho, m.gamma,
                                  m.tolerance, m.threads);
    statuses[4] = cmplx_lens_model(&lights[1], nullptr, nullptr, &statuses[1], &m.source, &s, 1,
                                   m.q, m.rho, m.gamma, m.tolerance, m.threads);
    statuses[5] = cmplx_multilens_disc(&lights[2], &statuses[2], &m.source, 1, positions, masses, 2,
                                       m.rho, m.gamma, m.tolerance, m.threads);
    EXPECT_EQ(statuses, std::vector(6, m.status));
    for (const double light : lights) EXPECT_TRUE(m.status < 0 ? std::isnan(light) : light > 1);
  }
}

TEST(Library, EachStatusHasItsOwnSentence) {
  std::set<std::string> messages;
  for (int status = CMPLX_ERROR_ARRAY_SIZE; status <= CMPLX_TOLERANCE_NOT_MET + 1; ++status) {
    const std::string message = cmplx_status_message(status);
    EXPECT_EQ(message.back(), '.');
    EXPECT_TRUE(messages.insert(message).second) << status;
  }
}

TEST(Library, TheVersionsAgree) {
  const int version = cmplx_version();
  EXPECT_EQ(version, CMPLX_ROOTS_SG_VERSION);
  EXPECT_EQ(std::to_string(version / 10000) + "." + std::to_string(version / 100 % 100) + "." +
                std::to_string(version % 100),
            SG_PROJECT_VERSION);
}

}  // namespace
}  // namespace support
