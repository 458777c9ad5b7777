// What the ZROOTS shims share. They are built once for each precision, with SG_REAL as the parts'
// type, and they use only the core's public API.
#pragma once
#include <limits>
#include <type_traits>

#include "api/arguments.hpp"
#include "dispatch/float_guard.hpp"

namespace sg {

using Real = SG_REAL;
using Legacy = Complex<Real>;

constexpr Legacy legacy_unknown{std::numeric_limits<Real>::quiet_NaN(),
                                std::numeric_limits<Real>::quiet_NaN()};

// The |Im| / |Re| under which each dialect makes a root real.
constexpr double fortran_real_tolerance = 2e-12;
constexpr double c_real_tolerance = std::is_same_v<Real, float> ? 4e-6 : fortran_real_tolerance;

// Internal linkage, since the two precisions give these names different meanings.
namespace {

template <class To, class From>
void convert(Complex<To>* to, const Complex<From>* from, int count) {
  for (int i = 0; i < count; ++i)
    to[i] = {static_cast<To>(from[i].re), static_cast<To>(from[i].im)};
}

// Calls work(values, poly) on double copies, and converts the `count` values back. On bad input,
// or if the work fails, they are NaN. Rounding to single precision can overflow, hence the guard.
template <class R, class Work>
void in_double(Complex<R>* values, int count, bool values_are_input, const Complex<R>* poly,
               int degree, const Work& work) {
  int status = check_polynomial(values, poly, degree);
  if (status == CMPLX_OK) {
    if constexpr (std::is_same_v<R, double>) {
      status = work(values, poly);
    } else {
      status = guarded([&]() -> int {
        const baseline::Scratch<Point> wide_values(count), wide_poly(degree + 1);
        if (wide_values == nullptr || wide_poly == nullptr) return CMPLX_ERROR_NO_MEMORY;
        convert<double>(wide_poly, poly, degree + 1);
        if (values_are_input) convert<double>(wide_values, values, count);
        const int result = work(wide_values, wide_poly);
        convert<R, double>(values, wide_values, count);
        return result;
      });
    }
  }
  if (status < 0) baseline::fill(values, trusted_length(count), legacy_unknown);
}

inline void legacy_zroots(const Legacy* poly, int degree, Legacy* roots, bool polish,
                          double real_tolerance) {
  // The original's polishing undoes a wrong "made real". Without polishing, any residual will do.
  const double precision = polish ? std::numeric_limits<Real>::epsilon() / 2 : 1;
  in_double(roots, degree, false, poly, degree, [&](Point* values, const Point* coefficients) {
    return cmplx_roots_sorted(values, coefficients, degree, real_tolerance, precision);
  });
}

inline void legacy_laguer(const Legacy* poly, int degree, Legacy* x, int* its) {
  int evaluations = 0;
  in_double(x, 1, true, poly, x != nullptr ? degree : -1,
            [&](Point* root, const Point* coefficients) {
              bool success = false;
              return cmplx_laguerre(coefficients, degree, root, &evaluations, &success);
            });
  set_if_given(its, evaluations);
}

}  // namespace
}  // namespace sg
