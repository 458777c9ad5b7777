// The compiler works out these tables, so they use no library function.
#include "disc/rules.hpp"

namespace sg {
namespace {

constexpr double legendre(int degree, double x) {
  double value = 1, before = 0;
  for (int k = 0; k < degree; ++k) {
    const double next = ((2 * k + 1) * x * value - k * before) / (k + 1);
    before = value;
    value = next;
  }
  return value;
}

template <class Function>
constexpr double bisect(Function f, double low, double high) {
  for (int step = 0; step < 60; ++step) {
    const double middle = 0.5 * (low + high);
    ((f(middle) < 0) == (f(low) < 0) ? low : high) = middle;
  }
  return low;
}

constexpr Rule gauss(int n) {
  Rule rule{n, {}, {}};
  const auto p = [n](double x) { return legendre(n, x); };
  constexpr int cells = 101;  // Each holds one node at most.
  for (int cell = 0, i = 0; cell < cells; ++cell) {
    const double low = 2.0 * cell / cells - 1, high = 2.0 * (cell + 1) / cells - 1;
    if ((p(low) < 0) == (p(high) < 0)) continue;
    const double x = bisect(p, low, high), slope = n * legendre(n - 1, x);
    double* weights = rule.weights[i];
    rule.nodes[i] = 0.5 * (1 + x);
    weights[mean] = (1 - x) * (1 + x) / (slope * slope);
    rule.weights[n - 1 - i][first_end] = weights[first_end + 1] = (1 + x) / slope;
    const auto coefficient = [&](int k) {
      return weights[mean] * legendre(k, x) *
             bisect([k](double r) { return r * r - (2 * k + 1); }, 0, 8);
    };
    for (int k = 0; k < 2; ++k) {
      weights[first_tail + k] = coefficient(n - 1 - k);
      if (n == 16) weights[first_trend + k] = coefficient(6 + 4 * k);
    }
    ++i;
  }
  return rule;
}

// Of 2 pi times a fraction of a turn, by Taylor's series.
constexpr double cosine(double turns) {
  // NOLINTNEXTLINE(bugprone-incorrect-roundings): lround is not constexpr, and turns >= 0.
  const double x = 6.283185307179586 * (turns - static_cast<int>(turns + 0.5));
  double sum = 1;
  for (int k = 30; k > 0; k -= 2) sum = 1 - sum * x * x / (k * (k - 1));
  return sum;
}

// The rim's integrands have the factor e^(-i theta). So the frequencies n/2 and n/2 - 2 are the two
// beside the highest that the nodes can hold of the other factor.
constexpr Rule trapezoid(int n) {
  Rule rule{n, {}, {}};
  for (int i = 0, half = 4; i < n; ++i) {
    if (i == 2 * half) half = i;
    const double t = rule.nodes[i] = i < 8 ? i / 8.0 : (i - half + 0.5) / half;
    double* weights = rule.weights[i];
    weights[mean] = 1.0 / n;
    weights[first_tail] = cosine(0.5 * n * t) / n;
    weights[first_tail + 1] = cosine((0.5 * n - 2) * t) / n;
    weights[first_tail + 2] = cosine((0.5 * n - 2) * t + 0.25) / n;
  }
  return rule;
}

}  // namespace

constexpr Rule rules[rule_count] = {gauss(3),     gauss(6),      gauss(8),      gauss(16),
                                    trapezoid(8), trapezoid(16), trapezoid(32), trapezoid(64)};

}  // namespace sg
