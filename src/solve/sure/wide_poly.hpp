// A polynomial of any degree and range, evaluated at a point in each lane. It is "long" if its
// coefficients and points are binary128 numbers. Values always come back rounded to doubles.
#pragma once
#include "arith/arrays.hpp"
#include "arith/expansion.hpp"
#include "arith/wide_horner.hpp"
#include "lanes/pack.hpp"

namespace sg::SG_ISA {

// A LongWide in each lane.
struct WidePack : WideLanes<Pack<1>> {
  Complex<Pack<1>> tails[2];
};

// The highest powers of z + 1 whose coefficients are doubles, and binary128 numbers.
constexpr int max_multiplicity = 56, max_long_multiplicity = 116;

class WidePoly {
 public:
  using Lanes = Pack<1>;

  // In units of 2^exponent, and by the point's mantissa.
  struct Sample {
    Complex<Lanes> p, dp;
    Lanes term_sum, exponent;
  };

  // The leading coefficient must not be zero. Long coefficients must outlive this.
  WidePoly(const Point* poly, int degree);
  WidePoly(const LongWide* poly, int degree);
  bool has_memory() const { return coefficients_ != nullptr; }
  int degree() const { return degree_; }
  const WideCoefficient* coefficients() const { return coefficients_; }

  bool is_long() const { return is_long_; }
  // A long polynomial can act as its rounding to doubles.
  void set_long(bool is_long) { is_long_ = is_long; }
  double roundoff() const { return is_long_ ? quad_roundoff : unit_roundoff; }
  // The error of a compensated p, over S.
  double noise() const {
    return is_long_ ? expansion_noise(5, degree_) : compensated_noise(degree_);
  }

  // Measured: at a lower degree, looking for the terms that matter costs more than it saves.
  bool is_windowed() const { return degree_ >= 200; }
  // These leave out terms that are lost in the noise, and with them a factor that all share.
  Sample plain(const WidePack& z) const { return sample(z, false); }
  Sample compensated(const WidePack& z) const { return sample(z, true); }
  // Compensated, and with every term.
  Sample whole(const WidePack& z) const { return sum_terms(z, true, 0, degree_); }
  // Writes the compensated Taylor coefficients up to `order`, and returns S in their units. Those
  // of the first `count` lanes go back to back, in at most most_terms places.
  static constexpr int most_terms =
      greater(Lanes::width * (max_multiplicity + 1), max_long_multiplicity + 1);
  Lanes expand(Point* terms, const WidePack& z, int count, int order) const;

 private:
  Sample sample(const WidePack& z, bool is_compensated) const;
  Sample sum_terms(const WidePack& z, bool is_compensated, int low, int high) const;
  template <class Number, int Capacity, class L>
  WideTaylor<L, Number, Capacity> taylor(const WideLanes<L>& z, const Complex<L>* tails, int low,
                                         int high, int order) const;
  template <class Number, int Capacity>
  Lanes expand_in_lanes(Point* terms, const WidePack& z, int order) const;
  double expand_alone(Point* terms, const WidePack& z, int lane, int order) const;

  Scratch<WideCoefficient> coefficients_;
  const LongWide* long_ = nullptr;
  int degree_;
  bool is_long_ = false;
};

}  // namespace sg::SG_ISA
