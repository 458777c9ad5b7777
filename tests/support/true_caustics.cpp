#include "support/true_caustics.hpp"

namespace support {
namespace {

Long dot(const LongComplex& a, const LongComplex& b) { return (a * conj(b)).re; }

// The phase itself need not be exact, but the modulus must.
LongComplex turn_of(Long phase) {
  const LongComplex rough(std::polar(1.0, static_cast<double>(phase)));
  const LongComplex turn = rough * LongComplex(1, phase - static_cast<double>(phase));
  return turn * LongComplex((3 - norm(turn)) / 2);
}

}  // namespace

TrueCaustics::TrueCaustics(Deflector<Long> deflector) : deflector_(std::move(deflector)) {
  constexpr int steps = 40;
  const Long start = 0.0123, step = 2 * 3.14159265358979323846264L / steps;
  std::vector<LongComplex> points;
  deflector_.find_critical(points, turn_of(start));
  for (int i = 0; i < steps; ++i) add_edges(points, start + i * step, start + (i + 1) * step);
  for (size_t i = 0, count = edges_.size(); i < count; ++i) {
    const Edge edge = edges_[i];
    const auto is_before = [&](const Vertex& v) { return dot(v.tangent, edge.first.tangent) > 0; };
    if (is_before(edge.second)) continue;
    cusps_.push_back(bisect(edge, is_before, 30));
    edges_[i].second = cusps_.back();
    edges_.emplace_back(cusps_.back(), edge.second);
  }
}

TrueCaustics::Vertex TrueCaustics::vertex_near(LongComplex z, Long phase) const {
  const LongComplex turn = turn_of(phase);
  for (int steps = 0;; ++steps) {
    const auto at = deflector_.sums_at(z);
    const LongComplex response = inverse_of(at.third * LongComplex(-2)),
                      step = (turn - at.shear) * response;
    if (steps == 12 || norm(step) * at.closeness < 1e-26L) {
      const LongComplex motion = LongComplex(0, 1) * turn * response;
      return {phase, z, z - conj(at.pull), motion + conj(turn * motion)};
    }
    z = z + step;
  }
}

void TrueCaustics::add_edges(std::vector<LongComplex>& points, Long from, Long to) {
  std::vector<LongComplex> moved = points;
  deflector_.find_critical(moved, turn_of(to));
  bool is_short = true;
  for (size_t i = 0; i < points.size(); ++i) {
    Long crowding = deflector_.sums_at(points[i]).closeness;
    for (size_t j = 0; j < points.size(); ++j)
      if (j != i) crowding = std::max(crowding, 1 / norm(points[i] - points[j]));
    is_short = is_short && norm(moved[i] - points[i]) * crowding < 0.02;
  }
  if (!is_short && to - from > 1e-13) {
    add_edges(points, from, (from + to) / 2);
    add_edges(points, (from + to) / 2, to);
    return;
  }
  for (size_t i = 0; i < points.size(); ++i)
    edges_.emplace_back(vertex_near(points[i], from), vertex_near(moved[i], to));
  points = moved;
}

TrueCaustics::Vertex TrueCaustics::between(const Edge& edge, Long fraction) const {
  const auto& [a, b] = edge;
  return vertex_near(a.z + (b.z - a.z) * LongComplex(fraction),
                     a.phase + (b.phase - a.phase) * fraction);
}

void TrueCaustics::add_to_view(View& view, const Edge& edge, const LongComplex& centre,
                               Long radius) const {
  const auto& [a, b] = edge;
  const LongComplex chord = b.point - a.point;
  const Long length = sqrt(norm(chord) + (norm(a.tangent) + norm(b.tangent)) * (b.phase - a.phase) *
                                             (b.phase - a.phase));
  if (abs(a.point - centre) > 1.5 * radius + 2 * length) return;
  // A fold that bends as the rim does has its nearest and farthest points close together.
  const bool hugs_rim = abs(abs(a.point - centre) - radius) < 0.01 * radius;
  if (length > (hugs_rim ? 0.02 : 0.3) * radius && b.phase - a.phase > 1e-15) {
    const Vertex middle = between(edge, 0.5);
    add_to_view(view, {a, middle}, centre, radius);
    add_to_view(view, {middle, b}, centre, radius);
    return;
  }
  // At a cusp the tangent has no direction of its own, but the phase still gives its line.
  const auto is_before = [&](const Vertex& v) {
    return ((v.point - centre) * turn_of(v.phase / 2)).re < 0;
  };
  if (is_before(a) == is_before(b)) {
    view.slopes.push_back(edge);
    return;
  }
  const Vertex foot = bisect(edge, is_before, 18);
  view.extremes.push_back(foot.point - centre);
  view.slopes.insert(view.slopes.end(), {{a, foot}, {foot, b}});
}

TrueCaustics::View TrueCaustics::view(const LongComplex& centre, Long radius) const {
  View view;
  for (const Edge& edge : edges_) add_to_view(view, edge, centre, radius);
  for (const Vertex& cusp : cusps_) view.extremes.push_back(cusp.point - centre);
  // A single lens's caustic is a point, with no cusp to find.
  view.extremes.push_back(edges_[0].first.point - centre);
  return view;
}

}  // namespace support
