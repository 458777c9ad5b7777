// The numbers that decide a disc's accuracy. A "promised" one is stated in docs/lensing.md, and a
// "derived" one says how. docs/error_control.md gives the margin of each "fitted" one. Rerun the
// hunt after moving any of them.
#pragma once

namespace sg {

// ---- The budget

// Promised: the factors on the tolerance, for each kind of derivative.
constexpr double source_derivative_factor = 10, lens_derivative_factor = 20,
                 darkening_derivative_factor = 2, derivative_floor = 0.2,
                 uniform_darkening_factor = 400;
// Promised: no derivative is held to a finer tolerance than the first, or than the second over rho.
constexpr double finest_derivative = 2e-8, derivative_rounding = 1e-14;
// Promised: a looser tolerance counts as the first. A disc whose work runs out takes the second.
constexpr double loosest_tolerance = 0.1, fallback_tolerance = 1e-3;
// Any shares would hold. The first two are for the nodes' images and the cuts' places. The rings
// share what the rim leaves, if that is the least share. A centroid's moment has the last.
constexpr double node_share = 0.01, crossing_share = 0.01, rim_share = 0.25, rings_share = 0.8,
                 least_share = 0.1, moment_share = 0.6;
// Fitted: what cancels among the rings adds this share of itself to a derivative's size nearby.
constexpr double cancelled_share = 1;

// ---- Rounding

// Derived: a larger disc is magnified by 2 / rho^2, which is lost beside 1. The nodes of one that
// is smaller than the second, beside its coordinates, lie only 1e4 roundings apart.
constexpr double unlensed_radius = 1e9, least_radius = 1e-12;
// Derived: the error of the centre's images is squared. No image is coarser than the second.
constexpr double centre_share = 1e-3, coarsest_node = 1e-7;
// Derived: plain sums serve while the allowed error is this many roundings. They lose about ten.
constexpr double fine_threshold = 100;
// Fitted: a nearer node than this many roundings from a cut may lie on its wrong side.
constexpr double cut_roundings = 8;

// ---- Error estimates

// Fitted: the factor on the multipole's next term. Half is for its cross terms.
constexpr double series_margin = 4;
// Derived: a derivative's terms fall as 1 / n. A fold this far off makes them 3.2 times the first.
constexpr double derivative_clearance = 1.02;
// Fitted: a rule's coefficients are not believed to fall by more than this, from first to last.
constexpr double steepest_fall = 1e7;
// Fitted: the factors on a tail, for a step, for a spike on a rim and between rings, and for a
// feature that only the first nodes reach. The last two are typical values, for a ring among many.
constexpr double step_factor = 1.5, rim_spike_factor = 8, radius_spike_factor = 2.5,
                 end_factor = 25, typical_factor = 0.15, typical_end_factor = 4;
struct TailFactors {
  double continuous, singular, end;
};
constexpr TailFactors rim_factors{step_factor, rim_spike_factor, end_factor},
    radius_factors{step_factor, radius_spike_factor, end_factor},
    ring_factors{1, typical_factor, typical_end_factor}, rough_factors{typical_factor, 0, 0};

// ---- Cuts and first rules

// Fitted: a circle is cut at a stationary point within the first share of its radius, and at a
// ridge that is narrower than the second. The rings are cut at one narrower than the third.
constexpr double stationary_range = 0.35, ridge_range = 0.4, sharp_ridge = 0.06;
// Fitted: an end is graded if its feature is narrower than this share of the interval, and is split
// off if the piece is this many times as long as the feature.
constexpr double narrow_feature = 0.03, spike_reach = 1500;
// Fitted: an arc starts with 8 nodes under this many turns, times the tolerance's fourth root.
constexpr double short_arc = 0.6;
// Fitted: between rings, these compare a squared length with the tolerance. They merge two cuts,
// start with three rings, and grade the ends.
constexpr double merge_gap = 0.8, few_rings = 10, graded_tolerance = 3e-4;
// Fitted: a finer tolerance takes the stronger grading.
constexpr double fine_tolerance = 1e-5;

// ---- One lens

// Derived: between this and its reciprocal, the eighth power of a length is in range.
constexpr double single_range = 1e18;
// Measured: the closed form's rounding reaches a finer tolerance, where the rim takes over.
constexpr double finest_closed_form = 1e-10;
// Derived: a lens this near the centre, in radii, is as good as on it. The error is the square.
constexpr double least_offset = 1e-6;
// Derived: the series' next term is from 3/8 to 3/2 of (rho / u)^2 times the last, and later ones
// are under the third number of that. From this many radii, all sum to less than the second.
constexpr double series_radii = 3, next_term = 2, later_terms = 4.0 / 3;
// Derived: the series' derivatives serve if (rho / u)^2 is this share of the tolerance, and its
// centroid if (rho / u)^4 is.
constexpr double point_share = 0.8;

}  // namespace sg
