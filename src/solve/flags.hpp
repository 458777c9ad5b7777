// Flags of our own, beside those of the API.
#pragma once

namespace sg {

// For a cold call: up to degree 10, search for every root but the last two.
constexpr unsigned in_search_order = 0x100;
// The low-degree kernel has been tried. If it was cold, its estimates
// are in the roots.
constexpr unsigned first_try_failed = 0x200;

// With WARM: the caller looks for itself whether the roots have kept their places.
constexpr unsigned in_any_places = 0x400;

// For solve_in_form: the caller will sort the roots.
constexpr unsigned in_any_order = 0x800;

}  // namespace sg
