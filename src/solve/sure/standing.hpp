// What the sure solver knows of one approximate root. Lengths are in units of the root's exponent.
#pragma once

namespace sg {

struct Standing {
  enum Stage {
    plain,        // It moves, in plain arithmetic.
    compensated,  // It moves, in compensated arithmetic.
    stuck,        // Its residual is lost in the rounding, but its disc is too large.
    settled       // It meets the residual bound, and its disc was clear when it came to rest.
  };

  Stage stage;
  // At rest, the disc of this radius holds at least `multiplicity` true roots.
  int multiplicity;
  double radius;
  // Two points that are nearer than the sum of their links seem to be in one cluster.
  double link;
};

}  // namespace sg
