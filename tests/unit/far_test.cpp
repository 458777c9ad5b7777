// The short path for sources that are far from every caustic.
#include "support/disc_call.hpp"
#include "support/far_edge.hpp"
#include "support/multilens_calls.hpp"
#include "unit/common.hpp"

namespace support {
namespace {

namespace sg = cmplx_roots_sg;

// Two from each family, but for those of one lens.
std::vector<DiscCall> drawn_lenses(Random& random) {
  std::vector<DiscCall> calls;
  for (int round = 0; round < 2; ++round) {
    for (const auto& family : binary_families)
      if (const Binary binary = family.draw(random); binary.s > 0 && binary.q > 0)
        calls.push_back(call_for(binary));
    for (const auto& family : multilens_families) calls.push_back(call_for(family.draw(random)));
  }
  return calls;
}

Roots line(const Complex& from, const Complex& to, int count) {
  Roots sources;
  for (int i = 0; i < count; ++i) sources.push_back(from + (to - from) * (i / (count - 1.0)));
  return sources;
}

TEST(Far, TheZonesHoldEveryCaustic) {
  Random random(1);
  for (const DiscCall& call : drawn_lenses(random)) {
    const std::vector<Circle> zones = zones_of(call.lens);
    const TrueLens lens = true_lens(call);
    if (zones.size() < call.lens.masses.size()) continue;
    for (const TrueCaustics::Edge& edge : lens.caustics().edges()) {
      const Complex point = lens.global(edge.first.point);
      ASSERT_TRUE(std::any_of(zones.begin(), zones.end(), [&](const Circle& zone) {
        return std::abs(point - zone.centre) <= zone.radius;
      })) << describe(call);
    }
  }
}

TEST(Far, ABinarysPointsKeepTheirPromise) {
  Random random(2);
  for (int draw = 0; draw < 100; ++draw) {
    const Binary binary{random.log_between(0.03, 30), random.log_between(1e-9, 1e3)};
    for (int i = 0; i < 5; ++i) {
      const Scene scene{binary.s, binary.q, draw_far_disc(random, {binary.masses(), {}}, 0).centre};
      const Roots sources(2, scene.source);
      double found[2];
      int counts[2];
      ASSERT_EQ(cmplx_lens_magnification(found, counts, sources.data(), 2, scene.s, scene.q, 1), 0);
      EXPECT_EQ(judge_brightness(true_brightness(scene), found[1], counts[1]), "")
          << describe(scene);
    }
  }
}

TEST(Far, EveryOutputOfADiscKeepsItsPromise) {
  Random random(3);
  int kind = 0;
  for (DiscCall& call : drawn_lenses(random)) {
    if (call.lens.masses.size() > 4) continue;
    call.disc = draw_far_disc(random, call.lens, random.log_between(1e-4, 0.1));
    if (!call.binary) draw_law(random, call.disc);
    call.tolerance = random.log_between(1e-6, 1e-2);
    call.has_gradient = ++kind % 2 == 0;
    call.has_centroid = kind % 3 == 0;
    draw_track(random, call);
    const Answer found = answer(call);
    TrueLens lens = true_lens(call);
    EXPECT_EQ(found.status, CMPLX_OK) << describe(call);
    EXPECT_EQ(judge(lens, call, found.model).fault, "") << describe(call);
  }
}

// They are 1 / s away, where a test of the distance from the masses alone would call them far.
TEST(Far, ACloseBinarysOuterCausticsAreNotMissed) {
  const double s = 0.03;
  for (const Complex& point : caustic_points(s, 1, 1)) {
    const Disc disc{point, 1e-3};
    EXPECT_NEAR(sg::lens_disc({point, 100}, s, 1, disc.rho, 0, 1e-5).magnifications[0] /
                    TrueLens(s, 1).magnification(disc, 1e-7),
                1, 1e-5);
  }
}

TEST(Far, NearFarAndBadSourcesMayComeInAnyOrder) {
  const double q = 0.02, rho = 5e-3, tolerance = 1e-5;
  Roots sources = line({-30, -3}, {30, 3}, 601);
  Random random(4);
  for (size_t k = sources.size(); k > 1; --k) std::swap(sources[k - 1], sources[random.index(k)]);
  std::vector<double> separations, found(sources.size()), gradients(6 * sources.size());
  for (size_t i = 0; i < sources.size(); ++i) separations.push_back(random.between(0.5, 2));
  sources[7] = not_a_number;
  sources[8] = INFINITY;
  separations[0] = separations[300] = -1;
  separations[301] = NAN;
  std::vector<int> statuses(sources.size());
  for (double* gradient : {static_cast<double*>(nullptr), gradients.data()}) {
    EXPECT_LT(cmplx_lens_model(found.data(), gradient, nullptr, statuses.data(), sources.data(),
                               separations.data(), sources.size(), q, rho, 0.5, tolerance, 1),
              0);
    for (size_t i = 0; i < sources.size(); ++i) {
      double alone = 0;
      const int status =
          cmplx_lens_disc(&alone, nullptr, &sources[i], 1, separations[i], q, rho, 0.5, 1e-7, 1);
      EXPECT_EQ(statuses[i], status) << i;
      EXPECT_TRUE(status < 0 ? std::isnan(found[i]) : std::abs(found[i] / alone - 1) < tolerance)
          << i;
    }
  }
}

// Fitters take differences with steps this small.
TEST(Far, ACurveIsSmoothUnderTinySteps) {
  const double s = 1.1, q = 0.01, rho = 3e-3, step = 1e-8;
  const Roots sources = line({-2, 0.5}, {2, 1}, 400);
  const auto before = sg::lens_disc(sources, s, q, rho).magnifications,
             after = sg::lens_disc(sources, s + step, q, rho).magnifications;
  const auto exact = sg::lens_model(sources, std::vector(sources.size(), s), q, rho, 0, 1e-7);
  std::vector<double> errors(sources.size());
  for (size_t i = 0; i < sources.size(); ++i)
    errors[i] = std::abs((after[i] - before[i]) / step / exact.gradients[i][2] - 1);
  std::sort(errors.begin(), errors.end());
  EXPECT_LT(errors[errors.size() / 2], 1e-4);
}

}  // namespace
}  // namespace support
