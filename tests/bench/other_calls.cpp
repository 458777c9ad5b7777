// Prints the cost of the options and of the slow paths, and checks every result that it times.
#include <cmplx_roots_sg.h>

#include <cstdio>

#include "bench/checked_workload.hpp"
#include "support/families.hpp"

namespace {

using namespace support;

constexpr size_t count = 2000;

void time(const char* what, const std::function<void()>& job) {
  std::printf("| %s | %.0f |\n", what, 1e9 * yardstick::best_seconds({job})[0] / count);
}

size_t time_singles(const char* what, const bench::Workload& w, double* radii, unsigned flags) {
  Roots out(count * w.length());
  time(what, [&] {
    w.each(out, false, [&](Complex* roots, const Complex* poly, bool /*warm*/) {
      cmplx_roots_solve(roots, radii, poly, w.degree, flags);
    });
  });
  return w.count_wrong(out);
}

size_t time_batch(const char* what, const bench::Workload& w, unsigned flags, size_t each = count) {
  Roots out(count * w.length());
  time(what, [&] {
    for (size_t i = 0; i < count; i += each)
      cmplx_roots_batch(&out[i * w.length()], nullptr, &w.polys[i * (w.length() + 1)], w.degree,
                        each, flags, 1);
  });
  return w.count_wrong(out);
}

size_t time_polynomials() {
  Random random(1);
  const bench::Workload cold{"", 5, yardstick::lens_cold(count, 1)};
  bench::Workload doubled{"", 5, {}};
  for (size_t i = 0; i < count; ++i) {
    const Complex twice = random.in_square();
    const Poly poly =
        from_roots({twice, twice, random.in_square(), random.in_square(), random.in_square()});
    doubled.polys.insert(doubled.polys.end(), poly.begin(), poly.end());
  }
  double radii[5];
  size_t wrong =
      time_batch("batch, random quartics", {"", 4, yardstick::random_polys(4, count, 1)}, 0);
  wrong += time_batch("batch, lens cold, `ACCURATE`", cold, CMPLX_ROOTS_ACCURATE);
  wrong += time_batch("batch, `PATH` given unrelated quintics", cold, CMPLX_ROOTS_PATH);
  const bench::Workload middle{"", 24, yardstick::random_polys(24, count, 1)};
  wrong += time_batch("batch, degree 24, one a call", middle, 0, 1);
  wrong += time_batch("batch, degree 24, eight a call", middle, 0, 8);
  wrong += time_batch("batch, degree 24, all in one call", middle, 0);
  wrong += time_singles("`cmplx_roots_solve`, degree 24", middle, nullptr, 0);
  wrong += time_singles("`cmplx_roots_solve`, lens cold, `ACCURATE`", cold, nullptr,
                        CMPLX_ROOTS_ACCURATE);
  wrong += time_singles("`cmplx_roots_solve`, lens cold, with radii", cold, radii, 0);
  return wrong +
         time_singles("`cmplx_roots_solve`, quintics with a double root", doubled, nullptr, 0);
}

size_t time_lenses() {
  constexpr double s = 1.1, q = 0.3, rho = 1e-3;
  Random random(1);
  Roots sources(count), grazing(count);
  for (Complex& source : sources) source = random.in_square(1.5);
  for (Complex& source : grazing)
    source = caustic_points(s, q, random.between(0, 2 * M_PI))[0] + random.of_size(1e-11, 1e-11);
  std::vector<double> found(count);
  size_t wrong = 0;
  const auto time_and_check = [&](const char* what, const Roots& points,
                                  const std::function<void()>& job) {
    time(what, job);
    for (size_t i = 0; i < count; ++i) {
      const TrueBrightness truth = true_brightness({s, q, points[i]});
      wrong += judge_brightness(truth, found[i], truth.image_count).empty() ? 0 : 1;
    }
  };
  const auto one_by_one = [&](const Roots& points) {
    for (size_t i = 0; i < count; ++i)
      cmplx_lens_magnification(&found[i], nullptr, &points[i], 1, s, q, 1);
  };
  time_and_check("magnification, unrelated sources", sources, [&] {
    cmplx_lens_magnification(found.data(), nullptr, sources.data(), count, s, q, 1);
  });
  time_and_check("magnification, one source a call", sources, [&] { one_by_one(sources); });
  time_and_check("magnification, 1e-11 from a caustic", grazing, [&] { one_by_one(grazing); });

  time("hexadecapole, unrelated sources, radius 0.001", [&] {
    cmplx_lens_hexadecapole(found.data(), nullptr, nullptr, sources.data(), count, s, q, rho, 0, 1);
  });
  for (size_t i = 0; i < count; ++i)
    wrong +=
        std::abs(found[i] / true_hexadecapole({s, q, sources[i]}, rho, 0).magnification - 1) < 1e-9
            ? 0
            : 1;
  return wrong;
}

}  // namespace

int main() {
  std::printf("Kernels: %s.\n\n| call | ns for each |\n| --- | --- |\n", cmplx_instruction_set());
  size_t wrong = time_polynomials();
  wrong += time_lenses();
  std::printf("\n%zu results were wrong.\n", wrong);
  return wrong == 0 ? 0 : 1;
}
