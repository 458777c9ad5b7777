// Prints the table of docs/speed.md that sets us beside the general solvers that are installed, on
// random real polynomials. Usage: general_speed [--only TEXT]
#include <cmplx_roots_sg.h>

#include "bench/general_solvers.hpp"
#include "bench/race.hpp"
#include "bench/wild.hpp"

namespace {

using namespace bench;

// The greatest relative error of a root, by Newton's step in extended precision.
double worst_error(const Workload& w, const Roots& roots) {
  double worst = 0;
  for (size_t i = 0; i < w.count(); ++i) {
    const Roots own(&roots[i * w.length()], &roots[i * w.length()] + w.degree);
    const std::vector<support::Residual> found =
        support::residuals({w.poly(i), w.poly(i) + w.degree + 1}, own);
    for (size_t k = 0; k < own.size(); ++k) {
      const double error = static_cast<double>(found[k].disc) / w.degree / std::abs(own[k]);
      worst = error < worst ? worst : error;
    }
  }
  return worst;
}

size_t time_row(int degree, const std::vector<GeneralSolver>& solvers) {
  const auto count = static_cast<size_t>(std::clamp(8000 / (degree * degree), 2, 1000));
  const Workload w{"real", degree, yardstick::real_polys(degree, count, 1)};
  const std::vector<double> polys = real_parts(w);
  std::vector<Job> jobs;
  jobs.reserve(solvers.size());
  for (const GeneralSolver& solver : solvers)
    jobs.push_back(degree > solver.max_degree ? Job{} : real_singles(w, polys, solver.solve));
  const Race race(w, jobs, degree > 100 ? 1 : 5);
  const size_t wrong = w.count_wrong(race.outputs[0]) + w.count_wrong(race.outputs[1]);
  std::printf("| %d | %.3g%s |", degree, 1e-3 * race.nanoseconds(0), wrong > 0 ? " WRONG" : "");
  for (size_t j = 0; j < jobs.size(); ++j) {
    if (jobs[j]) std::printf(" %.3g (%.0e)", 1 / race.ratio(j), worst_error(w, race.outputs[j]));
    std::printf(" |");
  }
  end_row();
  return wrong;
}

template <unsigned flags>
void solve_by_ours(Complex* roots, const double* poly, int degree) {
  cmplx_roots_solve_real(roots, nullptr, poly, degree, flags);
}

size_t run_table(const Options& options) {
  std::vector<GeneralSolver> solvers{{"ours", solve_by_ours<0>},
                                     {"`ACCURATE`", solve_by_ours<CMPLX_ROOTS_ACCURATE>}};
  for (const GeneralSolver& solver : installed_solvers()) solvers.push_back(solver);
  std::printf("\nEach cell is a time over ours, and the worst relative error of a root.\n");
  std::vector<std::string> titles{"degree", "ours, µs"};
  for (const GeneralSolver& solver : solvers) titles.emplace_back(solver.name);
  print_header(titles);
  size_t wrong = 0;
  for (const int degree : {2, 3, 4, 5, 10, 20, 50, 100, 1000})
    if (options.selects("degree " + std::to_string(degree) + "."))
      wrong += time_row(degree, solvers);
  return wrong;
}

}  // namespace

int main(int argc, char** argv) { return run_benchmark(argc, argv, run_table); }
