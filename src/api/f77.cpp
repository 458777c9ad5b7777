// The fourteen externals that callers of the authors' Fortran link against. Every argument is by
// reference, INTEGER and LOGICAL have four bytes, and indices are 1-based.
#include "api/arguments.hpp"

namespace {

// A null pointer for an input scalar becomes a value that is refused, or false.
int integer(const int* value) { return value != nullptr ? *value : -1; }
bool logical(const int* value) { return value != nullptr && *value != 0; }

// Calls a routine that sets a bool, and passes that on as a LOGICAL.
template <class Call>
void with_logical(int* output, const Call& call) {
  bool flag = false;
  call(&flag);
  sg::set_if_given(output, flag ? 1 : 0);
}

void count_from_one(int* indices, int count) {
  for (int i = 0; indices != nullptr && i < count; ++i) ++indices[i];
}

}  // namespace

extern "C" {

CMPLX_API void cmplx_roots_gen_(cmplx_t* roots, const cmplx_t* poly, const int* degree,
                                const int* polish_roots_after,
                                const int* use_roots_as_starting_points) {
  cmplx_roots_gen(roots, poly, integer(degree), logical(polish_roots_after),
                  logical(use_roots_as_starting_points));
}

CMPLX_API void cmplx_roots_5_(cmplx_t* roots, int* first_3_roots_order_changed, const cmplx_t* poly,
                              const int* polish_only) {
  with_logical(first_3_roots_order_changed,
               [&](bool* changed) { cmplx_roots_5(roots, changed, poly, logical(polish_only)); });
}

CMPLX_API void sort_5_points_by_separation_(cmplx_t* points) {
  sort_5_points_by_separation(points);
}

CMPLX_API void sort_5_points_by_separation_i_(int* sorted_points, const cmplx_t* points) {
  sort_5_points_by_separation_i(sorted_points, points);
  count_from_one(sorted_points, 5);
}

CMPLX_API void find_2_closest_from_5_(int* i1, int* i2, double* d2min, const cmplx_t* points) {
  find_2_closest_from_5(i1, i2, d2min, points);
  count_from_one(i1, 1);
  count_from_one(i2, 1);
}

CMPLX_API void cmplx_laguerre_(const cmplx_t* poly, const int* degree, cmplx_t* root, int* iter,
                               int* success) {
  with_logical(success,
               [&](bool* found) { cmplx_laguerre(poly, integer(degree), root, iter, found); });
}

CMPLX_API void cmplx_newton_spec_(const cmplx_t* poly, const int* degree, cmplx_t* root, int* iter,
                                  int* success) {
  with_logical(success,
               [&](bool* found) { cmplx_newton_spec(poly, integer(degree), root, iter, found); });
}

CMPLX_API void cmplx_laguerre2newton_(const cmplx_t* poly, const int* degree, cmplx_t* root,
                                      int* iter, int* success, const int* starting_mode) {
  with_logical(success, [&](bool* found) {
    cmplx_laguerre2newton(poly, integer(degree), root, iter, found, integer(starting_mode));
  });
}

CMPLX_API void solve_quadratic_eq_(cmplx_t* x0, cmplx_t* x1, const cmplx_t* poly) {
  solve_quadratic_eq(x0, x1, poly);
}

CMPLX_API void solve_cubic_eq_(cmplx_t* x0, cmplx_t* x1, cmplx_t* x2, const cmplx_t* poly) {
  solve_cubic_eq(x0, x1, x2, poly);
}

CMPLX_API void divide_poly_1_(cmplx_t* poly_out, cmplx_t* remainder, const cmplx_t* p,
                              const cmplx_t* poly_in, const int* degree) {
  divide_poly_1(poly_out, remainder, p, poly_in, integer(degree));
}

CMPLX_API void multiply_poly_1_(cmplx_t* poly_out, const cmplx_t* p, const cmplx_t* poly_in,
                                const int* degree) {
  multiply_poly_1(poly_out, p, poly_in, integer(degree));
}

CMPLX_API void create_poly_from_roots_(cmplx_t* poly, const int* degree, const cmplx_t* a,
                                       const cmplx_t* roots) {
  create_poly_from_roots(poly, integer(degree), a, roots);
}

// A COMPLEX*16 function returns its value as C's double _Complex does.
CMPLX_API __complex__ double eval_poly_(const cmplx_t* x, const cmplx_t* poly, const int* degree,
                                        double* errk) {
  cmplx_t value;
  eval_poly(&value, x, poly, integer(degree), errk);
  return sg::baseline::bit_cast<__complex__ double>(value);
}

}  // extern "C"
