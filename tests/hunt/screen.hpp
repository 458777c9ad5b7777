// The cheap test of a disc: the library against itself, far finer and in another frame.
#pragma once
#include "support/disc_call.hpp"

namespace hunt {

using namespace support;

struct Screened {
  DiscCall call;
  Answer found;
  Ratios ratios;       // Of the outputs that its status vouches for.
  int witness_status;  // The worst that a finer run gave.
};

// `bar` is as for compare_model. An exact frame rounds nothing, and so tests less.
Screened screen(Random& random, const DiscCall& call, double bar, bool has_exact_frame = false);

// About the finest tolerance that gives the same bits. Just under it the library refines, or hands
// over to another method, so this is where that result is nearest to breaking its promise.
double tightest_tolerance(const DiscCall& call);

// Whether docs/lensing.md allows CMPLX_TOLERANCE_NOT_MET here. `lens` is the call's own.
bool may_decline(const TrueLens& lens, const DiscCall& call, const Model& found);

}  // namespace hunt
