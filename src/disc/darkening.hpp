// Limb darkening, as a weight on uniform discs. With M(x) for the radius x rho, and x^2 = 1 - mu^2,
//   darkened = M(1) + integral of weight(mu) (M(x) - M(1)) over mu from 0 to 1.
// For a brightness I(mu), the weight is x^2 I'(mu) over the star's mean brightness. This is the
// only file that knows the law.
#pragma once
#include "lanes/scalar.hpp"

namespace sg::SG_ISA {

struct Weight {
  double value, by_coefficient;
};

// I = 1 - gamma (1 - 1.5 mu)
struct Darkening {
  double gamma;

  bool is_uniform() const { return gamma == 0; }
  Weight at(double mu) const { return per_gamma(1.5 * (1 - mu) * (1 + mu)); }
  // The integral of the weight times mu^power.
  Weight moment(int power) const { return per_gamma(3.0 / ((power + 1) * (power + 3))); }

 private:
  Weight per_gamma(double unit) const { return {gamma * unit, unit}; }
};

}  // namespace sg::SG_ISA
