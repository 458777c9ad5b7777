// Every number that decides a disc's accuracy.
#pragma once

namespace sg {

constexpr double loosest_tolerance = 0.1;
constexpr double moment_share = 0.6;
constexpr double source_derivative_factor = 10;
constexpr double lens_derivative_factor = 20;
constexpr double derivative_floor = 0.2;
constexpr double uniform_darkening_factor = 100;
constexpr double finest_derivative = 2e-8;
constexpr double derivative_rounding = 1e-14;
constexpr double unlensed_radius = 1e9;
constexpr double least_radius = 1e-12;
constexpr double fine_threshold = 100;
constexpr double node_share = 0.01;
constexpr double coarsest_node = 1e-7;
constexpr double centre_share = 1e-3;
constexpr double tested_work = 8e6;

constexpr double clearance = 1.2;
constexpr double greatest_ratio = 0.3;
constexpr double gradient_weight = 6;
constexpr double distance_weight = 2;
constexpr double faintest_image = 1e-24;
constexpr double series_moment_safety = 1;
constexpr double series_source_safety = 4;
constexpr double series_lens_safety = 4;
constexpr double one_ring_share = 0.02;
constexpr double no_ring_share = 0.15;

constexpr double stationary_range = 0.35;
constexpr double sharp_ridge = 0.3, ridge_range = 0.2, cusp_gaps = 2;
constexpr double crossing_share = 0.1;
constexpr double derivative_crossing_share = 1e-5;
constexpr double coarsest_crossing = 1e-3;
constexpr double stationary_share = 0.3;
constexpr double touch_margin = 0.05;

constexpr double trapezoid_safety = 2.1;
constexpr double gauss_safety = 3.3;
constexpr double three_first = 1, three_second = 0.1, six_first = 1.3, six_second = 0.9;
constexpr double rim_jump_weight = 3;
constexpr double ring_jump_weight = 1;
constexpr double short_arc = 0.4;
constexpr double long_arc = 3.2;
constexpr double derivative_demand = 1;

constexpr double cancellation_share = 0.3;
constexpr double rough_discount = 25, loosest_discounted = 0.02, shortest_piece = 1e-9;
constexpr double order_switch = 1;
constexpr double derivative_discount = 1;
constexpr double ring_slack = 2.25;
constexpr double stale_slack = 2;
constexpr double shortest_slack_piece = 0.03;
constexpr double loosest_ring = 0.05;
constexpr double loosest_uniform_ring = 0.3;
constexpr double merge_gap = 0.3;
constexpr double derivative_merge_gap = 3;
constexpr double uniform_gap = 15;
constexpr double ring_discount = 6, plain_discount = 6, one_sided_load = 60, one_sided = 1,
                 skip_outer = 1, plain_arc = 0.3, limb_gap = 0.01, centre_gap = 0.2;
constexpr double three_load = 20;
constexpr double three_length = 0.3;
constexpr double six_load = 2e4;
constexpr double eight_load = 3e3;

}  // namespace sg
