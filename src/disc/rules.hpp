// Quadrature rules on [0, 1], each with the functionals that estimate its error.
#pragma once

namespace sg {

// A piece that fails one of Gauss's rules takes the next. Each trapezoid rule starts with the nodes
// of the one before.
enum RuleName {
  gauss_3,
  gauss_6,
  gauss_8,
  gauss_16,
  trapezoid_8,
  trapezoid_64 = trapezoid_8 + 3,
  rule_count
};

// What is computed from the values at the nodes. The tails are the interpolant's highest
// coefficients, in an orthonormal basis. There are two, as either may vanish by chance. The second
// may be complex, and so has two entries.
// The trend is two lower coefficients of Gauss's longest rule, and the ends are the interpolant's
// values at 0 and at 1.
enum Functional {
  mean,
  first_tail,
  first_trend = first_tail + 3,
  first_end = first_trend + 2,
  functional_count = first_end + 2
};

struct Rule {
  static constexpr int most_nodes = 64;

  int count;
  double nodes[most_nodes];
  alignas(64) double weights[most_nodes][functional_count];
};

extern const Rule rules[rule_count];

}  // namespace sg
