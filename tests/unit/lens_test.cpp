// Point sources of the binary lens.
#include <cfloat>
#include <cmplx_roots_sg.hpp>
#include <numeric>

#include "unit/common.hpp"

namespace support {
namespace {

using cmplx_roots_sg::lens_images;
using cmplx_roots_sg::lens_magnification;

double magnification(const Scene& scene) {
  return lens_magnification({scene.source}, scene.s, scene.q).magnifications[0];
}

double single_lens(double distance) {
  return (distance * distance + 2) / (distance * std::sqrt(distance * distance + 4));
}

// Alone, in the middle of a track, and among unrelated sources.
void expect_right(const Scene& scene, const TrueBrightness& truth, Random& random) {
  SCOPED_TRACE(describe(scene));
  const Complex stride = random.of_size(1e-6, 1e-2);
  Roots track, scattered;
  for (int i = -45; i < 35; ++i) {
    track.push_back(scene.source + stride * static_cast<double>(i));
    scattered.push_back(i == 0 ? scene.source : random.in_square(2));
  }
  for (const Roots& sources : {Roots{scene.source}, track, scattered}) {
    const auto found = lens_magnification(sources, scene.s, scene.q);
    const size_t i = sources.size() > 1 ? 45 : 0;
    EXPECT_EQ(found.status, CMPLX_OK);
    EXPECT_EQ(judge_brightness(truth, found.magnifications[i], found.image_counts[i]), "");
  }
}

TEST(Lens, PassesTheCaseFile) {
  Random random(1);
  for (const LensCase& c : lens_cases()) expect_right(c.scene, c.truth, random);
}

TEST(Lens, PassesFreshDraws) {
  SLOW_IF_EMULATED();
  Random random(2);
  for (const LensFamily& family : lens_families) {
    for (int draw = 0; draw < 100; ++draw) {
      const Scene scene = family.draw(random);
      expect_right(scene, true_brightness(scene), random);
    }
  }
}

TEST(Lens, ImagesSolveTheLensEquationAndFiveSumToOne) {
  SLOW_IF_EMULATED();
  Random random(3);
  int fives = 0;
  for (int draw = 0; draw < 1500; ++draw) {
    const auto [s, q, source] = lens_families[static_cast<size_t>(draw % 2)].draw(random);
    const auto found = lens_images(source, s, q);
    const auto& signed_values = found.magnifications;
    ASSERT_EQ(found.status, CMPLX_OK);
    const TrueBrightness truth = true_brightness({s, q, source});
    ASSERT_EQ(found.images.size(), static_cast<size_t>(truth.image_count));
    EXPECT_EQ(
        std::count_if(signed_values.begin(), signed_values.end(), [](double m) { return m > 0; }),
        truth.image_count / 2);
    // An image's own rounding is magnified by the shear, which is about 1 / sqrt(|magnification|).
    for (size_t i = 0; i < found.images.size(); ++i)
      EXPECT_LT(std::abs(source_of(s, q, found.images[i]) - source),
                1e-11 * (1 + 1 / std::sqrt(std::abs(signed_values[i]))));
    if (truth.image_count == 3) continue;
    ++fives;
    EXPECT_NEAR(std::accumulate(signed_values.begin(), signed_values.end(), 0.0), 1,
                truth.tolerance * truth.magnification);
  }
  EXPECT_GT(fives, 200);
}

TEST(Lens, MirrorAndMassSwapSymmetriesHold) {
  SLOW_IF_EMULATED();
  Random random(4);
  for (int draw = 0; draw < 1000; ++draw) {
    const Scene scene =
        lens_families[static_cast<size_t>(draw) % lens_families.size()].draw(random);
    const double value = magnification(scene), tolerance = true_brightness(scene).tolerance * value;
    EXPECT_NEAR(magnification({scene.s, scene.q, std::conj(scene.source)}), value, tolerance);
    EXPECT_NEAR(magnification({scene.s, 1 / scene.q, -scene.source}), value, tolerance);
  }
}

TEST(Lens, ThePolynomialsRootsHoldTheImages) {
  for (const Scene& scene :
       {Scene{1.12, 0.0039, {0.16, -0.05}}, Scene{1.8, 1e-9, {1.8 - 1 / 1.8, 1e-5}},
        Scene{0.7, 300, {0.1, 0.2}}, Scene{1, 0, {0.3, 0.4}}}) {
    const auto quintic = cmplx_roots_sg::lens_polynomial(scene.source, scene.s, scene.q);
    ASSERT_EQ(quintic.status, CMPLX_OK);
    EXPECT_NEAR(quintic.shift,
                scene.q == 0 ? 0 : scene.s * (scene.q > 1 ? -scene.q : 1) / (1 + scene.q), 1e-15);
    const Roots roots = cmplx_roots_sg::roots_solve(quintic.poly).roots;
    for (const Complex& image : lens_images(scene.source, scene.s, scene.q).images)
      EXPECT_EQ(std::count_if(
                    roots.begin(), roots.end(),
                    [&](const Complex& z) { return std::abs(z + quintic.shift - image) < 1e-12; }),
                1)
          << describe(scene);
  }
}

TEST(Lens, NoCompanionOrNoSeparationIsTheSingleLens) {
  for (const auto& [s, q] : {std::pair(1.3, 0.0), std::pair(0.0, 0.4), std::pair(0.0, 0.0)}) {
    const auto found = lens_magnification({{0.3, 0.4}, 1e-9, -1e5, 0}, s, q);
    EXPECT_EQ(found.image_counts, std::vector(4, 2));
    EXPECT_NEAR(found.magnifications[0], single_lens(0.5), 1e-15);
    EXPECT_NEAR(found.magnifications[1] / single_lens(1e-9), 1, 1e-15);
    EXPECT_NEAR(found.magnifications[2], 1, 1e-15);
    EXPECT_EQ(found.magnifications[3], INFINITY);
    EXPECT_EQ(found.status, CMPLX_ON_CAUSTIC);
    EXPECT_TRUE(are_near(lens_images({0, 1.5}, s, q).images, {{0, 2}, {0, -0.5}}));
  }
}

TEST(Lens, ASourceBehindAMassIsOrdinary) {
  Random random(5);
  for (const Scene& scene :
       {Scene{1, 1, 0.5}, Scene{1, 1, -0.5}, Scene{2, 3, 0.5}, Scene{2, 3, -1.5},
        Scene{1.3286146180745417, 0.5405277826303827, -0.46617342548144786},
        Scene{0.97997383340529487, 0.0076260003948686681, -0.0074167209238160886}})
    expect_right(scene, true_brightness(scene), random);
}

TEST(Lens, TheCentreOfATinyCausticIsPrecise) {
  Random random(7);
  for (const Scene& scene :
       {Scene{2.0173304248883541, 8.6627444326690991e-13, {1.5216258106809177, -3.79e-13}},
        Scene{2.455574284037727, 4.6017508685913296e-15, 2.0483375710209581}})
    expect_right(scene, true_brightness(scene), random);
}

TEST(Lens, ASourceOnACuspSaysSo) {
  // With s = 2 and q = 1, two cusps meet exactly at the origin.
  const auto found = lens_magnification({0.0}, 2, 1);
  EXPECT_EQ(found.status, CMPLX_ON_CAUSTIC);
  EXPECT_GT(found.magnifications[0], 1e12);
}

TEST(Lens, ExtremeLensesReachTheirLimits) {
  const Complex offset{0.3, 0.4};
  for (int exponent = 8; exponent <= 300; exponent += exponent < 50 ? 1 : 50) {
    const double large = std::pow(10.0, exponent), small = 1 / large;
    EXPECT_NEAR(magnification({small, 0.5, offset}), single_lens(0.5), 1e-11) << exponent;
    EXPECT_NEAR(magnification({1.3, small * 1e-7, offset}), single_lens(0.5), 1e-11) << exponent;
    EXPECT_NEAR(magnification({1.3, large * 1e7, offset}), single_lens(0.5), 1e-11) << exponent;
    EXPECT_NEAR(magnification({large, 1, {-large / 2, 0.5 * M_SQRT1_2}}), single_lens(0.5), 1e-11)
        << exponent;
    const auto far = lens_images(offset * large, 1.3, 0.1);
    EXPECT_EQ(far.images.size(), 3U);
    EXPECT_NEAR(magnification({1.3, 0.1, offset * large}), 1, 1e-15) << exponent;
  }
}

TEST(Lens, AnyFiniteInputHasAnAnswer) {
  Random random(6);
  for (int draw = 0; draw < 3000; ++draw) {
    const double range = draw % 3 == 0 ? 1e308 : draw % 3 == 1 ? 1e45 : 1e13;
    const Scene scene{random.log_between(1 / range, range), random.log_between(1 / range, range),
                      random.of_size(1 / range, range)};
    const auto found = lens_magnification({scene.source, scene.source}, scene.s, scene.q);
    EXPECT_GE(found.status, CMPLX_OK) << describe(scene);
    EXPECT_GE(found.magnifications[1], 1 - 1e-11) << describe(scene);
  }
}

TEST(Lens, BadParametersAreErrors) {
  for (const double bad : {-1.0, -DBL_TRUE_MIN, double{NAN}, double{INFINITY}}) {
    for (const auto& [s, q] : {std::pair(bad, 1.0), std::pair(1.0, bad)}) {
      const auto found = lens_magnification({0.1}, s, q);
      EXPECT_TRUE(found.status == CMPLX_ERROR_ARGUMENT && std::isnan(found.magnifications[0]) &&
                  found.image_counts[0] == 0);
      EXPECT_EQ(lens_images(0.1, s, q).status, CMPLX_ERROR_ARGUMENT);
      EXPECT_EQ(cmplx_roots_sg::lens_polynomial(0.1, s, q).status, CMPLX_ERROR_ARGUMENT);
    }
    EXPECT_EQ(cmplx_roots_sg::lens_hexadecapole({0.1}, 1, 1, bad).status, CMPLX_ERROR_ARGUMENT);
  }
  EXPECT_EQ(cmplx_roots_sg::lens_hexadecapole({0.1}, 1, 1, 0.1, NAN).status, CMPLX_ERROR_ARGUMENT);
  EXPECT_EQ(lens_magnification({0.1}, 1, 1, -1).status, CMPLX_ERROR_ARGUMENT);
}

TEST(Lens, ABadSourceSpoilsOnlyItself) {
  for (size_t count = 1; count <= 40; ++count) {
    Roots sources;
    for (size_t i = 0; i < count; ++i) sources.emplace_back(0.01 * static_cast<double>(i), 0.1);
    const auto clean = lens_magnification(sources, 1, 0.1);
    const size_t bad = count / 2;
    sources[bad] = count % 2 == 0 ? Complex(NAN, 0) : Complex(0, INFINITY);
    const auto found = lens_magnification(sources, 1, 0.1);
    EXPECT_EQ(found.status, CMPLX_ERROR_NOT_FINITE);
    for (size_t i = 0; i < count; ++i) {
      EXPECT_EQ(found.image_counts[i], i == bad ? 0 : clean.image_counts[i]);
      EXPECT_TRUE(i == bad
                      ? std::isnan(found.magnifications[i])
                      : std::abs(found.magnifications[i] / clean.magnifications[i] - 1) < 1e-11);
    }
  }
}

}  // namespace
}  // namespace support
