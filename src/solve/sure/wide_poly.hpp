// A polynomial of any degree and range, evaluated at a point in each lane.
#pragma once
#include "arith/arrays.hpp"
#include "arith/wide_horner.hpp"
#include "lanes/pack.hpp"

namespace sg::SG_ISA {

using WidePack = WideLanes<Pack<1>>;

// (z + 1)^56 is the highest such power whose coefficients are doubles.
constexpr int max_multiplicity = 56;

class WidePoly {
 public:
  using Lanes = Pack<1>;

  // In units of 2^exponent, and by the point's mantissa.
  struct Sample {
    Complex<Lanes> p, dp;
    Lanes term_sum, exponent;
  };

  // The leading coefficient must not be zero.
  WidePoly(const Point* poly, int degree);
  bool has_memory() const { return coefficients_ != nullptr; }
  int degree() const { return degree_; }
  const WideCoefficient& lead() const { return coefficients_[degree_]; }

  Sample plain(const WidePack& z) const;
  Sample compensated(const WidePack& z) const;
  // Writes the compensated Taylor coefficients up to `order`, and returns S in their units.
  Lanes expand(Complex<Lanes>* terms, const WidePack& z, int order) const;

 private:
  SG_INLINE auto reader() const {
    return [all = &coefficients_[0]](int k) -> const WideCoefficient& { return all[k]; };
  }

  Scratch<WideCoefficient> coefficients_;
  int degree_;
};

}  // namespace sg::SG_ISA
