// The stages before the sure solver. They have a double's range, and each ends with a certificate.
#pragma once
#include "lanes/types.hpp"

namespace sg::SG_ISA {

// `in_place` is certified too, and the roots have kept the places of their starts.
enum class Outcome { in_place, certified, guesses, nothing };

SG_INLINE bool is_certified(Outcome outcome) { return outcome <= Outcome::certified; }

// For a polynomial with no root at zero or infinity. Takes the flags of solve_all_roots.
Outcome solve_plainly(Point* roots, const Point* poly, int degree, unsigned flags);

}  // namespace sg::SG_ISA
