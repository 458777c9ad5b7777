// The checks themselves must agree with the case files, and must be able to fail.
#include "bench/tracks.hpp"
#include "support/true_lens.hpp"
#include "unit/common.hpp"

namespace support {
namespace {

TEST(Judge, ReferenceRootsAndTolerancesAgreeWithTheCaseFile) {
  SLOW_TEST();
  for (const PolyCase& c : poly_cases()) {
    if (degree_of(c.poly) > 50) continue;
    for (const TrueRoot& ours : true_roots(c.poly)) {
      const TrueRoot& theirs = *std::min_element(c.truth.begin(), c.truth.end(),
                                                 [&](const TrueRoot& a, const TrueRoot& b) {
                                                   return abs(a.z - ours.z) < abs(b.z - ours.z);
                                                 });
      EXPECT_LE(abs(theirs.z - ours.z), 0.1L * theirs.tolerance) << c.name;
      EXPECT_LE(ours.tolerance, 1.05L * theirs.tolerance) << c.name;
    }
  }
}

TEST(Judge, ReferenceLensesAgreeWithTheCaseFile) {
  SLOW_TEST();
  for (const LensCase& c : lens_cases()) {
    const TrueBrightness ours = true_brightness(c.scene);
    EXPECT_EQ(ours.image_count, c.truth.image_count) << c.name;
    EXPECT_NEAR(ours.magnification / c.truth.magnification, 1, 1e-14) << c.name;
    EXPECT_LE(ours.tolerance, 1.5 * c.truth.tolerance) << c.name;
  }
}

// The lens is just inside the limb, where rounding makes dozens of cuts. The truth is from mpmath.
TEST(Judge, TheReferenceIsRefinedHoweverManyCutsItHas) {
  SLOW_TEST();
  TrueLens lens(PointMasses{{0, 1}}, {});
  const Disc disc{{4.5034265197403213e-06, 5.7008440289372154e-06},
                  7.265017107150064e-06,
                  0,
                  CMPLX_LAW_SQUARE_ROOT,
                  {0.053009770586310623, 0.25030819687063233}};
  const Estimated found = lens.outputs(disc, {{0, 1}}, {1, 1e9, 1e9, 1e5});
  EXPECT_NEAR(static_cast<double>(found.values[3]), 165991565531, 2e5);
}

TEST(Judge, RejectsEachKindOfWrongAnswer) {
  SLOW_TEST();
  const Poly poly = from_roots({1, 2, 3});
  const Truth truth = true_roots(poly);
  EXPECT_EQ(judge(poly, {3, 1, 2}, CMPLX_OK), "");
  EXPECT_NE(judge(poly, {1, 2, 2}, CMPLX_OK), "");
  EXPECT_NE(judge(poly, {1, 2, 3 + 1e-12}, CMPLX_OK), "");
  EXPECT_NE(judge(poly, {1, 2, not_a_number}, CMPLX_OK), "");
  EXPECT_NE(judge(poly, {1, 2, 3}, CMPLX_DEGREE_REDUCED), "");
  EXPECT_NE(judge(from_roots({1, 1, 1, 2, 2}), {1, 1, 2, 2, 2}, CMPLX_OK), "");
  EXPECT_NE(judge_radii(truth, {1, 2, 3 + 1e-14}, {1e-15, 1e-15, 1e-15}), "");
  EXPECT_NE(judge_radii(truth, {1, 2, 3}, {1e-15, 1e-15, 1e-9}), "");
  EXPECT_NE(judge_accuracy(truth, {1, 2, 3 + 1e-14}), "");
  EXPECT_NE(judge_sorted(poly, {1, {2, 1e-30}, 3}), "");
  EXPECT_NE(judge_closest_pair({1, 1.1, 3, 5, 7}), "");
  EXPECT_NE(judge_brightness({3, 2, 1e-11}, 2, 5), "");
  EXPECT_NE(judge_brightness({3, 2, 1e-11}, 2 + 1e-10, 3), "");
}

TEST(Judge, TracksAreThoseOfTheLensPathWorkload) {
  SLOW_TEST();
  Poly polys;
  for (const bench::Track& track : bench::lens_tracks(2, 1))
    for (const Complex& source : track.sources)
      append(polys, lens_quintic({track.s, track.q, source}));
  EXPECT_TRUE(are_near(polys, yardstick::lens_path(2 * bench::track_length, 1)));
}

}  // namespace
}  // namespace support
