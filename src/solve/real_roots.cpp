#include "solve/real_roots.hpp"

#include "arith/wide_horner.hpp"
#include "solve/ends.hpp"
#include "solve/form/form.hpp"

namespace sg::SG_ISA {
namespace {

// A polynomial without its roots at zero and at infinity.
class Proper {
 public:
  Proper(const Point* poly, const Ends& ends) : poly_(poly + ends.zeros), degree_(ends.proper) {}

  // A multiple real root that the arithmetic cannot tell from its neighbours comes as a ring of
  // points. The way from each to the axis is then all within the rounding.
  bool is_real_within_rounding(const Point& z) const {
    return may_be_root(z.re) && is_noise({z.re, 0}) && is_noise({z.re, 0.382 * z.im}) &&
           is_noise({z.re, 0.764 * z.im});
  }

  // A root at an end of the interval must not be lost to its last digit.
  bool is_at(double x, double end) const {
    return magnitude(x - end) <= 8 * unit_roundoff * magnitude(x) && is_noise({end, 0});
  }

 private:
  bool may_be_root(double x) const {
    double p = 0, sum = 0;
    for (int k = degree_; k >= 0; --k) {
      p = mul_add(p, x, poly_[k].re);
      sum = mul_add(sum, magnitude(x), magnitude(poly_[k].re));
    }
    return !(magnitude(p) > residual_bound(degree_) * sum + smallest_normal);
  }

  bool is_noise(const Point& z) const {
    return is_finite(z) && larger_part(z) >= smallest_normal &&
           backward_error(poly_, degree_, widen(z)) < 16 * compensated_noise(degree_);
  }

  const Point* poly_;
  int degree_;
};

int collect(double* roots, int& count, Point* all, const Point* poly, int degree,
            const Interval& interval) {
  // On the whole line, no root's last digits decide whether it is inside.
  const bool is_bounded = is_finite(interval.low) || is_finite(interval.high);
  const Ends ends(poly, degree);
  if (ends.proper < 0) return CMPLX_ERROR_ZERO_POLYNOMIAL;
  const int finite = ends.zeros + ends.proper;
  const int status = solve_in_form(all, nullptr, poly, finite,
                                   CMPLX_ROOTS_SORTED | (is_bounded ? CMPLX_ROOTS_ACCURATE : 0));
  if (status < 0) return status;
  const Proper proper(poly, ends);
  for (int i = 0; i < finite; ++i) {
    double x = all[i].re;
    if (all[i].im != 0 && !proper.is_real_within_rounding(all[i])) continue;
    if (x < interval.low && proper.is_at(x, interval.low)) x = interval.low;
    if (x > interval.high && proper.is_at(x, interval.high)) x = interval.high;
    if (x >= interval.low && x <= interval.high) roots[count++] = x;
  }
  return greater(status, ends.status());
}

}  // namespace

int solve_real(double* roots, int& count, const double* poly, int degree,
               const Interval& interval) {
  const Scratch<Point> complex(degree + 1), all(degree);
  int status = CMPLX_ERROR_NO_MEMORY;
  count = 0;
  if (complex != nullptr && all != nullptr) {
    for (int k = 0; k <= degree; ++k) complex[k] = {poly[k], 0};
    status = collect(roots, count, all, complex, degree, interval);
  }
  for (int i = count; i < degree; ++i) roots[i] = not_a_number;
  if (status < 0) count = status;
  return status;
}

}  // namespace sg::SG_ISA
