// Aberth's method closes in on a cluster only linearly. This step goes straight to it: the centre
// of m roots is a simple root of the (m - 1)th derivative.
#pragma once
#include "solve/sure/standing.hpp"
#include "solve/sure/wide_points.hpp"

namespace sg::SG_ISA {

// Looks for clusters among the roots that are not settled. An exact multiple root becomes one
// settled value, repeated. Another cluster gets new points, of its true size.
// Returns false if there is no memory.
bool resolve_clusters(const WidePoints& roots, Standing* standings, const WidePoly& poly);

}  // namespace sg::SG_ISA
