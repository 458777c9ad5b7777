#include "disc/nearby.hpp"

namespace sg::SG_ISA {

void cut_circle(Growing<Cut>& cuts, const Survey& survey, double radius, double resolution,
                bool has_derivatives) {
  const Growing<StationaryPoint>& points = survey.points();
  // For a feature that is this many radians wide. A cut that lies within it will serve.
  const auto add = [&](const Point& offset, double within, bool before, bool after) {
    const double angle = __builtin_atan2(offset.im, offset.re) * (0.5 / pi);
    double width = select(within < 0, infinity, within);
    for (int i = 0; has_derivatives && i < points.size(); ++i)
      width = lesser(width, sum_of_parts(points[i].offset - offset) / radius);
    width *= 0.5 / pi;
    bool is_served = false;
    for (Cut& cut : cuts) {
      if (2 * pi * (0.5 - magnitude(0.5 - magnitude(cut.place - angle))) > within) continue;
      is_served = true;
      cut.width = lesser(cut.width, width);
    }
    if (!is_served)
      cuts.insert({angle, {before, after}, width}, [](const Cut& cut) { return cut.place; });
  };
  cuts.clear();
  // W is singular only on the side of a fold that has the two more images.
  survey.for_each_crossing(radius, resolution, [&](const Point& offset, double entering) {
    add(offset, -1, !(entering > 0), !(entering < 0));
  });
  // Near a cusp, two crossings are much nearer to each other than to the cusp.
  for (int i = 0, before = cuts.size() - 1; i < cuts.size() && has_derivatives; before = i++)
    cuts[i].width = lesser(cuts[i].width, lesser(arc_after(cuts, before), arc_after(cuts, i)));
  // Beyond its axis's length a ridge is faint, and only a derivative by the lens feels it.
  for (const StationaryPoint& point : points) {
    const double length = norm(point.axis), along = dot(point.offset, point.axis),
                 discriminant = square(along) + length * (square(radius) - square(point.distance));
    for (int side = -1; side <= 1 && discriminant > 0; side += 2) {
      const double t = (side * square_root(discriminant) - along) / length,
                   width = point.ridge_width(t) / radius;
      if (0 < t && (t < 1 || has_derivatives) && width < ridge_range)
        add(scale_add(point.axis, t, point.offset), width, false, false);
    }
  }
  // The stationary points are taken from the nearest to the circle outward.
  int above = 0;
  while (above < points.size() && points[above].distance < radius) ++above;
  for (int below = above - 1; below >= 0 || above < points.size();) {
    const bool outward =
        below < 0 ||
        (above < points.size() && points[above].distance + points[below].distance < 2 * radius);
    const StationaryPoint& point = points[outward ? above++ : below--];
    const double gap = magnitude(point.distance / radius - 1);
    if (gap > stationary_range) break;
    if (point.felt == Felt::by_all || point.felt == (outward ? Felt::by_smaller : Felt::by_larger))
      add(point.offset * (radius / point.distance), gap, false, false);
  }
}

void cut_radius(Growing<Cut>& cuts, const Survey& survey, double rho, double gap) {
  const Growing<StationaryPoint>& points = survey.points();
  const auto cut_at = [&](double x) {
    // A tail follows what a ring's own point makes, but for a derivative's spike. The limb and the
    // centre have no point of their own, and there the gap to the nearest is a feature.
    const bool is_inside = 0 < x && x < 1;
    double width = 1;
    for (const StationaryPoint& point : points)
      width =
          lesser(width, magnitude(point.distance / rho - x) + (gap == 0 && x < 1 ? point.width / rho
                                                               : is_inside       ? 1
                                                                                 : 0));
    const double mu = square_root((1 - x) * (1 + x)), change = width * (2 * x + width);
    return Cut{
        mu, {is_inside, is_inside}, change / (2 * mu + square_root(change) + smallest_normal)};
  };
  cuts.clear();
  cuts.push(cut_at(1));
  double last_x = 1, last_mu = 0;
  for (int i = points.size() - 1; i >= 0; --i) {
    const double x = points[i].distance / rho, mu = square_root((1 - x) * (1 + x));
    if (!(last_mu < mu && mu < 1 && gap < x && gap < greater(last_x - x, mu - last_mu))) continue;
    cuts.push(cut_at(last_x = x));
    last_mu = mu;
  }
  cuts.push(cut_at(0));
}

}  // namespace sg::SG_ISA
