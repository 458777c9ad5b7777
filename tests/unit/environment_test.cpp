// A guest in the caller's process: its floating-point state is neither used nor changed.
#include <cfenv>
#include <cfloat>
#include <cmplx_roots_sg.hpp>

#include "support/quad_families.hpp"
#include "unit/common.hpp"

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

namespace support {
namespace {

constexpr int serious = FE_DIVBYZERO | FE_OVERFLOW | FE_INVALID;

// Hard finite input for every routine. It is drawn beforehand, so run() does no arithmetic itself.
class Workout {
 public:
  Workout() {
    Random random(1);
    for (const PolyFamily& family : poly_families)
      for (int degree = 1; degree <= 12; ++degree) polys_.push_back(family.draw(random, degree));
    for (const LensFamily& family : lens_families) scenes_.push_back(family.draw(random));
    for (const double s : {0.0, 1e-300, 2.0, 1e300})
      for (const double x : {0.0, 1.0, 1e300}) scenes_.push_back({s, 1, x});
#if CMPLX_HAS_QUAD
    for (const QuadFamily& family : quad_families) quads_.push_back(family.draw(random, 6));
#endif
    // Long enough for three threads, which start at the counts of internal/team_test.cpp.
    for (int i = 0; i < 1500; ++i) append(batch_, poly_families[7].draw(random, 3));
    for (int i = 0; i < 13; ++i) append(batch_, row(batch_, 0, 4 * 1500));
    for (const Complex& a : batch_) real_batch_.push_back(a.real());
    for (int i = 0; i < 12000; ++i) track_.emplace_back(i % 1000 == 0 ? 0 : 1e-3 * i, 0);
  }

  Roots run() const {
    Roots results;
    for (const Poly& poly : polys_) solve(results, poly);
#if CMPLX_HAS_QUAD
    // A conversion would be arithmetic, so the results are kept as bits.
    for (const cmplx_roots_sg::QuadVector& poly : quads_) {
      const auto roots = cmplx_roots_sg::roots_solve_quad(poly).roots;
      results.resize(results.size() + 2 * roots.size());
      std::memcpy(static_cast<void*>(&results.back() + 1 - 2 * roots.size()), roots.data(),
                  sizeof roots[0] * roots.size());
    }
#endif
    for (const unsigned flags : {0U, unsigned{CMPLX_ROOTS_PATH}})
      append(results, cmplx_roots_sg::roots_batch(batch_, 3, flags, 3).roots);
    const auto append_reals = [&](const std::vector<double>& reals) {
      append(results, Roots(reals.begin(), reals.end()));
    };
    append_reals(cmplx_roots_sg::real_roots(real_batch_, 3, -infinity, infinity, 3).roots);
    append_reals(cmplx_roots_sg::lens_magnification(track_, 0, 1, 3).magnifications);
    append_reals(
        cmplx_roots_sg::lens_disc(row(track_, 0, 1100), 2, 1, 1e-3, 0.5, 1e-3, 3).magnifications);
    for (const auto& [s, q, source] : scenes_) {
      append(results, cmplx_roots_sg::lens_images(source, s, q).images);
      results.push_back(cmplx_roots_sg::lens_polynomial(source, s, q).poly[3]);
      results.emplace_back(
          cmplx_roots_sg::lens_magnification({source, source}, s, q).magnifications[1],
          cmplx_roots_sg::lens_hexadecapole({source}, s, q, 0.01).magnifications[0]);
      const auto model = cmplx_roots_sg::lens_model({source}, {s}, q, 0.01, 0.5);
      results.emplace_back(model.magnifications[0], model.gradients[0][2]);
      append(results, cmplx_roots_sg::multilens_images(source, {0, s, {0, 1}}, {1, q, 0.1}).images);
      results.emplace_back(
          cmplx_roots_sg::multilens_disc({source}, {0, s, {0, 1}}, {1, q, 0.1}, 0.01)
              .magnifications[0]);
      const auto general =
          cmplx_roots_sg::multilens_model({source}, {{0, s}, {1, q}, 0.1, s == 0 ? 0 : 0.1},
                                          {0.01, CMPLX_LAW_LOGARITHMIC, {0.5, 0.2}}, 0.1);
      results.emplace_back(general.magnifications[0], general.gradients[CMPLX_BY_CONVERGENCE]);
      for (const auto& curve : cmplx_roots_sg::lens_caustics(s, q, 20).curves)
        append(results, curve.caustic);
    }
    return results;
  }

 private:
  static void solve(Roots& results, const Poly& poly) {
    const int degree = degree_of(poly);
    for (const Solver& solver : solvers) {
      Roots roots(poly.begin() + 1, poly.end());
      if (solver.takes(poly)) solver.solve(roots, poly);
      append(results, roots);
    }
    append(results, cmplx_roots_sg::roots_distinct(poly, 1e-9).roots);
    append(results, cmplx_roots_sg::chebyshev_roots(poly).roots);
    std::vector<double> real;
    for (const Complex& a : poly) real.push_back(a.real());
    for (const double x : cmplx_roots_sg::real_roots(real, degree, -1).roots)
      results.emplace_back(x);
    Roots scratch(poly.size() + 5, poly[0]);
    int number = 0;
    bool flag = false;
    double size = 0;
    cmplx_laguerre2newton(poly.data(), degree, &scratch.back(), &number, &flag, 2);
    results.push_back(scratch.back());
    multiply_poly_1(scratch.data(), poly.data(), poly.data(), degree);
    create_poly_from_roots(scratch.data() + 1, degree, poly.data(), poly.data());
    eval_poly(&scratch.back(), poly.data(), poly.data(), degree, &size);
    if (degree >= 5) find_2_closest_from_5(&number, &number, &size, poly.data());
    append(results, scratch);
  }

  std::vector<Poly> polys_;
  std::vector<Scene> scenes_;
#if CMPLX_HAS_QUAD
  std::vector<cmplx_roots_sg::QuadVector> quads_;
#endif
  Poly batch_;
  std::vector<double> real_batch_;
  Roots track_;
};

TEST(Environment, NoSeriousFlagIsRaisedOrCleared) {
  const Workout workout;
  std::feclearexcept(FE_ALL_EXCEPT);
  workout.run();
  EXPECT_EQ(std::fetestexcept(serious), 0);
  volatile double zero = 0, quotient = 1 / zero;
  EXPECT_GT(quotient, DBL_MAX);
  workout.run();
  EXPECT_EQ(std::fetestexcept(serious), FE_DIVBYZERO);
}

#ifdef __GLIBC__
TEST(Environment, NothingTripsTheTraps) {
  const Workout workout;
  const Roots expected = workout.run();
  std::feclearexcept(FE_ALL_EXCEPT);
  if (feenableexcept(serious) == -1) GTEST_SKIP() << "this CPU has no floating-point traps";
  const Roots found = workout.run();
  EXPECT_EQ(fedisableexcept(serious), serious);
  EXPECT_TRUE(same_bits(found, expected));
}
#endif

TEST(Environment, TheCallersRoundingModeIsKeptAndChangesNoResult) {
  const Workout workout;
  const Roots expected = workout.run();
  std::fesetround(FE_UPWARD);
  const Roots found = workout.run();
  const volatile double tiny = 1e-30, sum = 1 + tiny;
  std::fesetround(FE_TONEAREST);
  EXPECT_GT(sum, 1);
  EXPECT_TRUE(same_bits(found, expected));
}

#ifdef __x86_64__
TEST(Environment, FlushingSubnormalsIsKeptAndChangesNoResult) {
  constexpr unsigned flush = 0x8040;
  ASSERT_EQ(_mm_getcsr() & flush, 0U) << "loading the library changed the mode";
  const Workout workout;
  const Roots expected = workout.run();
  _mm_setcsr(_mm_getcsr() | flush);
  const Roots found = workout.run();
  const unsigned mode = _mm_getcsr();
  _mm_setcsr(mode & ~flush);
  EXPECT_EQ(mode & flush, flush);
  EXPECT_TRUE(same_bits(found, expected));
}
#endif

}  // namespace
}  // namespace support
