// Joins the stretches of a path, so that root i continues root i from each to the next.
#pragma once
#include "arith/arrays.hpp"
#include "batch/chunk.hpp"
#include "solve/degree.hpp"

namespace sg::SG_ISA {

// In two steps, because only the first, which is brief, must run in the path's order.
class Stitch {
 public:
  Stitch(const Chunk& chunk, int stretch);

  // `last` holds the path's last good roots before this chunk, or unknowns. On return it holds
  // those after it. Returns false if there is no memory.
  bool plan(Point* last);
  void apply();

 private:
  Chunk chunk_;
  int stretch_, stretch_count_;
  Scratch<int, max_stretches * max_lane_degree> orders_;
  Scratch<Point> spare_;
};

}  // namespace sg::SG_ISA
