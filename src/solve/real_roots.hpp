// The real roots of one real polynomial in an interval, from all its roots. See cmplx_real_roots.
#pragma once
#include "lanes/types.hpp"

namespace sg {

struct Interval {
  double low, high;
};

namespace SG_ISA {

// Writes `degree` places, and the count or an error status. Returns the status.
int solve_real(double* roots, int& count, const double* poly, int degree, const Interval& interval);

}  // namespace SG_ISA
}  // namespace sg
