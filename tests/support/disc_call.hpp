// One disc and all that its result can depend on, for any of the library's calls for discs.
#pragma once
#include "support/disc_families.hpp"
#include "support/promises.hpp"

namespace support {

// A binary goes to its own calls, which need a disc darkened by gamma. Any other lens goes to
// cmplx_multilens_model if the disc has a law, and otherwise to cmplx_multilens_disc.
struct DiscCall {
  std::optional<Binary> binary;
  GeneralLens lens;  // A binary's masses too.
  Disc disc{};
  double tolerance = 0;
  bool has_centroid = false, has_gradient = false;
  // The disc is in the middle of a track, with this many sources on each side of it. The lens
  // drifts along a track, where the call allows that.
  size_t neighbours = 0;
  Complex stride{};

  // Its results have no shift but the rounding of the source.
  bool is_one_plain_lens() const;
};

inline DiscCall call_for(const Binary& binary) { return {binary, {binary.masses(), {}}}; }
inline DiscCall call_for(const PointMasses& masses) { return {{}, {masses, {}}}; }
inline DiscCall call_for(const GeneralLens& lens) { return {{}, lens}; }

// One in eight gets neighbours.
void draw_track(Random& random, DiscCall& call);

struct Answer {
  int status;
  Model model;

  // With a status, only the magnification may still keep its promise.
  Model vouched() const { return status == 0 ? model : Model{model.magnification}; }
};
Answer answer(const DiscCall& call);

// The tolerance asks for over 12 of its digits.
bool is_centroid_too_far(const DiscCall& call, const Model& found);

TrueLens true_lens(const DiscCall& call);
Columns columns_of(const DiscCall& call);

double promised_shift(const DiscCall& call);

// judge_model and compare_model, with that shift.
Verdict judge(TrueLens& lens, const DiscCall& call, const Model& found);
Ratios compare(const Witness& witness, double share, double bar, const DiscCall& call,
               const Model& found, double witness_shift);

std::string describe(const DiscCall& call);

}  // namespace support
