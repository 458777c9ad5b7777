// Roots in quadruple precision.
#include "support/big_judge.hpp"
#include "support/quad_families.hpp"
#include "unit/common.hpp"

#if CMPLX_HAS_QUAD
namespace support {
namespace {

namespace sg = cmplx_roots_sg;
using Number = sg::QuadComplex;

double distance(const Number& a, const Number& b) {
  return std::hypot(static_cast<double>(a.real() - b.real()),
                    static_cast<double>(a.imag() - b.imag()));
}

QuadVector sorted_roots(const QuadVector& poly) {
  const sg::QuadRoots found = sg::roots_solve_quad(poly, CMPLX_ROOTS_SORTED);
  EXPECT_EQ(judge_quad(poly, found.roots, found.status), "");
  return found.roots;
}

TEST(Quad, EveryFamilyKeepsTheContract) {
  Random random(1);
  for (const QuadFamily& family : quad_families)
    for (const int degree : {1, 2, 3, 4, 5, 6, 9, 14, 33})
      sorted_roots(family.draw(random, degree));
}

TEST(Quad, TheJudgeSeesARoughRootADoubledOneAndALoneConjugate) {
  const QuadVector poly = to_quad({7, 2, -3, 1, 1}), right = sorted_roots(poly);
  const auto fault_with = [&](const Number& first, const Number& second) {
    return judge_quad(poly, {first, second, right[2], right[3]}, CMPLX_OK);
  };
  const QuadReal rough = 1 + QuadReal(1e-31);
  EXPECT_EQ(fault_with(right[1], right[0]), "");
  EXPECT_NE(fault_with(right[0] * rough, right[1] * rough), "");
  EXPECT_NE(fault_with(right[2], right[3]), "");
  EXPECT_NE(fault_with(right[0], right[1] + Number(0, 2e-34)), "");
}

// At degree 36, S / |p'| reaches 1.4e27, so the contract's 8 n u S lets a root move by 3.9e-5.
TEST(Quad, WilkinsonsRootsAreItsOwn) {
  SLOW_IF_EMULATED();
  for (const auto& [degree, error] : {std::pair{20, 1e-17}, {36, 4e-5}}) {
    QuadVector whole;
    for (int i = 1; i <= degree; ++i) whole.emplace_back(i);
    const QuadVector roots = sorted_roots(quad_from_roots(whole));
    for (size_t i = 0; i < whole.size(); ++i)
      EXPECT_TRUE(distance(roots[i], whole[i]) < error && roots[i].imag() == 0) << i;
  }
}

TEST(Quad, APairThatDoublesCannotPartIsParted) {
  const QuadVector truth{Number(-2, 1), QuadReal(1), 1 + QuadReal(0x1p-50), QuadReal(3)},
      roots = sorted_roots(quad_from_roots(truth));
  for (size_t i = 0; i < truth.size(); ++i) EXPECT_LT(distance(roots[i], truth[i]), 1e-17);
}

TEST(Quad, AnExactMultipleRootIsOneExactValue) {
  const QuadReal long_root = 1 + QuadReal(0x1p-55);
  for (const QuadVector& truth :
       {to_quad({-3, 0.5, 0.5, 0.5, 7}), to_quad({{1, -2}, {1, -2}, {1, 2}, {1, 2}}),
        QuadVector(2, long_root), QuadVector(30, QuadReal(-1))}) {
    const QuadVector roots = sorted_roots(quad_from_roots(truth));
    for (size_t i = 0; i < truth.size(); ++i)
      EXPECT_TRUE(std::count(truth.begin(), truth.end(), truth[i]) == 1 || roots[i] == truth[i])
          << truth.size() << " " << i;
  }
}

TEST(Quad, TheWholeRangeIsServedAndWhatLeavesItIsSaid) {
  const QuadReal huge = quad_power_of_two(16383), least = quad_power_of_two(-16494),
                 far = quad_power_of_two(16000);
  EXPECT_TRUE(sorted_roots({-least * 4, QuadReal(0), least}) == to_quad({-2, 2}));
  EXPECT_TRUE(sorted_roots({huge, QuadReal(0), huge}) == to_quad({{0, -1}, {0, 1}}));
  EXPECT_TRUE(sorted_roots({QuadReal(1), -far, QuadReal(1)}) == (QuadVector{1 / far, far}));
  const sg::QuadRoots over = sg::roots_solve_quad({huge, least}),
                      under = sg::roots_solve_quad({least * 6, QuadReal(2)}),
                      lost = sg::roots_solve_quad({least, huge});
  for (const int status : {over.status, under.status, lost.status})
    EXPECT_EQ(status, CMPLX_ROOT_OUT_OF_RANGE);
  EXPECT_TRUE(over.roots[0] == Number(-infinity) && under.roots[0] == Number(-3 * least) &&
              lost.roots[0] == Number());
}

TEST(Quad, ZerosAtTheEndsAreRootsAtZeroAndInfinity) {
  const sg::QuadRoots found = sg::roots_solve_quad(to_quad({0, 0, -2, 1, 0}), CMPLX_ROOTS_SORTED);
  EXPECT_EQ(found.status, CMPLX_DEGREE_REDUCED);
  EXPECT_TRUE(same_bits(found.roots, to_quad({0, 0, 2, infinity})));
  EXPECT_EQ(sg::roots_solve_quad(to_quad({3})).status, CMPLX_OK);
}

TEST(Quad, EachRootStaysInThePlaceOfAGoodStart) {
  const QuadReal gap = 0x1p-52;
  const QuadVector truth{1 + gap, QuadReal(0), Number(0, 2), 1 + gap / 2, QuadReal(-5)},
      poly = quad_from_roots(truth);
  QuadVector starts = truth;
  for (Number& z : starts) z += Number(1e-18, -1e-18);
  starts[2] = Number(NAN, 0);
  const sg::QuadRoots found = sg::roots_solve_quad(poly, 0, starts);
  EXPECT_EQ(judge_quad(poly, found.roots, found.status, true), "");
  for (size_t i = 0; i < truth.size(); ++i)
    EXPECT_LT(distance(found.roots[i], truth[i]), 2e-17) << i;
}

TEST(Quad, BadInputGetsItsStatusAndNaN) {
  const auto expect_refused = [](const QuadVector& poly, unsigned flags, int status) {
    const sg::QuadRoots found = sg::roots_solve_quad(poly, flags);
    EXPECT_EQ(found.status, status);
    for (const Number& z : found.roots)
      EXPECT_TRUE(std::isnan(static_cast<double>(z.real())) &&
                  std::isnan(static_cast<double>(z.imag())));
  };
  expect_refused(to_quad({1, NAN, 1}), 0, CMPLX_ERROR_NOT_FINITE);
  expect_refused(to_quad({1, 1, {0, infinity}}), 0, CMPLX_ERROR_NOT_FINITE);
  expect_refused(to_quad({0, 0, 0}), 0, CMPLX_ERROR_ZERO_POLYNOMIAL);
  for (const unsigned flags : {2U, 4U, 9U, 16U})
    expect_refused(to_quad({1, 1, 1}), flags, CMPLX_ERROR_FLAGS);
  QuadVector roots(2, QuadReal(7));
  EXPECT_EQ(cmplx_roots_solve_quad(roots.data(), roots.data(), CMPLX_MAX_QUAD_DEGREE + 1, 0),
            CMPLX_ERROR_DEGREE);
  EXPECT_TRUE(roots[0] != roots[0] && roots[1] == Number(7));
  EXPECT_EQ(cmplx_roots_solve_quad(roots.data(), roots.data(), -1, 0), CMPLX_ERROR_DEGREE);
  EXPECT_EQ(cmplx_roots_solve_quad(roots.data(), nullptr, 2, 0), CMPLX_ERROR_NULL_POINTER);
}

TEST(Quad, TheHighestDegreeIsSolved) {
  QuadVector poly(CMPLX_MAX_QUAD_DEGREE + 1);
  poly.front() = QuadReal(-1);
  poly.back() = QuadReal(1);
  const sg::QuadRoots found = sg::roots_solve_quad(poly);
  EXPECT_EQ(found.status, CMPLX_OK);
  Number sum;
  for (const Number& z : found.roots) {
    EXPECT_LT(distance(z * conj(z), QuadReal(1)), 1e-32);
    sum += z;
  }
  EXPECT_LT(distance(sum, {}), 1e-30);
}

}  // namespace
}  // namespace support
#endif
