// The caustics and critical curves as closed curves of evenly spread points, for drawing.
#pragma once
#include "lens/masses.hpp"

namespace sg {

// Each array is [curves][points]. Only the first is needed.
struct Outline {
  Point *caustics, *critical_curves;
  int* cusps;
  int points;
};

namespace SG_ISA {

// Writes the first curve_count rows.
int draw_outline(const Outline& outline, int& curve_count, const Masses& masses);

}  // namespace SG_ISA
}  // namespace sg
