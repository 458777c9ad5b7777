// Prints the tables of docs/speed.md for quadruple precision, Chebyshev series and the highest
// degrees, and checks a sample of each row's results. Usage: long_speed [--only TEXT]
#include "bench/more.hpp"
#include "bench/race.hpp"
#include "support/big_judge.hpp"
#include "support/kinds.hpp"
#include "support/quad_families.hpp"

namespace {

using namespace bench;
using support::Poly;

Poly row_of(const Poly& rows, size_t i, size_t length) {
  return {&rows[i * length], &rows[i * length] + length};
}

#if CMPLX_HAS_QUAD
size_t time_quad(const Workload& w) {
  // Thirds use every bit.
  support::QuadVector polys = support::to_quad(w.polys), roots(w.count() * w.length());
  for (auto& a : polys) a *= 1 / support::QuadReal(3);
  const size_t n = w.length();
  const Race race(w, {baseline_job(w), [&](Roots& /*unused*/) {
                        for (size_t i = 0; i < w.count(); ++i)
                          cmplx_roots_solve_quad(&roots[i * n], &polys[i * (n + 1)], w.degree, 0);
                      }});
  size_t wrong = 0;
  for (size_t i = 0; i < w.count(); i += 4)
    wrong += support::judge_quad({&polys[i * (n + 1)], &polys[i * (n + 1)] + n + 1},
                                 {&roots[i * n], &roots[i * n] + n}, CMPLX_OK)
                     .empty()
                 ? 0
                 : 1;
  std::printf("| %s | %d | %.2f |", w.name, w.degree, 1e-3 * race.nanoseconds(1));
  print_ratio(1 / race.ratio(1), wrong, {2, 0.4});
  end_row();
  return wrong;
}
#endif

// NumPy is timed by python_speed.py. This compares with our solver on the palindromic polynomial.
size_t time_series(int degree, size_t count) {
  yardstick::Random random{std::mt19937_64(1)};
  const auto n = static_cast<size_t>(degree);
  Poly series;
  Workload doubled{"wave", 2 * degree, {}};
  for (size_t i = 0; i < count; ++i) {
    const std::vector<double> wave = yardstick::chebyshev_wave(degree, random);
    series.insert(series.end(), wave.begin(), wave.end());
    doubled.polys.insert(doubled.polys.end(), wave.rbegin(), wave.rend());
    doubled.polys.back() *= 2;
    doubled.polys.insert(doubled.polys.end(), wave.begin() + 1, wave.end());
  }
  const Race race(doubled,
                  {singles(doubled,
                           [&](Complex* roots, const Complex* poly) {
                             cmplx_roots_solve(roots, nullptr, poly, 2 * degree, 0);
                           }),
                   [&](Roots& roots) {
                     for (size_t i = 0; i < count; ++i)
                       cmplx_chebyshev_roots(&roots[i * n], &series[i * (n + 1)], degree, 0);
                   }},
                  degree > 200 ? 1 : 7);
  size_t wrong = 0;
  for (size_t i = 0; i < count; i += 4)
    wrong +=
        support::judge_series(row_of(series, i, n + 1), row_of(race.outputs[1], i, n), CMPLX_OK)
                .empty()
            ? 0
            : 1;
  std::printf("| wave | %d | %.0f |", degree, 1e-3 * race.nanoseconds(1));
  print_ratio(race.ratio(1), wrong, {});
  end_row();
  return wrong;
}

// The judge would take hours here, so this only checks the status. The unit tests judge degree 400.
size_t time_bell(int degree) {
  size_t wrong = 0;
  Roots roots(static_cast<size_t>(degree));
  const auto solve = [&](const Poly& poly) {
    return [&, poly] {
      wrong += cmplx_roots_solve(roots.data(), nullptr, poly.data(), degree, 0) == CMPLX_OK ? 0 : 1;
    };
  };
  const std::vector<double> seconds = yardstick::best_seconds(
      {solve(yardstick::random_polys(degree, 1, 1)), solve(support::bell(degree))}, 1);
  std::printf("| %d | %.2f |", degree, seconds[1]);
  print_ratio(seconds[1] / seconds[0], wrong, {30, 10});
  end_row();
  return wrong;
}

size_t run_tables(const Options& options) {
  size_t wrong = 0;
#if CMPLX_HAS_QUAD
  if (options.selects("quad")) {
    print_header({"quad", "degree", "µs", "times the baseline's in double", "must", "aim"});
    wrong += time_quad({"lens cold", 5, yardstick::lens_cold(4000, 1)});
    wrong += time_quad({"random", 20, yardstick::random_polys(20, 300, 1)});
    wrong += time_quad({"random", 100, yardstick::random_polys(100, 40, 1)});
  }
#endif
  if (options.selects("chebyshev")) {
    print_header({"Chebyshev", "degree", "µs", "times faster than doubling the degree", "", ""});
    wrong += time_series(50, 40);
    wrong += time_series(200, 8);
    wrong += time_series(1000, 1);
  }
  if (options.selects("bell")) {
    print_header({"the bell's degree", "seconds", "times a random one's", "must", "aim"});
    wrong += time_bell(3000);
    wrong += time_bell(10000);
  }
  return wrong;
}

}  // namespace

int main(int argc, char** argv) { return run_benchmark(argc, argv, run_tables); }
