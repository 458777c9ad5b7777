// Where the hunt looks: fresh calls over the whole of the promised ranges, and steps from them.
#pragma once
#include "support/disc_call.hpp"

namespace hunt {

using namespace support;

Complex centre_of_mass(const PointMasses& masses);

struct Ground {
  std::string name;
  std::function<DiscCall(Random&)> draw_lens;  // The call has no disc yet.
  bool is_far;  // Its discs lie on the boundary of the short path for far sources, or beyond.
};
std::vector<Ground> all_grounds();

// Gives a call a disc, a law, a tolerance and its outputs. `lens` is the call's own.
DiscCall draw_call(Random& random, const TrueLens& lens, DiscCall call, bool is_far);

// Changes one thing, by a step of any size, and stays within the promised ranges.
DiscCall varied(Random& random, const DiscCall& call);

// The finest that docs/lensing.md says is tested.
double least_tolerance(const DiscCall& call);

}  // namespace hunt
