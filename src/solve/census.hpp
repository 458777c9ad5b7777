// The last resort, for a cluster that even compensated arithmetic cannot tell from its neighbours.
// It can come to rest with one point too many, while a root elsewhere has none.
#pragma once
#include "solve/wide_points.hpp"

namespace sg::SG_ISA {

// Tests whether these points belong in their clusters. This is numerical, and no proof.
// Returns the index of one that does not, which has been moved toward the missing root, or -1.
int evict_surplus_point(const WidePoints& roots, const Group& group, const WidePoly& poly);

}  // namespace sg::SG_ISA
