#include "solve/polygon.hpp"

#include "arith/arrays.hpp"

namespace sg::SG_ISA {
namespace {

struct Vertex {
  int power;
  double height;
};

bool is_above_chord(const Vertex& left, const Vertex& middle, const Vertex& right) {
  // The margin merges edges of nearly one slope, whose rings would lie on top of each other.
  const double chord = (right.height - left.height) * (middle.power - left.power);
  return (middle.height - left.height - 1e-3) * (right.power - left.power) > chord;
}

int upper_hull(Vertex* hull, const Point* poly, int degree) {
  int count = 0;
  for (int k = 0; k <= degree; ++k) {
    if (is_zero(poly[k])) continue;
    const Vertex next{k, log2_modulus(poly[k])};
    while (count >= 2 && !is_above_chord(hull[count - 2], hull[count - 1], next)) --count;
    hull[count++] = next;
  }
  return count;
}

double argument(const Point& z) { return __builtin_atan2(z.im, z.re); }

}  // namespace

bool polygon_starts(Wide* starts, const Point* poly, int degree, double twist) {
  const Scratch<Vertex> hull(degree + 1);
  if (hull == nullptr) return false;
  const int vertices = upper_hull(hull, poly, degree);
  for (int edge = 1; edge < vertices; ++edge) {
    const Vertex low = hull[edge - 1], high = hull[edge];
    const int count = high.power - low.power;
    const double phase = pi + argument(poly[low.power]) - argument(poly[high.power]);
    const double turn = twist * (1 + 0.3 * (edge % 3));
    Wide point = wide_polar((low.height - high.height) / count, (phase + turn) / count);
    const Point rotation = polar(1, 2 * pi / count);
    for (int i = low.power; i < high.power; ++i) {
      starts[i] = widen(point.mantissa, point.exponent);
      point.mantissa = point.mantissa * rotation;
    }
  }
  return true;
}

}  // namespace sg::SG_ISA
