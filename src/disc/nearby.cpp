#include "disc/nearby.hpp"

#include "disc/tuning.hpp"
#include "lens/caustics/zeros.hpp"

namespace sg::SG_ISA {
namespace {

double squared_distance_to_chord(const Point& a, const Point& b) {
  const Point chord = b - a;
  const double along = -dot(a, chord) / (norm(chord) + negligible<double>);
  return norm(scale_add(chord, lesser(greater(along, 0.0), 1.0), a));
}

// A fold bends away from the side that has its two more images. This points to that side.
Point inward_normal(const Knot<double>& knot) {
  return Point{knot.half_turn.im, knot.half_turn.re} * knot.speed;
}

}  // namespace

bool Nearby::may_enter(const Knot<double>& a, const Knot<double>& b, double least,
                       double greatest) const {
  const Point from = a.point - centre_, to = b.point - centre_;
  const double margin = sagitta(a, b);
  return squared_distance_to_chord(from, to) <= square(greatest + margin) &&
         (least <= margin || square(least - margin) <= greater(norm(from), norm(to)));
}

bool Nearby::touches(const Knot<double>& a, const Knot<double>& b, double distance,
                     int depth) const {
  if (!may_enter(a, b, 0, distance)) return false;
  if (sagitta(a, b) < touch_margin * distance || norm(a.point - centre_) < square(distance) ||
      depth == 30)
    return true;
  const Knot<double> middle = caustics_->between(a, b, 0.5);
  return touches(a, middle, distance, depth + 1) || touches(middle, b, distance, depth + 1);
}

bool Nearby::is_touched(const Caustics& caustics, const Point& centre, double distance) {
  caustics_ = &caustics;
  centre_ = centre;
  arcs_.clear();
  caustics.arcs_near(arcs_, centre, distance);
  for (const Arc& arc : arcs_)
    if (touches(arc.from, arc.to, distance + Caustics::noise(arc.from), 0)) return true;
  return !arcs_.has_memory();
}

void Nearby::add_stationary_point(const Knot<double>& knot, bool is_cusp, bool is_fold) {
  const Point offset = knot.point - centre_,
              axis = conj(knot.half_turn) * (is_cusp ? -knot.acceleration : 0);
  for (StationaryPoint& known : points_) {
    if (sum_of_parts(offset - known.offset) > resolution_) continue;
    if (is_cusp) known.axis = axis;
    known.inward = 0;
    return;
  }
  points_.insert(
      {offset, square_root(norm(offset)), axis, is_fold ? dot(offset, inward_normal(knot)) : 0},
      [](const StationaryPoint& one) { return one.distance; });
}

// Unless there is one within this many radians.
void Nearby::add_cut(const Point& offset, double within, bool before, bool after) {
  const double angle = __builtin_atan2(offset.im, offset.re) * (0.5 / pi);
  bool is_served = false;
  for (Cut& cut : cuts_) {
    if (2 * pi * (0.5 - magnitude(0.5 - magnitude(cut.angle - angle))) > within) continue;
    is_served = cut.is_singular[0] = cut.is_singular[1] = true;
  }
  if (!is_served) cuts_.insert({angle, {before, after}}, [](const Cut& cut) { return cut.angle; });
}

void Nearby::survey(const Caustics& caustics, const Point& centre, double least, double greatest,
                    double resolution, double least_gap) {
  caustics_ = &caustics;
  centre_ = centre;
  resolution_ = resolution;
  arcs_.clear();
  monotone_arcs_.clear();
  points_.clear();
  const double inner = least * (1 - stationary_range), outer = greatest * (1 + stationary_range);
  const auto matters = [&](const Knot<double>& a, const Knot<double>& b) {
    return may_enter(a, b, inner, outer);
  };
  // The offset from the centre along the caustic's tangent. The distance is stationary where either
  // this or the speed is zero.
  const auto along_tangent = [&](const Knot<double>& knot) {
    const Point offset = (knot.point - centre) * knot.half_turn;
    return ValueAndSlope{offset.re, knot.speed - 0.5 * offset.im};
  };
  const auto take_monotone = [&](const Knot<double>& a, const Knot<double>& b, bool is_stationary) {
    const double from = norm(a.point - centre), to = norm(b.point - centre);
    if (lesser(from, to) <= square(greatest) && square(least) <= greater(from, to))
      monotone_arcs_.push({{a, b}, lesser(from, to), greater(from, to)});
    if (is_stationary) add_stationary_point(b, false, true);
  };
  // An error in a stationary point's place changes its distance only to second order.
  const double coarse = stationary_share * square_root(least_gap * greatest);
  const auto take_fold = [&](const Knot<double>& a, const Knot<double>& b, bool at_cusp) {
    split_at_zeros(caustics, a, b, along_tangent, coarse, matters, take_monotone);
    if (at_cusp) add_stationary_point(b, true, false);
  };
  caustics.arcs_near(arcs_, centre, outer);
  for (const Arc& arc : arcs_) {
    const double size = sum_of_parts(arc.to.point - arc.from.point) + sagitta(arc.from, arc.to);
    if (size < resolution + Caustics::noise(arc.from)) {
      take_monotone(arc.from, arc.to, false);
      add_stationary_point(arc.to, false, false);
    } else {
      split_at_zeros(caustics, arc.from, arc.to, speed_at, resolution, matters, take_fold);
    }
  }
}

const Growing<Cut>& Nearby::cuts(double radius) {
  const double squared = square(radius);
  const auto beyond = [&](const Knot<double>& knot) {
    const Point offset = knot.point - centre_;
    return ValueAndSlope{norm(offset) - squared, 2 * knot.speed * (offset * knot.half_turn).re};
  };
  cuts_.clear();
  for (const MonotoneArc& monotone : monotone_arcs_) {
    if (!(monotone.near < squared && squared <= monotone.far)) continue;
    const Knot<double> crossing =
        zero_between(*caustics_, monotone.arc.from, monotone.arc.to, beyond, resolution_);
    // Newton's step along the tangent costs little, and a derivative needs it at a tiny caustic.
    const ValueAndSlope left = beyond(crossing);
    const double step = crossing.speed * left.value / left.slope;
    const bool is_short = magnitude(step) < resolution_ + Caustics::noise(crossing);
    const Point offset =
        crossing.point - centre_ - conj(crossing.half_turn) * (is_short ? step : 0);
    const double entering = times_conj(inward_normal(crossing), offset).im;
    add_cut(offset, -1, !(entering > 0), !(entering < 0));
  }
  // Where the circle crosses a ridge, the cut must lie within the ridge's width.
  for (const StationaryPoint& point : points_) {
    const double length = norm(point.axis), along = dot(point.offset, point.axis),
                 discriminant = square(along) + length * (squared - square(point.distance));
    for (int side = -1; side <= 1 && discriminant > 0; side += 2) {
      const double t = (side * square_root(discriminant) - along) / length,
                   width = t * square_root(greater(t, 0.0) * length) / radius;
      if (0 < t && t < sharp_ridge && width < ridge_range)
        add_cut(scale_add(point.axis, t, point.offset), width);
    }
  }
  // The stationary points are taken from the nearest to the circle outward. Each needs a cut no
  // farther along the circle than it is from the circle.
  int above = 0;
  while (above < points_.size() && points_[above].distance < radius) ++above;
  for (int below = above - 1; below >= 0 || above < points_.size();) {
    const bool outward =
        below < 0 ||
        (above < points_.size() && points_[above].distance + points_[below].distance < 2 * radius);
    const StationaryPoint& point = points_[outward ? above++ : below--];
    const double gap = magnitude(point.distance / radius - 1);
    if (gap > stationary_range) break;
    // A circle that passes a fold on the side with fewer images feels nothing of it.
    if (point.inward * (point.distance - radius) > 0) continue;
    add_cut(point.offset, is_zero(point.axis) ? gap : cusp_gaps * gap);
  }
  return cuts_;
}

}  // namespace sg::SG_ISA
