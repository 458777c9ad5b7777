// The sums over images in twice the precision. The terms of the rim integral are 1 / rho times its
// result, so a tiny disc at a tight tolerance would be lost in their rounding.
#pragma once
#include "arith/double_double.hpp"
#include "lens/masses.hpp"

namespace sg::SG_ISA {

struct FineSums {
  Complex<DoubleDouble> w, squares;  // As in RimValues.

  // z is an image of centre + offset, to double precision.
  void add(const Masses& masses, const Point& centre, const Point& offset, const Point& z,
           double magnification);
};

}  // namespace sg::SG_ISA
