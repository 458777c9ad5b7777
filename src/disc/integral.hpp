// A disc's magnification by contour integration, for any lens.
#pragma once
#include "disc/nearby.hpp"
#include "disc/quadrature.hpp"
#include "lens/sources.hpp"

namespace sg::SG_ISA {

class Sampler;

// Working lists, which are kept from one disc to the next.
struct Workspace {
  Nearby nearby;
  Growing<Piece> arcs, rings;
};

// A uniform disc, after workspace.nearby has surveyed its radius.
Estimate integrate_rim(Sampler& sampler, Workspace& workspace, double radius,
                       const Accuracy& accuracy);

struct DiscResult {
  Sums sums;
  double by_gamma;
  int status;
};

// What the images of the centre say of a disc.
struct Central {
  double magnification;
  double series_error;  // Of the multipole, and infinite if that series does not converge.
};

DiscResult integrate_disc(Sampler& sampler, Workspace& workspace, const Caustics& caustics,
                          const Point& centre, const Disc& disc, const Central& central);

}  // namespace sg::SG_ISA
