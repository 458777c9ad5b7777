// Every number that decides a disc's accuracy. A "promised" one is stated in docs/lensing.md. A
// "derived" one says how. A "fitted" one was set for speed on the benchmark's crossings, as far as
// the worst error in tests/disc_soak.cpp allowed. Rerun that soak after moving any of them.
#pragma once

namespace sg {

// ---- What each output is allowed (outputs.hpp)

// Promised: the factors on the tolerance, for each kind of derivative.
constexpr double source_derivative_factor = 10, lens_derivative_factor = 20,
                 darkening_derivative_factor = 2, derivative_floor = 0.2,
                 uniform_darkening_factor = 100;
// Promised: no derivative is held to a finer tolerance than the first, or than the second over rho.
constexpr double finest_derivative = 2e-8, derivative_rounding = 1e-14;
// Fitted: beyond this tolerance the rules are too short for their error estimates.
constexpr double loosest_tolerance = 0.1;
// A disc whose work runs out is done again at this tolerance. Any would hold: its status warns.
constexpr double fallback_tolerance = 1e-3;
// A centroid's tolerance is shared between the moment and the magnification. Any share would hold.
constexpr double moment_share = 0.6;
// Fitted: a derivative by the lens is this share of its terms somewhere within one radius.
constexpr double cancellation_share = 0.3;
// Derived: a larger disc is magnified by 2 / rho^2, which is lost beside 1.
constexpr double unlensed_radius = 1e9;
// Derived: the nodes of a smaller disc, beside its coordinates, lie only 1e4 roundings apart.
constexpr double least_radius = 1e-12;

// ---- The images of a node (sampler.cpp)

// Derived: an image's error may be this share of what the rim allows. The centre's is squared.
constexpr double node_share = 0.01, centre_share = 1e-3, coarsest_node = 1e-7;
// Derived: plain sums serve while the allowed error is this many roundings. They lose about ten.
constexpr double fine_threshold = 100;
// Measured: about three million nodes of a binary. Refinement stops at the share, so that what it
// has begun can be finished.
constexpr double tested_work = 8e6, refinement_share = 0.7;

// ---- The multipole (multipole.cpp)

// Fitted: it needs no caustic within this many radii, and a squared ratio of terms under this.
constexpr double clearance = 1.2, greatest_ratio = 0.3;
// Fitted: the weights in that ratio of the magnification's gradient, and of the nearest mass.
constexpr double gradient_weight = 6, distance_weight = 2;
// Derived: differentiating the next term, which is of the fourth order, multiplies it by 4.
constexpr double series_derivative_factor = 4;
// Derived: a fainter image adds nothing, and its powers could overflow.
constexpr double faintest_image = 1e-24;

// ---- Where a circle is cut (nearby.cpp)

// Fitted: a stationary point farther than this share of the radius from a circle leaves it smooth.
constexpr double stationary_range = 0.35;
// Fitted: a cusp needs a cut within this many times its gap from the circle. A fold needs one.
constexpr double cusp_gaps = 2;
// Fitted: a ridge needs a cut up to this share of its axis, while it is narrower than this angle.
constexpr double sharp_ridge = 0.3, ridge_range = 0.2;
// Fitted: a crossing is placed to these shares of tolerance times rho. A derivative's integrand is
// an inverse square root there, so its error goes as the root of the miss.
constexpr double crossing_share = 0.1, derivative_crossing_share = 1e-5, coarsest_crossing = 1e-3;
// Derived: a miss of this times sqrt(resolution radius) changes a stationary distance by less than
// a tenth of the resolution.
constexpr double stationary_share = 0.3;
// Derived: an arc whose sagitta is this share of the distance errs by twice that at most.
constexpr double touch_margin = 0.05;

// ---- Error estimates (quadrature.cpp)

// Fitted: the factors on a rule's two tails. The rows are for 3, 6, 8 and 16 nodes of Gauss, and
// for the trapezoid rules.
constexpr double tail_factors[][2] = {{1, 0.1}, {1.3, 0.9}, {3.3, 3.3}, {3.3, 3.3}, {2.1, 2.1}};
// Fitted: for a derivative, the factors on a tail that lower coefficients predict, and on the
// change that halving a piece has made.
constexpr double trend_factor = 4, halving_factor = 2;
// Fitted: the factors on a jump between two pieces.
constexpr double rim_jump_factor = 3, ring_jump_factor = 1;
// Fitted: a piece that has been halved to this share of its span may hold an inverse root, as on a
// ridge that no cut has found. Its tails then understate a derivative's error by the factor.
constexpr double deep_piece = 0.04, deep_factor = 3;
// Derived: nodes closer than this, in turns or in mu, are within the resolution of the cuts.
constexpr double shortest_piece = 1e-9;
// Fitted: a cut is placed to a few roundings. Nodes within this many of it would resolve that miss,
// and lose the light between the cut and the caustic.
constexpr double cut_roundings = 30;

// ---- The first rule of a piece. A poor choice costs time, since a piece that fails is refined.

// Fitted: an arc's difficulty is its angle times (1000 tolerance)^(-1/4), and less by the first
// factor with no singular end. Under the second it takes 8 nodes, and over the third two pieces.
constexpr double plain_arc = 0.3, short_arc = 0.4, long_arc = 3.2;
// Fitted: between rings, the difficulty is the squared length over the tolerance. These are the
// greatest for 3, 6 and 8 nodes. Where 8 nodes do not suit, 6 go up to the last.
constexpr double three_difficulty = 20, six_difficulty = 60, eight_difficulty = 3e3,
                 only_six_difficulty = 2e4;
// Fitted: 3 nodes can miss a feature of a longer piece, which matters under the rough tolerance.
constexpr double three_length = 0.3, rough_tolerance = 0.05;
// Derived: in a disc of this many Einstein radii, a mass's ring is within three times the way to
// the first of 6 nodes.
constexpr double hidden_mass_radii = 10;
// Fitted: a disc that is barely magnified starts as if its tolerance were up to this much looser.
constexpr double most_faintness = 30;

// ---- The rings (rings.cpp)

// Fitted: the shares of the multipole's error that are left by the linear part, and by one ring.
constexpr double no_ring_share = 0.15, one_ring_share = 0.02;
// Fitted: rings' errors add in quadrature, so each may have this times its share. The share of a
// short piece is that of the least length. A goal may be out of date by the last factor.
constexpr double ring_slack = 2.25, shortest_slack_piece = 0.03, stale_slack = 2;
// Fitted: no ring's tolerance is looser, in a darkened disc or in a uniform one.
constexpr double loosest_ring = 0.05, loosest_uniform_ring = 0.3;
// Fitted: stationary points act as one within this times the root of the tolerance, which counts
// up to the second number. For a derivative, or a uniform disc, the gap goes as the tolerance.
constexpr double merge_gap = 0.3, loosest_merge = 3e-3, derivative_merge_gap = 3, uniform_gap = 15;
// Fitted: a stationary point this near makes the limb, or the centre, a singular end.
constexpr double limb_gap = 0.01, centre_gap = 0.2;
// Fitted: tails overstate a converged rule's error. A uniform disc's rings serve only the rough
// derivative by the darkening, so they divide their estimates: by the first for 8 nodes or more, by
// the second for fewer and for each rim, and never so that the tolerance passes the third.
constexpr double rough_discount = 35, plain_discount = 7, loosest_discounted = 0.02;

// ---- One lens (single.cpp and witt_mao.hpp)

// Derived: between this and its reciprocal, the eighth power of a length is in range.
constexpr double single_range = 1e18;
// Measured: the closed form's rounding reaches a finer tolerance, where the series takes over.
constexpr double finest_closed_form = 1e-10;
// Derived: a lens this near the centre, in radii, is as good as on it. The error is the square.
constexpr double least_offset = 1e-6;
// Derived: the share of the tolerance for the arithmetic-geometric mean.
constexpr double closed_form_share = 0.03;
// Derived: the series' next term is from 3/8 to 3/2 of (rho / u)^2 times the last. From this many
// radii, all the rest sum to less than the second number times that.
constexpr double series_radii = 3, next_term = 2;
// Derived: a point's centroid and derivatives serve if (rho / u)^2 is this share of the tolerance.
constexpr double point_share = 0.8;
// Derived: beyond 1 + stationary_range radii, the terms after rho^4 are under 4/3 (rho / u)^2 of
// it. Darkening scales them as it does that term, to within 0.15 of its weight's size.
constexpr double sixth_order_share = 0.2;
// Fitted: the finest tolerance that starts with 6 rings, and the most parts of 16 that were needed.
constexpr double six_tolerance = 1e-5;
constexpr int most_single_parts = 64;

}  // namespace sg
