// Far from [-1, 1], the series is half of the polynomial with its coefficients, in the z for which
// x = (z + 1 / z) / 2. So Newton's polygon places the roots that its falling coefficients stand
// for. The others are on the interval or beside it.
#include "solve/chebyshev/starts.hpp"

#include "arith/arrays.hpp"
#include "arith/turn.hpp"
#include "lanes/pack.hpp"
#include "solve/fast/polygon.hpp"
#include "solve/form/form.hpp"

namespace sg::SG_ISA {
namespace {

// Clenshaw's recurrence is one long chain, so it runs on several registers at once.
using Wider = Pack<4>;

Point from_ellipse(const Point& z) { return (z + reciprocal(z)) * 0.5; }

// A start between each two nodes at which a real series changes its sign. Returns their number.
int start_at_sign_changes(Point* starts, const Point* series, int degree) {
  const int nodes = 2 * degree;
  int count = 0;
  double last_x = 0, last_value = 0;
  for (int first = 0; first <= nodes; first += Wider::width) {
    const Wider numbers =
        joined<4>([&](int i) { return lane_numbers<Pack<1>>() + (first + i * Pack<1>::width); });
    const Wider x = turn_by<3>(lesser(numbers, Wider(nodes)) * (pi / nodes)).re, twice = x + x;
    Wider next = 0.0, after = 0.0;
    for (int k = degree; k > 0; --k) {
      const Wider own = mul_add(twice, next, series[k].re - after);
      after = next;
      next = own;
    }
    const Spread<Wider> xs(x), values(mul_add(x, next, series[0].re - after));
    for (int lane = 0; lane < lesser(Wider::width, nodes + 1 - first); ++lane) {
      const double step = xs[lane] - last_x;
      // A little off the axis, so that two of them can still become a complex pair.
      if (first + lane > 0 && (values[lane] < 0) != (last_value < 0) && count < degree)
        starts[count++] = {
            last_x + step * lesser(greater(last_value / (last_value - values[lane]), 0.01), 0.99),
            1e-4 * step};
      last_x = xs[lane];
      last_value = values[lane];
    }
  }
  return count;
}

}  // namespace

bool series_starts(Point* starts, const Point* series, int degree) {
  const int real = is_real(series, degree) ? start_at_sign_changes(starts, series, degree) : 0;
  // The last coefficient that is near the largest of those that are left.
  double largest = 0;
  int peak = degree;
  for (int k = real; k <= degree; ++k) {
    const double size = sum_of_parts(series[k]);
    if (size > 0 && size >= 0.5 * largest) peak = k;
    largest = greater(size, largest);
  }
  const Scratch<Wide> outer(degree - peak);
  if (outer == nullptr ||
      (peak < degree && !polygon_starts(outer, series + peak, degree - peak, 0.4)))
    return false;
  for (int i = peak; i < degree; ++i) {
    if (outer[i - peak].exponent > 200) return false;
    starts[i] = from_ellipse(narrow(outer[i - peak]));
  }
  const int count = peak - real;
  const Point turn = polar(1, 2 * pi / greater(count, 1));
  Point z = polar(1 + 2.0 / greater(count, 1), 1.3 / greater(count, 1));
  for (int i = real; i < peak; ++i, z = z * turn) starts[i] = from_ellipse(z);
  return true;
}

}  // namespace sg::SG_ISA
