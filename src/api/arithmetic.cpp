// The entry points for polynomial arithmetic. Whatever is not finite in the input reaches the
// result, so one look at the result finds both bad input and overflow.
#include "api/arguments.hpp"
#include "arith/horner.hpp"
#include "arith/leja.hpp"
#include "arith/range.hpp"
#include "dispatch/float_guard.hpp"

using namespace sg;
using namespace sg::baseline;

namespace {

int finite_status(bool finite) { return finite ? CMPLX_OK : CMPLX_ERROR_NOT_FINITE; }

// Refuses a call whose output has `degree + extra` coefficients.
int refuse_output(int status, Point* output, int degree, int extra) {
  if (!is_valid_degree(degree)) return refuse(status, output, degree);
  fill(output, degree + extra, unknown_point);
  return status;
}

}  // namespace

int divide_poly_1(cmplx_t* poly_out, cmplx_t* remainder, const cmplx_t* p, const cmplx_t* poly_in,
                  int degree) {
  const int status = any_null(remainder, p) ? CMPLX_ERROR_NULL_POINTER
                                            : check_polynomial(poly_out, poly_in, degree);
  if (status < 0) {
    set_if_given(remainder, unknown_point);
    return poly_out == poly_in ? status : refuse_output(status, poly_out, degree, 0);
  }
  return guarded([&] {
    const Point root = *p;
    *remainder = deflate(poly_out, poly_in, degree, root);
    return finite_status(is_finite(*remainder) && is_finite(root));
  });
}

int multiply_poly_1(cmplx_t* poly_out, const cmplx_t* p, const cmplx_t* poly_in, int degree) {
  const int status = any_null(poly_out, p) ? CMPLX_ERROR_NULL_POINTER
                                           : check_polynomial(poly_out, poly_in, degree);
  if (status < 0) return poly_out == poly_in ? status : refuse_output(status, poly_out, degree, 2);
  return guarded([&] {
    inflate(poly_out, poly_in, degree, *p);
    return finite_status(all_finite(poly_out, degree + 2));
  });
}

int create_poly_from_roots(cmplx_t* poly, int degree, const cmplx_t* a, const cmplx_t* roots) {
  const int status =
      a == nullptr ? CMPLX_ERROR_NULL_POINTER : check_polynomial(roots, poly, degree);
  if (status < 0) return refuse_output(status, poly, degree, 1);
  return guarded([&] {
    const Scratch<Point> ordered(degree);
    if (ordered == nullptr || !put_in_leja_order(ordered, roots, degree))
      return refuse_output(CMPLX_ERROR_NO_MEMORY, poly, degree, 1);
    poly[0] = *a;
    for (int k = 0; k < degree; ++k) inflate(poly, poly, k, ordered[k]);
    return finite_status(all_finite(poly, degree + 1));
  });
}

int eval_poly(cmplx_t* value, const cmplx_t* x, const cmplx_t* poly, int degree, double* errk) {
  const int status =
      any_null(value, x, errk) ? CMPLX_ERROR_NULL_POINTER : check_polynomial(value, poly, degree);
  if (status < 0) {
    set_if_given(errk, not_a_number);
    return refuse(status, value, 1);
  }
  return guarded([&] {
    const Point z = *x;
    *value = horner_with_adams_sum<0>(*errk, poly, degree, z, modulus(z), [](const Point& p) {
               return modulus(p);
             }).p;
    return finite_status(is_finite(*value) && is_finite(z));
  });
}
