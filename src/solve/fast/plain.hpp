// The stages before the sure solver. They have a double's range, and each ends with a certificate.
#pragma once
#include "solve/fast/estimate.hpp"
#include "solve/fast/outcome.hpp"

namespace sg::SG_ISA {

// A polynomial with no root at zero or infinity.
struct Problem {
  Point* roots;
  const Point* poly;
  int degree;
  bool accurate;
};

// With no starting values.
Outcome search(const Problem& problem, Ending ending);

// From the caller's starting values. It gives them up early if a search would be quicker.
Outcome follow_starts(const Problem& problem);

// The rest of that, after follow_low_degree has left this outcome.
Outcome refine_starts(const Problem& problem, Outcome outcome);

// From what a fast stage has left, at a degree that fits the lanes.
Outcome refine_estimates(const Problem& problem);

}  // namespace sg::SG_ISA
