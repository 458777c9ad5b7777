// What is averaged over a disc. Every entry is linear in the surface brightness.
#pragma once
#include "arith/complex.hpp"

namespace sg::SG_ISA {

// Which entries are computed, beside the magnification and a rough by_source.
struct Wanted {
  bool moment, gradient;
};

struct Sums {
  double magnification;
  Point moment;     // The magnification times the centroid, from the disc's centre.
  Point by_source;  // The derivatives by x and y.
  double by_log_radius, by_parameter[2];

  SG_INLINE void add(const Sums& other, double weight = 1) {
    magnification += other.magnification * weight;
    moment = scale_add(other.moment, weight, moment);
    by_source = scale_add(other.by_source, weight, by_source);
    by_log_radius += other.by_log_radius * weight;
    for (int p = 0; p < 2; ++p) by_parameter[p] += other.by_parameter[p] * weight;
  }
};

struct Estimate {
  Sums sums;
  double error;      // Of the magnification.
  double roughness;  // The error of the gradient, times the radius.
};

}  // namespace sg::SG_ISA
