// Matches roots to the places of starting values, or of the previous roots on a path.
#pragma once
#include "lanes/types.hpp"

namespace sg::SG_ISA {

// order[i] becomes the index of the root that belongs in the place of starts[i]. The closest pairs
// are matched first, so a good start keeps its root whatever the others are. Roots that remain
// fill the places of unknown starts, in their order. Returns false if there is no memory.
bool find_places(int* order, const Point* starts, const Point* roots, int count);

// Reorders the roots so, and the radii if there are any.
bool move_to_places(Point* roots, double* radii, const Point* starts, int count);

}  // namespace sg::SG_ISA
