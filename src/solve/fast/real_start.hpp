// Starting values for all the roots of a real polynomial, from its real factors.
#pragma once
#include "lanes/types.hpp"

namespace sg::SG_ISA {

// Returns false, and writes nothing, where the complex search is the quicker.
bool start_from_real_factors(Point* roots, const Point* poly, int degree);

}  // namespace sg::SG_ISA
