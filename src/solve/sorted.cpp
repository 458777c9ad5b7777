#include "solve/sorted.hpp"

#include "arith/status.hpp"
#include "arith/wide_horner.hpp"
#include "solve/form/form.hpp"

namespace sg::SG_ISA {
namespace {

struct RealRule {
  const Point* poly;
  int degree;
  double tolerance, precision;

  bool applies_to(const Point& z) const {
    return magnitude(z.im) <= tolerance * magnitude(z.re) && z.im != 0 && is_finite(z) &&
           is_root(z.re);
  }
  SG_OUTLINE bool is_root(double x) const {
    const double error = backward_error(poly, true_degree(poly, degree), widen({x, 0}));
    // Half the bound is left for the caller's rounding to its own precision.
    return error <= greater(0.99 * residual_bound(degree), 0.5 * residual_bound(degree, precision));
  }
};

// A conjugate pair has the same key, so its two roots are neighbours, in some order.
void put_lower_roots_first(Point* roots, int count) {
  double sign = -1;
  for (int i = 0; i < count; ++i) {
    roots[i].im = sign * magnitude(roots[i].im) + 0.0;
    sign = roots[i].im != 0 ? -sign : sign;
  }
}

}  // namespace

int solve_sorted(Point* roots, const Point* poly, int degree, double real_tolerance,
                 double precision) {
  const int status = solve_in_form(roots, nullptr, poly, degree, 0);
  if (status < 0) return status;
  const RealRule rule{poly, degree, real_tolerance, precision};
  for (int i = 0; i < degree; ++i)
    if (rule.applies_to(roots[i])) roots[i].im = 0;
  const bool real = is_real(poly, degree);
  if (!sort_roots(roots, nullptr, degree,
                  real ? Order::by_distance_from_axis : Order::by_imaginary_part)) {
    fill(roots, degree, unknown_point);
    return CMPLX_ERROR_NO_MEMORY;
  }
  if (real) put_lower_roots_first(roots, degree);
  return status;
}

}  // namespace sg::SG_ISA
