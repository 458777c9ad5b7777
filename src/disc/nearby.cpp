#include "disc/nearby.hpp"

#include "lens/caustics/zeros.hpp"

namespace sg::SG_ISA {
namespace {

double squared_distance_to_chord(const Point& a, const Point& b) {
  const Point chord = b - a;
  const double along = -dot(a, chord) / (norm(chord) + negligible<double>);
  return norm(scale_add(chord, lesser(greater(along, 0.0), 1.0), a));
}

double angle_of(const Point& z) { return __builtin_atan2(z.im, z.re); }

}  // namespace

bool Nearby::may_enter(const Knot<double>& a, const Knot<double>& b, double least,
                       double greatest) const {
  const Point from = a.point - centre_, to = b.point - centre_;
  const double margin = bulge(a, b);
  return squared_distance_to_chord(from, to) <= square(greatest + margin) &&
         (least <= margin || square(least - margin) <= greater(norm(from), norm(to)));
}

bool Nearby::touches(const Knot<double>& a, const Knot<double>& b, double reach, int depth) const {
  if (!may_enter(a, b, 0, reach)) return false;
  if (bulge(a, b) < 0.05 * reach || norm(a.point - centre_) < square(reach) || depth == 30)
    return true;
  const Knot<double> middle = caustics_->between(a, b, 0.5);
  return touches(a, middle, reach, depth + 1) || touches(middle, b, reach, depth + 1);
}

bool Nearby::is_touched(const Caustics& caustics, const Point& centre, double reach) {
  caustics_ = &caustics;
  centre_ = centre;
  arcs_.clear();
  caustics.arcs_near(arcs_, centre, reach);
  for (const Arc& arc : arcs_)
    if (touches(arc.from, arc.to, reach + Caustics::noise(arc.from), 0)) return true;
  return !arcs_.is_whole();
}

void Nearby::add_landmark(const Point& point) {
  const Point offset = point - centre_;
  for (const Landmark& known : landmarks_)
    if (sum_of_parts(offset - known.offset) <= resolution_) return;
  landmarks_.insert({offset, square_root(norm(offset))},
                    [](const Landmark& landmark) { return landmark.distance; });
}

void Nearby::survey(const Caustics& caustics, const Point& centre, double least, double greatest,
                    double resolution) {
  caustics_ = &caustics;
  centre_ = centre;
  resolution_ = resolution;
  arcs_.clear();
  slopes_.clear();
  landmarks_.clear();
  const double inner = least * (1 - landmark_range), outer = greatest * (1 + landmark_range);
  const auto matters = [&](const Knot<double>& a, const Knot<double>& b) {
    return may_enter(a, b, inner, outer);
  };
  // The offset from the centre along the caustic's tangent. The distance is stationary where either
  // this or the speed is zero.
  const auto along_tangent = [&](const Knot<double>& knot) {
    const Point offset = (knot.point - centre) * knot.half_turn;
    return Sloped{offset.re, knot.speed - 0.5 * offset.im};
  };
  const auto take_slope = [&](const Knot<double>& a, const Knot<double>& b, bool at_landmark) {
    const double from = norm(a.point - centre), to = norm(b.point - centre);
    if (lesser(from, to) <= square(greatest) && square(least) <= greater(from, to))
      slopes_.push({{a, b}, lesser(from, to), greater(from, to)});
    if (at_landmark) add_landmark(b.point);
  };
  // A landmark's distance is stationary, so its place need not be as exact as a crossing's.
  const double coarse = 0.3 * square_root(resolution * greatest);
  const auto take_fold = [&](const Knot<double>& a, const Knot<double>& b, bool at_cusp) {
    split_at_zeros(caustics, a, b, along_tangent, coarse, matters, take_slope);
    if (at_cusp) add_landmark(b.point);
  };
  caustics.arcs_near(arcs_, centre, outer);
  for (const Arc& arc : arcs_) {
    const double size = sum_of_parts(arc.to.point - arc.from.point) + bulge(arc.from, arc.to);
    if (size < resolution + Caustics::noise(arc.from))
      take_slope(arc.from, arc.to, true);
    else
      split_at_zeros(caustics, arc.from, arc.to, speed_at, resolution, matters, take_fold);
  }
}

const Growing<double>& Nearby::cuts(double radius) {
  const auto itself = [](double angle) { return angle; };
  const double squared = square(radius);
  const auto beyond = [&](const Knot<double>& knot) {
    const Point offset = knot.point - centre_;
    return Sloped{norm(offset) - squared, 2 * knot.speed * (offset * knot.half_turn).re};
  };
  cuts_.clear();
  for (const Slope& slope : slopes_) {
    if (!(slope.near < squared && squared <= slope.far)) continue;
    const Knot<double> crossing =
        zero_between(*caustics_, slope.arc.from, slope.arc.to, beyond, resolution_);
    cuts_.insert(angle_of(crossing.point - centre_), itself);
  }
  // From the nearest landmark to the farthest. Each needs a cut within its own distance.
  int above = 0;
  while (above < landmarks_.size() && landmarks_[above].distance < radius) ++above;
  for (int below = above - 1; below >= 0 || above < landmarks_.size();) {
    const bool outward =
        below < 0 || (above < landmarks_.size() &&
                      landmarks_[above].distance + landmarks_[below].distance < 2 * radius);
    const Landmark& landmark = landmarks_[outward ? above++ : below--];
    const double gap = magnitude(landmark.distance / radius - 1);
    if (gap > landmark_range) break;
    const double angle = angle_of(landmark.offset);
    bool served = false;
    for (const double cut : cuts_)
      served = served || pi - magnitude(pi - magnitude(cut - angle)) <= gap;
    if (!served) cuts_.insert(angle, itself);
  }
  return cuts_;
}

}  // namespace sg::SG_ISA
