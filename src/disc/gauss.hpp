// Gauss-Legendre rules on [0, 1], with the weights that estimate their errors.
#pragma once
#include "lanes/types.hpp"

namespace sg::SG_ISA {

struct GaussRule {
  static constexpr int most_nodes = 16;

  int count;
  double node[most_nodes], weight[most_nodes];
  // These give the two highest coefficients of the interpolant, in orthonormal polynomials. Two,
  // because either may vanish by chance.
  double highest[2][most_nodes];
  double ends[2][most_nodes];  // And these give its values at 0 and at 1.
};

constexpr double legendre(int degree, double x) {
  double value = 1, before = 0;
  for (int k = 0; k < degree; ++k) {
    const double next = ((2 * k + 1) * x * value - k * before) / (k + 1);
    before = value;
    value = next;
  }
  return value;
}

// By bisection, which needs no library function and so runs in the compiler.
template <class Function>
constexpr double constant_zero(Function f, double low, double high) {
  for (int step = 0; step < 60; ++step) {
    const double middle = 0.5 * (low + high);
    ((f(middle) < 0) == (f(low) < 0) ? low : high) = middle;
  }
  return low;
}

constexpr GaussRule gauss_rule(int n) {
  GaussRule rule{n, {}, {}, {}, {}};
  const auto p = [n](double x) { return legendre(n, x); };
  constexpr int cells = 101;  // Each holds one node at most.
  for (int cell = 0, i = 0; cell < cells; ++cell) {
    const double low = 2.0 * cell / cells - 1, high = 2.0 * (cell + 1) / cells - 1;
    if ((p(low) < 0) == (p(high) < 0)) continue;
    const double x = constant_zero(p, low, high), slope = n * legendre(n - 1, x);
    rule.node[i] = 0.5 * (1 + x);
    rule.weight[i] = (1 - x) * (1 + x) / (slope * slope);
    rule.ends[0][n - 1 - i] = rule.ends[1][i] = (1 + x) / slope;
    for (int j = 0; j < 2; ++j) {
      const int k = n - 1 - j;
      const double scale = constant_zero([k](double r) { return r * r - (2 * k + 1); }, 0, 8);
      rule.highest[j][i] = rule.weight[i] * legendre(k, x) * scale;
    }
    ++i;
  }
  return rule;
}

}  // namespace sg::SG_ISA
