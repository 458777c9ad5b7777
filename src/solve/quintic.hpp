// The paper's solver for the binary-lens quintic (section 4).
#pragma once
#include "lanes/types.hpp"

namespace sg::SG_ISA {

// The last two roots are the closest pair. `reordered` is false only if the first three starting
// values kept their places. Otherwise the roots run from the most isolated to the least.
int solve_quintic(Point* roots, bool& reordered, const Point* poly, bool polish_only);

}  // namespace sg::SG_ISA
