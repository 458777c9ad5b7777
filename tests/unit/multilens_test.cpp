// Points and discs behind any number of masses.
#include <cmplx_roots_sg.hpp>

#include "support/direct_disc.hpp"
#include "support/disc_families.hpp"
#include "support/multilens_calls.hpp"
#include "unit/common.hpp"

namespace support {
namespace {

namespace sg = cmplx_roots_sg;

double magnify(const PointMasses& masses, const Complex& source, double rho, double gamma = 0) {
  const MassArrays lens(masses);
  const auto found = sg::multilens_disc({source}, lens.positions, lens.masses, rho, gamma, 1e-6);
  EXPECT_EQ(found.status, CMPLX_OK);
  return found.magnifications[0];
}

TEST(Multilens, PassesTheCaseFileAloneAndAmongNeighbours) {
  SLOW_TEST();
  for (const MultilensCase& c : multilens_cases()) {
    SCOPED_TRACE(c.name);
    const MassArrays lens(c.masses);
    const ImagesRun run(lens, c.source);
    EXPECT_EQ(run.status, CMPLX_OK);
    EXPECT_EQ(judge_brightness(c.point, run.total(), run.count), "");
    const std::array<double, 3> settings[] = {{0, 0, c.point.tolerance},
                                              {c.truth.rho, 0, 1e-3},
                                              {c.truth.rho, 0, 1e-6},
                                              {c.truth.rho, 1, 1e-4}};
    for (const auto& [rho, gamma, tolerance] : settings) {
      for (const Roots& sources : {Roots{c.source}, track_through(c.source, c.truth.rho)}) {
        const auto found =
            sg::multilens_disc(sources, lens.positions, lens.masses, rho, gamma, tolerance);
        EXPECT_EQ(found.status, CMPLX_OK);
        EXPECT_NEAR(found.magnifications[sources.size() / 2] /
                        (rho > 0 ? c.truth.at(gamma) : c.point.magnification),
                    1, tolerance);
      }
    }
  }
}

TEST(Multilens, ImagesSolveTheLensEquationAndTheirParitiesSumRight) {
  Random random(1);
  for (const auto& family : multilens_families) {
    for (int draw = 0; draw < 40; ++draw) {
      const PointMasses masses = family.draw(random);
      const MassArrays lens(masses);
      const Complex source =
          draw % 8 == 0 ? masses[random.index(masses.size())].place : random.of_size(1e-3, 2);
      const auto found = sg::multilens_images(source, lens.positions, lens.masses);
      SCOPED_TRACE(describe(masses, {source, 0}));
      EXPECT_EQ(found.status, CMPLX_OK);
      int parity = 0;
      for (size_t i = 0; i < found.images.size(); ++i) {
        parity += found.magnifications[i] > 0 ? 1 : -1;
        Complex miss = found.images[i] - source;
        double stretch = 1;
        for (const PointMass& one : masses) {
          miss -= one.mass / std::conj(found.images[i] - one.place);
          stretch += one.mass / std::norm(found.images[i] - one.place);
        }
        EXPECT_LT(std::abs(miss), 1e-11 * stretch);
      }
      EXPECT_EQ(parity, 1 - lens.count);
    }
  }
}

TEST(Multilens, AShiftATurnAScaleOrANewOrderChangesNothing) {
  Random random(2);
  for (const auto& family : multilens_families) {
    const PointMasses masses = family.draw(random);
    const MassArrays lens(masses);
    const Roots caustic =
        sg::multilens_caustics(lens.positions, lens.masses, 200).curves.at(0).caustic;
    for (int draw = 0; draw < 3; ++draw) {
      const double rho = random.log_between(1e-3, 1e-2);
      const Complex source = caustic[random.index(200)] + random.of_size(0.5, 2) * rho,
                    turn = random.of_size(0.1, 10), shift = random.in_square();
      PointMasses moved;
      for (const PointMass& one : masses)
        moved.push_back({turn * (one.place + shift), one.mass * std::norm(turn)});
      std::shuffle(moved.begin(), moved.end(), random.bits);
      for (const double size : {0.0, rho})
        EXPECT_NEAR(magnify(moved, turn * (source + shift), size * std::abs(turn)) /
                        magnify(masses, source, size),
                    1, size > 0 ? 2e-6 : 1e-8)
            << family.name;
    }
  }
}

TEST(Multilens, AThirdMassThatVanishesOrMergesLeavesTheBinary) {
  Random random(3);
  for (int draw = 0; draw < 20; ++draw) {
    const Binary binary = binary_families[0].draw(random);
    const Complex source =
        caustic_points(binary.s, binary.q, random.between(0, 6))[0] + random.of_size(0.005, 0.02);
    for (const double rho : {0.0, 0.01}) {
      const double expected =
          sg::lens_disc({source}, binary.s, binary.q, rho, 0, 1e-8).magnifications[0];
      const auto expect_binary = [&](const PointMasses& masses) {
        EXPECT_NEAR(magnify(masses, source, rho) / expected, 1, rho > 0 ? 1.1e-6 : 1e-8);
      };
      PointMasses masses = binary.masses();
      expect_binary(masses);
      masses.push_back({random.of_size(0.5, 2), 0});
      for (const double mass : {0.0, 1e-300, 1e-30, 1e-15}) {
        masses[2].mass = mass;
        expect_binary(masses);
      }
      masses[0].mass /= 2;
      masses[2] = masses[0];
      expect_binary(masses);
    }
  }
}

TEST(Multilens, ADiscIsTheAreaOfItsImages) {
  const PointMasses masses{{{0.1, 0.2}, 0.6}, {{-0.7, 0.1}, 0.3}, {{0.5, -0.6}, 0.2}};
  for (const Disc& disc : {Disc{{0, 0.1}, 0.2}, Disc{{0.3, -0.3}, 0.25, 0.8}})
    EXPECT_NEAR(
        magnify(masses, disc.centre, disc.rho, disc.gamma) / shoot_rays(masses, disc).magnification,
        1, 1e-3);
  EXPECT_NEAR(magnify({{{1, 2}, 4}}, {1.1, 2}, 0.2) / single_lens_disc(0.05, 0.1), 1, 1e-6);
}

TEST(Multilens, ARimMayPassWhereAPointIsTooBrightToResolve) {
  const PointMasses masses{{0, 1},
                           {{0.24952147065120939, 0.86559437429944119}, 1.0490573435537023e-07},
                           {{-0.82652098971555754, 0.49567336067105}, 3.2097283379527585e-08}};
  const Disc disc{{1.7802897040592281e-07, 4.6977377774529862e-07}, 4.5574632104927337e-07};
  const MassArrays lens(masses);
  const auto found =
      sg::multilens_disc({disc.centre}, lens.positions, lens.masses, disc.rho, 0, 4e-3);
  EXPECT_EQ(found.status, CMPLX_OK);
  EXPECT_NEAR(found.magnifications[0] / TrueLens(masses).magnification(disc, 1e-5), 1, 4e-3);
}

TEST(Multilens, AClosePairFarFromTheHeaviestMassKeepsItsGap) {
  const PointMasses masses{{{3.4858048285475483, 3.7280996773608694}, 1.6128031550676898},
                           {{0.049965387768748239, 0.069363057716129439}, 1.4520515833748044},
                           {{0.045654602834712864, 0.12512178908015398}, 0.11442460007697063}};
  const Complex source(-12.406374928078796, -24.613364872522595);
  EXPECT_EQ(judge_brightness(TrueLens(masses).point(source), magnify(masses, source, 0), 4), "");
}

// The faint images beside the first two masses each have a false root close by.
TEST(Multilens, TwoImagesAreNoCopyOfTheFalsePairBesideThem) {
  const PointMasses masses{{{0.025852699726867909, -0.047320101021611209}, 1.6359629858177188e-06},
                           {{-0.018456672113630324, 0.042569846475985412}, 0.034789520847246888},
                           {{5.8552539697318213, 2.6450669303295151}, 9.6760412250144192},
                           {{0.082871053382889637, 0.016923930661819294}, 2.1070877043615757}};
  const Complex source{1.1446113215086542, 0.43094928506310137};
  const ImagesRun run(MassArrays(masses), source);
  EXPECT_EQ(std::pair(run.status, run.count), std::pair(int{CMPLX_OK}, 7));
  EXPECT_EQ(judge_brightness(TrueLens(masses).point(source), run.total(), run.count), "");
}

TEST(Multilens, BadLensesAreRefused) {
  const auto expect_refused = [](const Roots& positions, const std::vector<double>& masses,
                                 int status) {
    const auto found = sg::multilens_disc({0.5}, positions, masses, 0.1);
    EXPECT_TRUE(found.status == status && found.statuses[0] == status &&
                std::isnan(found.magnifications[0]))
        << found.status;
    EXPECT_EQ(sg::multilens_images(0.5, positions, masses).status, status);
    EXPECT_EQ(sg::multilens_caustics(positions, masses).status, status);
  };
  for (const double bad : {-1.0, double{NAN}, infinity})
    expect_refused({0, 1, 2}, {1, bad, 1}, CMPLX_ERROR_ARGUMENT);
  expect_refused({0, 1}, {0, 0}, CMPLX_ERROR_ARGUMENT);
  expect_refused({}, {}, CMPLX_ERROR_ARGUMENT);
  expect_refused(Roots(11), std::vector(11, 1.0), CMPLX_ERROR_ARGUMENT);
  expect_refused({0, not_a_number, 2}, {1, 1, 1}, CMPLX_ERROR_NOT_FINITE);
  expect_refused({0, 1}, {1}, CMPLX_ERROR_ARRAY_SIZE);
}

TEST(Multilens, ABadSourceSpoilsOnlyItself) {
  const MultilensCase c = multilens_cases()[0];
  const MassArrays lens(c.masses);
  for (const double rho : {0.0, c.truth.rho}) {
    const auto found = sg::multilens_disc({not_a_number, c.source, infinity, 1e300}, lens.positions,
                                          lens.masses, rho);
    EXPECT_EQ(found.statuses,
              (std::vector<int>{CMPLX_ERROR_NOT_FINITE, 0, CMPLX_ERROR_NOT_FINITE, 0}));
    EXPECT_NEAR(found.magnifications[1] / (rho > 0 ? c.truth.uniform : c.point.magnification), 1,
                1e-3);
    EXPECT_NEAR(found.magnifications[3], 1, 1e-12);
  }
  const ImagesRun run(lens, not_a_number);
  EXPECT_TRUE(run.status == CMPLX_ERROR_NOT_FINITE && run.count == 0 && all_nan(run.images));
}

// Without a limit on their work, these would take minutes. The benchmark times such lenses.
TEST(Multilens, LensesFarOutOfRangeGetAPossibleValueOrAStatus) {
  SLOW_IF_EMULATED();
  Random random(3);
  for (int draw = 0; draw < 10; ++draw) {
    const ExtremeScene scene = draw_extreme(random);
    const MassArrays lens(scene.masses);
    const auto found =
        sg::multilens_disc(scene.sources, lens.positions, lens.masses, scene.rho, scene.gamma);
    for (size_t i = 0; i < scene.sources.size(); ++i) {
      const int status = found.statuses[i];
      EXPECT_TRUE(status >= 0
                      ? found.magnifications[i] > 0.89
                      : status == CMPLX_ERROR_NO_CONVERGENCE && std::isnan(found.magnifications[i]))
          << draw << " " << status;
    }
  }
}

// A soak found this lens. It is 3,500 Einstein radii wide.
TEST(Multilens, AWideLensGetsItsWorkAndAFarWiderOneKeepsAFairValue) {
  SLOW_TEST();
  const Complex source{0.47030371116781683, -1.5998901023237113};
  PointMasses masses{{{1.5858813399778104, -0.90203776852484063}, 6.2904565373521497e-05},
                     {{5.4299653834569215, 10.211906703239677}, 8.6294613742831777e-07},
                     {{23.850754794959325, 15.352655785979678}, 3.8823158500824847e-06},
                     {{0.47026312465092923, -1.5999156089786737}, 1.474540672096344e-07}};
  const Disc disc{source, 1e-7, 0.67185380075761114};
  const double truth = TrueLens(masses).magnification(disc, 1e-7);
  EXPECT_NEAR(magnify(masses, source, disc.rho, disc.gamma), truth, 1e-6 * truth);
  // A mass too far away to matter puts it out of range, where its work runs out.
  masses.push_back({{3e4, -3e4}, 1e-17});
  const MassArrays lens(masses);
  const auto found =
      sg::multilens_disc({source}, lens.positions, lens.masses, disc.rho, disc.gamma, 1e-9);
  EXPECT_EQ(found.status, CMPLX_TOLERANCE_NOT_MET);
  EXPECT_NEAR(found.magnifications[0], truth, 1e-3 * truth);
}

// A soak found these. The two members of a false pair lie a few hundredths of 1 / omega apart.
TEST(Multilens, AFalsePairWithCloseMembersIsStillCertified) {
  const auto light = [](const Complex& source, const Roots& positions,
                        const std::vector<double>& masses) {
    const auto found = sg::multilens_disc({source}, positions, masses, 0);
    EXPECT_EQ(found.status, CMPLX_OK);
    return found.magnifications[0];
  };
  EXPECT_NEAR(light({-0.25946298813992547, -0.20895534874697519},
                    {0,
                     {0.59741032607378719, 0.60479173383085527},
                     {0.59782530583013282, 0.60365182556275532}},
                    {1, 4.2105546172139868e-05, 3.4507279616762321e-06}),
              5.12443749, 1e-7);
  EXPECT_NEAR(light({-14.873191745914442, -7.2212221286994955},
                    {0,
                     {-0.45350529356112707, 1.6293138646938814},
                     {0.066468527984471698, -0.04478794984918863}},
                    {1, 6.620717397788948e-06, 0.3299860785617601}),
              2.95701285, 1e-7);
}

}  // namespace
}  // namespace support
