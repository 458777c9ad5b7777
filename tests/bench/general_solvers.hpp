// Other libraries' solvers for all the roots of a real polynomial, each if the build has found it.
#pragma once
#include <climits>
#include <complex>
#include <vector>

namespace bench {

struct GeneralSolver {
  const char* name;
  void (*solve)(std::complex<double>* roots, const double* poly, int degree);
  int max_degree = INT_MAX;
};

std::vector<GeneralSolver> installed_solvers();

}  // namespace bench
