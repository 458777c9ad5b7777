#include "solve/fast/polygon.hpp"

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
  return (middle.height - left.height - 1) * (right.power - left.power) > chord;
}

// To 0.003, by a parabola between powers of two.
double rough_log2_modulus(const Wide& wide) {
  const double squared = norm(wide.mantissa), whole = binary_exponent(squared),
               excess = squared * two_to_the(-whole) - 1;
  return wide.exponent + 0.5 * (whole + excess * (1.3466 - 0.3466 * excess));
}

template <class Coefficients>
int upper_hull(Vertex* hull, Coefficients coefficient, int degree) {
  // All the heights come first, so that a mispredicted branch need not wait for one.
  int points = 0, count = 0;
  for (int k = 0; k <= degree; ++k) {
    const Wide own = coefficient(k);
    if (!is_zero(own.mantissa)) hull[points++] = {k, rough_log2_modulus(own)};
  }
  for (int i = 0; i < points; ++i) {
    const Vertex next = hull[i];
    while (count >= 2 && !is_above_chord(hull[count - 2], hull[count - 1], next)) --count;
    hull[count++] = next;
  }
  return count;
}

// coefficient(k) is a Wide.
template <class Coefficients>
bool start_on_rings(Wide* starts, Coefficients coefficient, int degree, double phase) {
  const Scratch<Vertex> hull(degree + 1);
  if (hull == nullptr) return false;
  const int vertices = upper_hull(hull, coefficient, degree);
  for (int edge = 1; edge < vertices; ++edge) {
    const Vertex low = hull[edge - 1], high = hull[edge];
    const int count = high.power - low.power;
    const double turn = phase * (1 + 0.3 * (edge % 3));
    const Wide top = coefficient(low.power), bottom = coefficient(high.power);
    const Point power = -top.mantissa / bottom.mantissa * Point{1 - 0.5 * turn * turn, turn};
    if (count == 1) {
      starts[low.power] = widen(power, top.exponent - bottom.exponent);
      continue;
    }
    Wide point =
        wide_polar((low.height - high.height) / count, __builtin_atan2(power.im, power.re) / count);
    const Point rotation = polar(1, 2 * pi / count);
    for (int i = low.power; i < high.power; ++i) {
      starts[i] = widen(point.mantissa, point.exponent);
      point.mantissa = point.mantissa * rotation;
    }
  }
  return true;
}

}  // namespace

bool polygon_starts(Wide* starts, const Point* poly, int degree, double phase) {
  return start_on_rings(
      starts, [poly](int k) { return widen(poly[k]); }, degree, phase);
}

bool polygon_starts(Wide* starts, const WideCoefficient* poly, int degree, double phase) {
  const auto coefficient = [poly](int k) {
    return Wide{poly[k].mantissa,
                is_zero(poly[k].mantissa) ? 0 : static_cast<int>(poly[k].exponent)};
  };
  return start_on_rings(starts, coefficient, degree, phase);
}

bool start_from_polygon(Point* starts, const Point* poly, int degree) {
  const Scratch<Wide> wide(degree);
  if (wide == nullptr || !all_finite(poly, degree + 1) || !polygon_starts(wide, poly, degree, 0.1))
    return false;
  for (int i = 0; i < degree; ++i) {
    if (wide[i].exponent < -200 || wide[i].exponent > 200) return false;
    starts[i] = narrow(wide[i]);
  }
  return true;
}

}  // namespace sg::SG_ISA
