// The paper's three routines for one root of a polynomial (sections 2.1, 2.2.3 and 2.4).
#pragma once
#include "lanes/types.hpp"

namespace sg {

// The numbers are the paper's starting_mode.
enum class Regime { newton = 0, sg = 1, laguerre = 2 };

struct Method {
  Regime first;
  bool dynamic;  // Whether |F| chooses the later regimes.
  int limit;     // On evaluations of the polynomial.
};

namespace SG_ISA {

// Starts from `root`. Exits with CMPLX_OK when the simplified Adams criterion is met, with
// CMPLX_ERROR_NO_CONVERGENCE and the last iterate at the limit, or with NaN on bad input.
int find_single_root(Point& root, int& evaluations, const Point* poly, int degree, Method method);

}  // namespace SG_ISA
}  // namespace sg
