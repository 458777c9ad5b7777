// Built once for each instruction set. It stands in for the kernels' own sure.cpp, and counts.
#include "internal/probes.hpp"
#include "solve/fast/polygon.hpp"

#define solve_surely solve_uncounted
#define polygon_starts(...) (++probes::fresh_starts, polygon_starts(__VA_ARGS__))
#include "solve/sure/sure.cpp"  // NOLINT(bugprone-suspicious-include)
#undef solve_surely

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
