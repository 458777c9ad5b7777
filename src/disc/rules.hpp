// Nested quadrature rules on [0, 1], each with the null rules that estimate its error.
//
// The trapezoid rule of n nodes is for a periodic integrand. Fejer's second rule, for any other, is
// the same in the angle phi, where t = (1 - cos(phi)) / 2. It has no node at an end, so its node 0
// is a spare with no weight. An even integrand takes half of that rule on [-1, 1]. Each rule of 2 n
// nodes starts with the nodes of the rule of n.
#pragma once

namespace sg {

// What is computed from the values at the nodes. The tail is the interpolant's highest Fourier
// coefficients. A step makes an error of under the tail's norm, but near an end. Fejer's
// rules give the last two places to the interpolant's values at 0 and at 1.
enum Functional { mean, first_tail, first_end = 6, functional_count = 8 };

// Of an integrand. An even one is so about 0, and is zero there.
enum Shape { general, even, periodic };

constexpr int longest_rule = 64;

struct Rule {
  double nodes[longest_rule];
  alignas(64) double weights[longest_rule][functional_count];
};

// For each kind, with 2, 4 and so on to 64 nodes.
extern const Rule rules[3][6];

}  // namespace sg
