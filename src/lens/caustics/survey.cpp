#include "lens/caustics/survey.hpp"

namespace sg::SG_ISA {
namespace {

// Derived: an arc whose sagitta is this share of the distance errs by twice that at most.
constexpr double touch_margin = 0.05;
// Derived: a miss of this times sqrt(resolution distance) along a fold changes a stationary
// distance by less than a tenth of the resolution.
constexpr double stationary_share = 0.3;

double squared_distance_to_chord(const Point& a, const Point& b) {
  const Point chord = b - a;
  const double along = -dot(a, chord) / (norm(chord) + negligible<double>);
  return norm(scale_add(chord, lesser(greater(along, 0.0), 1.0), a));
}

}  // namespace

bool Survey::may_enter(const Knot<double>& a, const Knot<double>& b, double least,
                       double greatest) const {
  const Point from = a.point - centre_, to = b.point - centre_;
  const double margin = sagitta(a, b);
  return squared_distance_to_chord(from, to) <= square(greatest + margin) &&
         (least <= margin || square(least - margin) <= greater(norm(from), norm(to)));
}

bool Survey::touches(const Knot<double>& a, const Knot<double>& b, double distance,
                     int depth) const {
  if (!may_enter(a, b, 0, distance)) return false;
  if (sagitta(a, b) < touch_margin * distance || norm(a.point - centre_) < square(distance) ||
      depth == 30)
    return true;
  const Knot<double> middle = caustics_->between(a, b, 0.5);
  return touches(a, middle, distance, depth + 1) || touches(middle, b, distance, depth + 1);
}

bool Survey::is_touched(const Caustics& caustics, const Point& centre, double distance) {
  caustics_ = &caustics;
  centre_ = centre;
  arcs_.clear();
  caustics.arcs_near(arcs_, centre, distance);
  for (const Arc& arc : arcs_)
    if (touches(arc.from, arc.to, distance + Caustics::noise(arc.from), 0)) return true;
  return !arcs_.has_memory();
}

void Survey::add_point(StationaryPoint point) {
  point.distance = square_root(norm(point.offset));
  points_.insert(point, [](const StationaryPoint& one) { return one.distance; });
}

// Only a cusp has an opening.
void Survey::add_knot(const Knot<double>& knot, Felt felt, double opening, double resolution) {
  const Point offset = knot.point - centre_,
              axis = conj(knot.half_turn) * (opening > 0 ? -knot.acceleration : 0);
  for (StationaryPoint& known : points_) {
    if (sum_of_parts(offset - known.offset) > resolution + Caustics::noise(knot)) continue;
    if (opening > 0) known.axis = axis;
    known.opening = greater(known.opening, opening);
    known.felt = Felt::by_all;
    return;
  }
  add_point({offset, 0, felt, square_root(norm(knot.z)), axis, opening});
}

void Survey::find(const Caustics& caustics, const Point& centre, double least, double greatest,
                  double resolution, double ridge) {
  caustics_ = &caustics;
  centre_ = centre;
  arcs_.clear();
  monotone_arcs_.clear();
  points_.clear();
  const auto matters = [&](const Knot<double>& a, const Knot<double>& b) {
    return may_enter(a, b, least, greatest);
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
    if (!is_stationary) return;
    const bool is_outside = dot(b.point - centre, inward_normal(b)) > 0,
               is_nearest = along_tangent(b).slope * b.speed > 0;
    add_knot(b,
             !is_outside  ? Felt::by_smaller
             : is_nearest ? Felt::by_none
                          : Felt::by_larger,
             0, resolution);
  };
  const auto may_have_cusp = [&](const Knot<double>& a, const Knot<double>& b) {
    return a.speed * b.speed < 0 || matters(a, b);
  };
  const double coarse = stationary_share * square_root(resolution * greatest);
  caustics.arcs_near(arcs_, centre, greatest, ridge);
  for (const Arc& arc : arcs_) {
    // An arc is about as long as its cusp's image is far from a mass, and that sets the opening.
    const auto take_fold = [&](const Knot<double>& a, const Knot<double>& b, bool at_cusp) {
      split_at_zeros(caustics, a, b, along_tangent, coarse, matters, take_monotone);
      if (at_cusp) add_knot(b, Felt::by_all, arc.to.phase - arc.from.phase, resolution);
    };
    const double size = sum_of_parts(arc.to.point - arc.from.point) + sagitta(arc.from, arc.to);
    if (size >= resolution + Caustics::noise(arc.from)) {
      split_at_zeros(caustics, arc.from, arc.to, speed_at, resolution, may_have_cusp, take_fold);
    } else {
      take_monotone(arc.from, arc.to, false);
      add_knot(arc.to, Felt::by_all, 0, resolution);
    }
  }
}

void Survey::add_ridges(double width) {
  for (int i = 0; i < points_.size() && points_.has_memory(); ++i) {
    const StationaryPoint cusp = points_[i];
    const double t = -dot(cusp.offset, cusp.axis) / norm(cusp.axis);
    if (!(t > 0 && cusp.ridge_width(t) < width)) continue;
    const Point offset = scale_add(cusp.axis, t, cusp.offset);
    add_point({offset, 0, Felt::by_all, cusp.ridge_width(t)});
    // A nearer point has pushed its cusp along the list.
    if (square_root(norm(offset)) < cusp.distance) ++i;
  }
}

void Survey::add_pole(const Point& source) {
  if (is_finite(source)) add_point({source - centre_, 0, Felt::by_all, infinity});
}

// A caustic's features are as wide as the way between its stationary points.
void Survey::measure_widths() {
  for (StationaryPoint& point : points_)
    for (const StationaryPoint& other : points_)
      if (&other != &point)
        point.width = lesser(point.width, square_root(norm(other.offset - point.offset)));
}

}  // namespace sg::SG_ISA
