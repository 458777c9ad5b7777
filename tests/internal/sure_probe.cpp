// Built once for each instruction set. It stands in for the kernels' own sure.cpp, and counts.
#define solve_surely solve_uncounted
#include "solve/sure/sure.cpp"  // NOLINT(bugprone-suspicious-include)
#undef solve_surely

#include "internal/probes.hpp"

namespace sg::SG_ISA {

int solve_surely(Wide* roots, const Point* poly, int degree, const Point* guesses, bool accurate) {
  ++probes::sure_solver_runs;
  return solve_uncounted(roots, poly, degree, guesses, accurate);
}

int solve_surely(LongWide* roots, const LongWide* poly, int degree) {
  ++probes::sure_solver_runs;
  return solve_uncounted(roots, poly, degree);
}

}  // namespace sg::SG_ISA
