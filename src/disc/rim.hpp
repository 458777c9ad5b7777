// A uniform disc, by the integral round its rim.
#pragma once
#include "disc/nearby.hpp"
#include "disc/quadrature.hpp"
#include "disc/sampler.hpp"

namespace sg::SG_ISA {

// Working lists, which are kept from one disc to the next.
struct Workspace {
  Nearby nearby;
  Growing<Piece> arcs, rings;

  bool has_memory() const { return nearby.has_memory() && arcs.has_memory() && rings.has_memory(); }
};

// What a rim's errors must come within: the promise for its own values, or else `fixed`.
struct Goal {
  Outputs wanted;
  double tolerance;  // About what that asks of the magnification, as a share of it.
  const Promise* promise;
  Errors fixed;
};

// For a disc about the sampler's centre, of radius x rho. workspace.nearby must have surveyed that.
Estimate integrate_rim(Sampler& sampler, Workspace& workspace, double x, double rho,
                       const Goal& goal);

}  // namespace sg::SG_ISA
