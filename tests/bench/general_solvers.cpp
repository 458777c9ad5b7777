// Each is called as its manual shows. What it lets a caller keep between calls is kept.
#include "bench/general_solvers.hpp"

#include <cstdlib>
#include <memory>

#ifdef SG_HAS_GSL
#include <gsl/gsl_poly.h>
#endif
#ifdef SG_HAS_EIGEN
#include <unsupported/Eigen/Polynomials>
#endif
#ifdef SG_HAS_MPSOLVE
#include <mps/mps.h>
#endif

namespace bench {
namespace {

using Complex = std::complex<double>;

#ifdef SG_HAS_GSL
void solve_by_gsl(Complex* roots, const double* poly, int degree) {
  static std::unique_ptr<gsl_poly_complex_workspace, void (*)(gsl_poly_complex_workspace*)> space(
      nullptr, gsl_poly_complex_workspace_free);
  const size_t length = static_cast<size_t>(degree) + 1;
  if (!space || space->nc + 1 != length) space.reset(gsl_poly_complex_workspace_alloc(length));
  gsl_poly_complex_solve(poly, length, space.get(), reinterpret_cast<double*>(roots));
}

void solve_by_gsl_formula(Complex* roots, const double* poly, int degree) {
  auto* z = reinterpret_cast<gsl_complex*>(roots);
  if (degree == 2)
    gsl_poly_complex_solve_quadratic(poly[2], poly[1], poly[0], z, z + 1);
  else
    gsl_poly_complex_solve_cubic(poly[2] / poly[3], poly[1] / poly[3], poly[0] / poly[3], z, z + 1,
                                 z + 2);
}
#endif

#ifdef SG_HAS_EIGEN
void solve_by_eigen(Complex* roots, const double* poly, int degree) {
  static Eigen::PolynomialSolver<double, Eigen::Dynamic> solver;
  solver.compute(Eigen::Map<const Eigen::VectorXd>(poly, degree + 1));
  std::copy_n(solver.roots().data(), degree, roots);
}
#endif

#ifdef SG_HAS_MPSOLVE
void solve_by_mpsolve(Complex* roots, const double* poly, int degree) {
  mps_context* context = mps_context_new();
  mps_monomial_poly* input = mps_monomial_poly_new(context, degree);
  for (int k = 0; k <= degree; ++k)
    mps_monomial_poly_set_coefficient_d(context, input, k, poly[k], 0);
  mps_context_set_input_poly(context, MPS_POLYNOMIAL(input));
  mps_context_select_algorithm(context, MPS_ALGORITHM_SECULAR_GA);
  mps_context_set_output_prec(context, 53);
  mps_context_set_output_goal(context, MPS_OUTPUT_GOAL_APPROXIMATE);
  mps_mpsolve(context);
  auto* found = reinterpret_cast<cplx_t*>(roots);
  mps_context_get_roots_d(context, &found, nullptr);
  mps_monomial_poly_free(context, MPS_POLYNOMIAL(input));
  mps_context_free(context);
}
#endif

}  // namespace

std::vector<GeneralSolver> installed_solvers() {
  std::vector<GeneralSolver> solvers;
#ifdef SG_HAS_GSL
  solvers.push_back({"GSL's formulas", solve_by_gsl_formula, 3});
  solvers.push_back({"GSL", solve_by_gsl});
#endif
#ifdef SG_HAS_EIGEN
  solvers.push_back({"Eigen", solve_by_eigen});
#endif
#ifdef SG_HAS_MPSOLVE
  setenv("MPS_JOBS", "1", 1);  // One thread, as for the others.
  solvers.push_back({"MPSolve", solve_by_mpsolve});
#endif
  return solvers;
}

}  // namespace bench
