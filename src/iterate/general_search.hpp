// The search for a root of any analytic function (sections 2.2.1 and 2.2.2).
#pragma once
#include "arith/arrays.hpp"
#include "arith/range.hpp"
#include "iterate/steps.hpp"

namespace sg::SG_ISA {

class GeneralSearch {
 public:
  static constexpr int unfinished = 1000;

  GeneralSearch(const Point& start, int order, double tolerance)
      : z_(start), order_(order), tolerance_(tolerance) {}

  const Point& point() const { return z_; }

  // Takes one step from f and its derivatives at point(). Returns a status, or `unfinished`.
  int advance(const Point* values) {
    if (is_zero(values[0])) return CMPLX_OK;
    if (!all_finite(values, order_ + 1)) return CMPLX_ERROR_NOT_FINITE;
    const Point newton = safe_quotient(values[0], values[1]), next = z_ - step(newton, values);
    if (!is_finite(next)) return CMPLX_ERROR_NO_CONVERGENCE;
    z_ = next;
    // Newton's step measures the distance to the root: a series could vanish elsewhere too.
    const double length = modulus(newton), size = modulus(z_);
    // A short step that is no shorter than the last is the function's own rounding noise.
    const bool stalled = length >= previous_length_ && length <= 0x1p-40 * size;
    previous_length_ = length;
    return stalled || length <= greater(tolerance_, 4 * unit_roundoff * size) ? CMPLX_OK
                                                                              : unfinished;
  }

 private:
  // The methods are series in F and E. Where those are not small, the step is Newton's.
  Point step(const Point& newton, const Point* values) const {
    if (order_ == 1) return newton;
    const Point f = newton * safe_quotient(values[2], values[1]);
    if (!(norm(f) < 1)) return newton;
    if (order_ == 2) return sg_step(newton, f * 0.5);
    const Point e = newton * (newton * safe_quotient(values[3], values[1]));
    return norm(e) < 4 ? third_order_step(newton, f, e) : newton;
  }

  Point z_;
  int order_;
  double tolerance_, previous_length_ = infinity;
};

}  // namespace sg::SG_ISA
