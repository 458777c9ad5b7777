// The entry points that find one root.
#include "api/arguments.hpp"
#include "dispatch/float_guard.hpp"
#include "dispatch/select.hpp"
#include "iterate/general_search.hpp"

using namespace sg;

namespace {

constexpr int laguerre_limit = 200, other_limit = 50;

int refuse_search(int status, Point* root, int* iter, bool* success) {
  set_if_given(iter, 0);
  set_if_given(success, false);
  return refuse(status, root, 1);
}

int search(const Point* poly, int degree, Point* root, int* iter, bool* success, Method method) {
  int status = any_null(root, iter, success) ? CMPLX_ERROR_NULL_POINTER
                                             : check_polynomial(root, poly, degree);
  if (status < 0) return refuse_search(status, root, iter, success);
  const FloatGuard guard;
  status = kernels().find_single_root(*root, *iter, poly, degree, method);
  *success = status == CMPLX_OK;
  return status;
}

}  // namespace

int cmplx_laguerre(const cmplx_t* poly, int degree, cmplx_t* root, int* iter, bool* success) {
  return search(poly, degree, root, iter, success, {Regime::laguerre, false, laguerre_limit});
}

int cmplx_newton_spec(const cmplx_t* poly, int degree, cmplx_t* root, int* iter, bool* success) {
  return search(poly, degree, root, iter, success, {Regime::newton, false, other_limit});
}

int cmplx_laguerre2newton(const cmplx_t* poly, int degree, cmplx_t* root, int* iter, bool* success,
                          int starting_mode) {
  if (starting_mode < 0 || starting_mode > 2)
    return refuse_search(CMPLX_ERROR_ARGUMENT, root, iter, success);
  return search(poly, degree, root, iter, success,
                {static_cast<Regime>(starting_mode), true, other_limit});
}

int cmplx_find_root(cmplx_t* root, int* iter, cmplx_function_t f, void* context, int order,
                    double tolerance, int max_iter) {
  if (any_null(root, iter) || f == nullptr)
    return refuse_search(CMPLX_ERROR_NULL_POINTER, root, iter, nullptr);
  if (order < 1 || order > 3 || max_iter < 1 || !is_finite_and_not_negative(tolerance))
    return refuse_search(CMPLX_ERROR_ARGUMENT, root, iter, nullptr);
  if (!is_finite_argument(root->re) || !is_finite_argument(root->im))
    return refuse_search(CMPLX_ERROR_NOT_FINITE, root, iter, nullptr);

  baseline::GeneralSearch state(*root, order, tolerance);
  int status = baseline::GeneralSearch::unfinished;
  for (*iter = 0; status == baseline::GeneralSearch::unfinished && *iter < max_iter;) {
    Point values[] = {unknown_point, unknown_point, unknown_point, unknown_point};
    ++*iter;
    // The caller's function runs in the caller's floating-point mode.
    if (f(values, &state.point(), order, context) != 0) return CMPLX_ERROR_CALLBACK;
    status = guarded([&] { return state.advance(values); });
    *root = state.point();
  }
  return status == baseline::GeneralSearch::unfinished ? CMPLX_ERROR_NO_CONVERGENCE : status;
}
