// True roots, and residuals, in extended precision.
#pragma once
#include "support/extended.hpp"

namespace support {

struct TrueRoot {
  QuadComplex z;
  // Twice the distance that a relative change of 8 n u in the coefficients can move it.
  Long tolerance;
};

// The first and last coefficients must not be zero.
QuadPoly quad_roots(const QuadPoly& poly);

// The finite roots, for any polynomial but zero.
std::vector<TrueRoot> true_roots(const Poly& poly, double roundoff = u);

struct Residual {
  Long backward_error;  // |p(z)| / sum |a_k| |z|^k
  Long disc;            // A true root lies within this distance.
};

std::vector<Residual> residuals(const Poly& poly, const Roots& points);

// The backward error of z as a root of the derivative of this order.
Long derivative_error(const Poly& poly, const Complex& z, int order);

}  // namespace support
