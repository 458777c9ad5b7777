// The caustics of any point masses as a fine polygon, in extended precision.
#pragma once
#include "support/point_masses.hpp"

namespace support {

class TrueCaustics {
 public:
  struct Vertex {
    Long phase;
    LongComplex z, point, tangent;
  };
  using Edge = std::pair<Vertex, Vertex>;

  explicit TrueCaustics(Deflector<Long> deflector);

  const std::vector<Edge>& edges() const { return edges_; }
  const std::vector<Vertex>& cusps() const { return cusps_; }

  Vertex between(const Edge& edge, Long fraction) const;

  // Where is_before(vertex) changes, along an edge.
  template <class IsBefore>
  Vertex bisect(Edge edge, IsBefore is_before, int steps) const {
    const bool first = is_before(edge.first);
    for (int step = 0; step < steps; ++step) {
      const Vertex middle = between(edge, 0.5);
      (is_before(middle) == first ? edge.first : edge.second) = middle;
    }
    return edge.first;
  }

  // What lies within 1.5 radii of a centre.
  struct View {
    std::vector<Edge> slopes;           // Along each, the distance only grows or only falls.
    std::vector<LongComplex> extremes;  // From the centre.
  };
  View view(const LongComplex& centre, Long radius) const;

 private:
  Vertex vertex_near(LongComplex z, Long phase) const;
  void add_edges(std::vector<LongComplex>& points, Long from, Long to);
  void add_to_view(View& view, const Edge& edge, const LongComplex& centre, Long radius) const;

  Deflector<Long> deflector_;
  std::vector<Edge> edges_;
  std::vector<Vertex> cusps_;
};

}  // namespace support
