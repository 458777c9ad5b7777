// Discs at the weak places of an error estimate. The true magnifications are from an independent
// rim integral in long double.
#include "support/disc_call.hpp"
#include "support/multilens_calls.hpp"
#include "unit/common.hpp"

namespace support {
namespace {

namespace sg = cmplx_roots_sg;

DiscCall with(DiscCall call, const Disc& disc, double tolerance = 1e-3) {
  call.disc = disc;
  call.tolerance = tolerance;
  return call;
}

void expect_light(const DiscCall& call, double truth) {
  const Answer found = answer(call);
  EXPECT_EQ(found.status, CMPLX_OK) << describe(call);
  EXPECT_NEAR(found.model.magnification / truth, 1, call.tolerance) << describe(call);
}

void expect_kept(const DiscCall& call) {
  const Answer found = answer(call);
  TrueLens lens = true_lens(call);
  EXPECT_EQ(found.status, CMPLX_OK) << describe(call);
  EXPECT_EQ(judge(lens, call, found.model).fault, "") << describe(call);
}

PointMasses ring_of(int count, double radius, double mass) {
  PointMasses masses{{0, 1}};
  for (int k = 0; k < count; ++k)
    masses.push_back({std::polar(radius, 2 * M_PI * k / count), mass});
  return masses;
}

TEST(ErrorControl, AWeakCuspBesideTheRimIsSeen) {
  expect_light(with(call_for(Binary{0.991044, 2.3185e-7}), {{-0.014425, 0.00049}, 4.526e-4}),
               70.735745);
  expect_light(
      with(call_for(Binary{0.9798367, 3.075e-6}), {{-0.0233187, -0.0037882}, 3.432e-3}, 1e-4),
      42.80964);
  expect_light(with(call_for(GeneralLens{{{0, 1}}, {0, 1.0036245}}),
                    {{-0.56228, 12.43807}, 0.53049, 0, CMPLX_LAW_UNIFORM}),
               142.893);
  DiscCall call = with(call_for(Binary{0.9938307508959939, 6.63707951980703e-8}),
                       {{-0.010504654634470147, -3.6071134169650746e-5}, 4.5450375131141205e-5});
  call.has_centroid = true;
  EXPECT_NEAR(answer(call).model.centroid.value_or(0).real(), -0.10907, 1e-3);
}

TEST(ErrorControl, ASymmetricLensDoesNotAliasTheRim) {
  for (const double tolerance : {1e-3, 1e-5, 1e-8})
    expect_light(with(call_for(ring_of(8, 2.4, 0.5)), {0, 0.15}, tolerance), 13.6937240);
  expect_light(with(call_for(ring_of(4, 0.1378, 0.0171)), {0, 1.79e-4}, 1e-4), 11509.51);
  for (const int count : {2, 3, 5}) expect_kept(with(call_for(ring_of(count, 1.7, 0.2)), {0, 0.1}));
}

TEST(ErrorControl, AFoldJustInsideTheLimbKeepsItsCut) {
  DiscCall call = with(call_for(Binary{1.3618695155269227, 3345.691716015574}),
                       {{-0.60146891064580965, 0.00022919048557302257}, 2.3374e-6, 1});
  call.has_gradient = true;
  const Answer found = answer(call);
  EXPECT_EQ(found.status, CMPLX_OK);
  EXPECT_NEAR(found.model.gradient[4] / 178300, 1, 0.02);
}

// The rim is 1e-8 of its radius from a fold, which the centre's derivatives understate.
TEST(ErrorControl, ARingsSeriesEndsAtTheNearestCaustic) {
  for (const double tolerance : {1e-2, 1e-3, 1e-5}) {
    DiscCall call = with(call_for(Binary{0.97595957230379538, 3.5904155357464388e-05}),
                         {{-0.016696406661953978, -0.0031348025624690959},
                          0.0016995257323908569,
                          0.77689992095764682},
                         tolerance);
    call.has_gradient = true;
    EXPECT_NEAR(answer(call).model.gradient[2] / 1137.8, 1, 20 * tolerance);
  }
}

TEST(ErrorControl, TheTermsOfALawDoNotCancelInTheEstimate) {
  expect_kept(
      with(call_for(PointMasses{{0, 1}}),
           {1.6623249990232545e-5,
            1.662274279626236e-5,
            0,
            CMPLX_LAW_CLARET,
            {1.3101036374553532, -1.199441660884784, 1.6405373490266504, 0.6418226075244227}},
           1e-2));
  // This law's weight has three moments that nearly vanish.
  const std::vector<double> law{-0.60272330393622786, 1.8976384069999086, -1.9356119203378448,
                                0.63855506843590004};
  for (const double factor : {1.0, 30.0, -1000.0})
    for (const double tolerance : {1.1808579723490782e-10, 1e-8, 1e-6})
      expect_kept(with(call_for(PointMasses{{0, 1}}),
                       {{-18.919483745620411, 12.44709523442485},
                        7.101437954004588,
                        0,
                        CMPLX_LAW_CLARET,
                        {factor * law[0], factor * law[1], factor * law[2], factor * law[3]}},
                       std::abs(factor) * tolerance));
  const GeneralLens lens{{{{-0.032386910111481274, 0.076390395473165396}, 1.017764530938972},
                          {{-0.55197900042172776, 0.33862118901011712}, 0.0098462149715253452}},
                         {0.50975086224305488, {0.31670898495887173, 0.37659963963684873}}};
  DiscCall call = with(call_for(lens),
                       {{4.2655939643803062, 95.17789825687251},
                        65.601683641418575,
                        0,
                        CMPLX_LAW_SQUARE_ROOT,
                        {0.81686582293756194, 0.18602329143692412}},
                       4.8378705841761321e-3);
  call.has_centroid = true;
  const Complex found = answer(call).model.centroid.value_or(0);
  EXPECT_NEAR(found.real(), answer(with(call, call.disc, 1e-4)).model.centroid.value_or(0).real(),
              call.tolerance);
}

// A law that multiplies the rings' errors needs twice the precision sooner than its tolerance does.
TEST(ErrorControl, TheSumsAreAsPreciseAsTheLawNeeds) {
  DiscCall call =
      call_for(PointMasses{{{-0.47916826246404709, -0.35354940200320073}, 0.23344471236103351},
                           {{-0.080768854862804648, 0.013666038822271969}, 7.9512423982948475},
                           {{-0.12083697560103154, -0.20858074805202362}, 1.0913244832024388e-06},
                           {{0.033013784988599783, 0.030000550410450556}, 0.0049776410396007555}});
  call.has_centroid = true;
  const Disc disc{
      {-69.179070691994511, -6.5879136219481635},
      1.0668600378410658e-07,
      0,
      CMPLX_LAW_CLARET,
      {0.60371624821073011, -0.18942155594253957, 0.27829524376433445, 1.3917084385107592}};
  expect_kept(with(call, disc, 4.2437187904694444e-4));
}

// The closed form loses digits as u / rho, and a law whose light cancels multiplies that loss.
TEST(ErrorControl, RoundingDoesNotSpoilASmallDiscFarFromOneLens) {
  DiscCall call = with(call_for(PointMasses{{0, 1}}),
                       {{-0.0023404553717621969, -0.016494769157277302},
                        1.3804032276023951e-07,
                        0,
                        CMPLX_LAW_LOGARITHMIC,
                        {1.8791430574892916, -1.1496714481406412}},
                       1.0278160493822626e-10);
  call.has_centroid = true;
  expect_kept(call);
  for (const double distance : {0.1, 1.0, 5.0})
    for (int step = 0; step < 18; ++step) {
      call.disc.centre = distance;
      call.disc.rho = std::ldexp(distance / 3.1, -step);
      expect_kept(call);
    }
}

TEST(ErrorControl, ANegligibleMassSpoilsNothing) {
  SLOW_TEST();
  PointMasses masses{{0, 1}};
  for (int k = 0; k < 7; ++k) masses.push_back({std::polar(0.7 + 1.3 * k / 6, 2.4 * k), 1e-3});
  for (const double mass : {0.0, 1e-11, 1e-20, 1e-35}) {
    masses.back().mass = mass;
    expect_light(with(call_for(masses), {{-0.009, 0.002}, 0.01, 0.5}), 131.37);
  }
}

TEST(ErrorControl, TwoCloseMassesSpoilNothing) {
  SLOW_TEST();
  Random random(1);
  PointMasses masses{{0, 1}};
  for (int k = 0; k < 8; ++k) masses.push_back({random.of_size(0.6, 2), 1e-3});
  const Disc disc{{-0.009, 0.002}, 0.01, 0.5};
  const double merged = answer(with(call_for(masses), disc, 1e-5)).model.magnification;
  masses.back().mass /= 2;
  masses.push_back(masses.back());
  const Complex middle = masses.back().place;
  for (const double gap : {5e-4, 1e-5, 1e-7}) {
    masses[8].place = middle + gap / 2;
    masses[9].place = middle - gap / 2;
    expect_light(with(call_for(masses), disc), merged);
  }
}

// The hunt found these while the estimates were built.
TEST(ErrorControl, ADerivativeSeesAHornAndARidgeAndAMassOfZero) {
  SLOW_TEST();
  const DiscCall calls[] = {
      with(call_for(Binary{0.10435091566655615, 0.0041650869692638386}),
           {{-9.3999644842862011, -1.2250777619051072}, 5.9156201273745081e-05},
           2.8277885294359457e-4),
      with(call_for(Binary{2.0118540963196399, 1.0002016308779602}),
           {{-0.0002466452676602937, 0.0028936657761062241}, 0.04051779375465149, 1},
           6.3349844701267666e-05),
      with(call_for(Binary{2.2009147168080885, 0}),
           {{4.2035795808511436, 1.142299414015908}, 7.8728103965719036, 0.83601656527967438},
           2.8357579670796948e-05)};
  for (DiscCall call : calls) {
    call.has_gradient = true;
    expect_kept(call);
  }
}

TEST(ErrorControl, LightThatNearlyCancelsKeepsItsCentroid) {
  DiscCall call = with(call_for(PointMasses{{0, 1}}),
                       {{-0.16371159668555113, 0.67501177715884997},
                        0.69460489166927641,
                        0,
                        CMPLX_LAW_LOGARITHMIC,
                        {2.5302574814995431, -0.17197510529428106}},
                       0.014861837239096367);
  call.has_centroid = true;
  expect_kept(call);
  call.has_gradient = true;
  expect_kept(call);
}

// Fitters take differences with steps this small.
TEST(ErrorControl, ACurveIsSmoothUnderTinySteps) {
  const double s = 1.1, q = 0.01, rho = 3e-3, gamma = 0.5, step = 1e-8;
  Roots sources;
  for (int i = 0; i < 400; ++i)
    sources.push_back(Complex(0.1, 0) + Complex(0.3, 1) * (i - 200.3) * 1e-3);
  const auto before = sg::lens_disc(sources, s, q, rho, gamma).magnifications,
             after = sg::lens_disc(sources, s + step, q, rho, gamma).magnifications;
  const auto exact = sg::lens_model(sources, std::vector(sources.size(), s), q, rho, gamma, 1e-6);
  std::vector<double> errors(sources.size());
  for (size_t i = 0; i < sources.size(); ++i)
    errors[i] = std::abs((after[i] - before[i]) / step / exact.gradients[i][2] - 1);
  std::sort(errors.begin(), errors.end());
  EXPECT_LT(errors[errors.size() / 2], 1e-4);
  EXPECT_LT(errors[errors.size() * 19 / 20], 0.02);
}

}  // namespace
}  // namespace support
