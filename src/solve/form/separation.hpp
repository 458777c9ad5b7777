// How five points lie to each other (section 4.1), at any scale. No point may be NaN.
#pragma once
#include "lanes/types.hpp"

namespace sg::SG_ISA {

struct ClosestPair {
  int first, second;
};

// On a tie it is the later pair.
ClosestPair find_closest_pair(const Point* points);

// From the most isolated point to the least: by the distance to the nearest neighbour, then to the
// second nearest, then the later point first.
void order_by_separation(int* order, const Point* points);

}  // namespace sg::SG_ISA
