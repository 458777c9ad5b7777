// A uniform disc, by the integral round its rim.
#pragma once
#include "disc/nearby.hpp"
#include "disc/promise.hpp"
#include "disc/quadrature.hpp"
#include "disc/sampler.hpp"

namespace sg::SG_ISA {

// Working lists, which are kept from one disc to the next.
struct Workspace {
  Survey survey;
  Growing<Cut> cuts;
  Quadrature<Point> arcs, rings;

  bool has_memory() const {
    return survey.has_memory() && cuts.has_memory() && arcs.has_memory() && rings.has_memory();
  }
};

// What a rim's errors must come within: `fixed`, or else a share of the promise for its own values.
struct Goal {
  Outputs wanted;
  TailFactors factors;
  double tolerance;  // Times `share`, about what that asks of the magnification's own size.
  const Errors* fixed;
  const Promise* promise = nullptr;
  double share = 1;
};

// For a disc about the sampler's centre, of radius x rho. The survey must reach that.
Stop integrate_rim(Estimate<Point>& disc, Sampler& sampler, Workspace& workspace, double x,
                   const Goal& goal);

}  // namespace sg::SG_ISA
