// What a stage before the sure solver leaves in the array of roots.
#pragma once
#include "lanes/types.hpp"

namespace sg::SG_ISA {

enum class Outcome {
  in_place,   // The certified roots, each in the place of its start.
  certified,  // The certified roots.
  guesses,    // Points near the roots, which are too close or too ill-conditioned for that stage.
  nothing     // Nothing of use.
};

SG_INLINE bool is_certified(Outcome outcome) { return outcome <= Outcome::certified; }

}  // namespace sg::SG_ISA
