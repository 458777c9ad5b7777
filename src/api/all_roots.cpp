// The entry points that find all roots.
#include "api/arguments.hpp"
#include "dispatch/chunks.hpp"
#include "dispatch/float_guard.hpp"
#include "dispatch/select.hpp"

using namespace sg;

namespace {

constexpr unsigned solve_flags = CMPLX_ROOTS_WARM | CMPLX_ROOTS_ACCURATE | CMPLX_ROOTS_SORTED,
                   batch_flags = solve_flags | CMPLX_ROOTS_PATH;

// Sorted roots cannot keep their places.
SG_INLINE bool are_valid(unsigned flags, unsigned known) {
  return (flags & ~known) == 0 && ((flags & CMPLX_ROOTS_SORTED) == 0 ||
                                   (flags & (CMPLX_ROOTS_WARM | CMPLX_ROOTS_PATH)) == 0);
}

template <class Coefficient>
using Solver = int (*)(Point*, double*, const Coefficient*, int, unsigned);

template <class Coefficient>
SG_INLINE int solve(Solver<Coefficient> Kernels::*kernel, Point* roots, double* radii,
                    const Coefficient* poly, int degree, unsigned flags) {
  const int status =
      are_valid(flags, solve_flags) ? check_polynomial(roots, poly, degree) : CMPLX_ERROR_FLAGS;
  if (status < 0) {
    baseline::fill(radii, trusted_length(degree), not_a_number);
    return refuse(status, roots, degree);
  }
  const FloatGuard guard;
  return (kernels_for(degree, (flags & CMPLX_ROOTS_WARM) != 0).*kernel)(roots, radii, poly, degree,
                                                                        flags);
}

template <int N>
int solve_closed_form(int (*kernel)(Point*, const Point*), Point* const (&outputs)[N],
                      const Point* poly) {
  bool complete = poly != nullptr;
  for (const Point* output : outputs) complete = complete && output != nullptr;
  Point roots[N];
  const FloatGuard guard;
  const int status = complete ? kernel(roots, poly) : refuse(CMPLX_ERROR_NULL_POINTER, roots, N);
  for (int i = 0; i < N; ++i) set_if_given(outputs[i], roots[i]);
  return status;
}

}  // namespace

int cmplx_roots_solve(cmplx_t* roots, double* radii, const cmplx_t* poly, int degree,
                      unsigned flags) {
  return solve(&Kernels::solve_in_form, roots, radii, poly, degree, flags);
}

int cmplx_roots_solve_real(cmplx_t* roots, double* radii, const double* poly, int degree,
                           unsigned flags) {
  return solve(&Kernels::solve_real_in_form, roots, radii, poly, degree, flags);
}

// It is exported even where the header has no type to declare it with.
extern "C" CMPLX_API int cmplx_roots_solve_quad(QuadPoint* roots, const QuadPoint* poly, int degree,
                                                unsigned flags) {
  const bool is_too_high = degree > CMPLX_MAX_QUAD_DEGREE;
  const int status = !are_valid(flags, CMPLX_ROOTS_WARM | CMPLX_ROOTS_SORTED) ? CMPLX_ERROR_FLAGS
                     : is_too_high                                            ? CMPLX_ERROR_DEGREE
                                   : check_polynomial(roots, poly, degree);
  if (status < 0) {
    baseline::fill(roots, is_too_high ? 1 : degree, baseline::unknown_quad());
    return status;
  }
  const FloatGuard guard;
  return kernels_for(degree).solve_quad(roots, poly, degree, flags);
}

int cmplx_chebyshev_roots(cmplx_t* roots, const cmplx_t* series, int degree, unsigned flags) {
  const int status = are_valid(flags, CMPLX_ROOTS_SORTED) ? check_polynomial(roots, series, degree)
                                                          : CMPLX_ERROR_FLAGS;
  if (status < 0) return refuse(status, roots, degree);
  const FloatGuard guard;
  return kernels_for(degree).solve_chebyshev(roots, series, degree, flags);
}

int cmplx_roots_gen(cmplx_t* roots, const cmplx_t* poly, int degree, bool /*polish_roots_after*/,
                    bool use_roots_as_starting_points) {
  const int status = check_polynomial(roots, poly, degree);
  if (status < 0) return refuse(status, roots, degree);
  const FloatGuard guard;
  return kernels_for(degree, use_roots_as_starting_points)
      .solve_general(roots, poly, degree, use_roots_as_starting_points);
}

int cmplx_roots_5(cmplx_t roots[5], bool* first_3_roots_order_changed, const cmplx_t poly[6],
                  bool polish_only) {
  if (any_null(roots, first_3_roots_order_changed, poly)) {
    set_if_given(first_3_roots_order_changed, true);
    return refuse(CMPLX_ERROR_NULL_POINTER, roots, 5);
  }
  const FloatGuard guard;
  return kernels_for(5, polish_only)
      .solve_quintic(roots, *first_3_roots_order_changed, poly, polish_only);
}

int cmplx_roots_sorted(cmplx_t* roots, const cmplx_t* poly, int degree, double real_tolerance,
                       double precision) {
  const bool in_range =
      is_finite_and_not_negative(real_tolerance) && is_finite_and_not_negative(precision);
  const int status = in_range ? check_polynomial(roots, poly, degree) : CMPLX_ERROR_ARGUMENT;
  if (status < 0) return refuse(status, roots, degree);
  const FloatGuard guard;
  return kernels_for(degree).solve_sorted(roots, poly, degree, real_tolerance, precision);
}

int cmplx_roots_distinct(cmplx_t* roots, int* multiplicities, int* root_count, const cmplx_t* poly,
                         int degree, double tolerance) {
  int status = check_polynomial(roots, poly, degree), count = 0;
  if (status == CMPLX_OK && (root_count == nullptr || (multiplicities == nullptr && degree > 0)))
    status = CMPLX_ERROR_NULL_POINTER;
  if (!is_finite_and_not_negative(tolerance)) status = CMPLX_ERROR_ARGUMENT;
  if (status == CMPLX_OK) {
    const FloatGuard guard;
    status =
        kernels_for(degree).solve_distinct(roots, multiplicities, count, poly, degree, tolerance);
  }
  set_if_given(root_count, count);
  for (int i = count; i < trusted_length(degree); ++i) {
    if (roots != nullptr) roots[i] = unknown_point;
    if (multiplicities != nullptr) multiplicities[i] = 0;
  }
  return status;
}

int solve_quadratic_eq(cmplx_t* x0, cmplx_t* x1, const cmplx_t poly[3]) {
  return solve_closed_form(kernels_for(2).solve_quadratic, {x0, x1}, poly);
}

int solve_cubic_eq(cmplx_t* x0, cmplx_t* x1, cmplx_t* x2, const cmplx_t poly[4]) {
  return solve_closed_form(kernels_for(3).solve_cubic, {x0, x1, x2}, poly);
}

int cmplx_roots_batch(cmplx_t* roots, int* statuses, const cmplx_t* polys, int degree, size_t count,
                      unsigned flags, int threads) {
  const size_t row_length = is_valid_degree(degree) ? static_cast<size_t>(degree) : 0;
  if (!fits_in_memory(count, row_length + 1)) return CMPLX_ERROR_ARRAY_SIZE;
  int status = check_polynomial(roots, polys, degree);
  if (status == CMPLX_ERROR_NULL_POINTER && count == 0) status = CMPLX_OK;
  if (threads < 0) status = CMPLX_ERROR_ARGUMENT;
  if (!are_valid(flags, batch_flags)) status = CMPLX_ERROR_FLAGS;
  if (count == 0) return status;
  if (status == CMPLX_OK)
    return run_batch({roots, statuses, polys, degree, count, degree > 0 ? flags : 0}, threads);
  baseline::fill(statuses, count, status);
  baseline::fill(roots, count * row_length, unknown_point);
  return refuse(status, roots, degree);
}
