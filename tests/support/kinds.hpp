// Kinds of polynomial that programs really solve: those of the yardstick, and more of our own.
#pragma once
#include "support/families.hpp"

namespace support {

struct Kind {
  const char* name;
  int degree;  // The degree at which it is timed. Some kinds have no other.
  Poly (*draw)(Random& random, int degree);
};

extern const std::array<Kind, 16> own_kinds;

// One of the yardstick's wild kinds, or of own_kinds, chosen at random.
Poly wild_kind(Random& random, int degree);
Poly own_kind(Random& random, int degree);

// Coefficients exp(690 - 1380 (2 k / n - 1)^2), or the falling half of that bell. Their terms
// cancel nearly everywhere, so the Newton polygon misplaces many roots.
Poly bell(int degree, bool is_half = false);

}  // namespace support
