// The contract, as checks. Each returns an empty string, or says what is wrong.
#pragma once
#include <string>

#include "support/reference.hpp"

namespace support {

using Truth = std::vector<TrueRoot>;

// The residual bound, and a one-to-one pairing with the true roots within their tolerances.
std::string judge_against(const Truth& truth, const Poly& poly, const Roots& roots,
                          double roundoff = u);

// The same and the status, where the true roots are not known. Disjoint discs settle most cases.
std::string judge(const Poly& poly, const Roots& roots, int status);

// Each disc holds a true root, every true root lies in a disc, and well separated discs are small.
// `blur` is the relative error of the true roots.
std::string judge_radii(const Truth& truth, const Roots& roots, const std::vector<double>& radii,
                        Long blur = 0);

// The promise of ACCURATE.
std::string judge_accuracy(const Truth& truth, const Roots& roots);

// The order of ZROOTS, and its exactly real roots and exact conjugates.
std::string judge_sorted(const Poly& poly, const Roots& roots);

// With real coefficients each root is exactly real or has its exact conjugate, and no part is -0.
std::string judge_conjugates(const Poly& poly, const Roots& roots);

// That, and the order of CMPLX_ROOTS_SORTED.
std::string judge_ascending(const Poly& poly, const Roots& roots);

// Roots in which some that the rounding could make one are one. Those that are one m times are
// roots of the first m - 1 derivatives too, and the way to each true one is all within the
// rounding.
std::string judge_merged(const Poly& poly, const Roots& roots);

// Each multiple root is one value, within 4 u |z| of the exact one, and real if that is.
std::string judge_repeats(const Roots& exact, const Roots& roots);

// One row of cmplx_real_roots. Each root is a true one of its own, and no true root that is surely
// real and surely inside is missed.
std::string judge_real(const Poly& poly, const std::vector<double>& roots, int count, double low,
                       double high);

// A start is good if it is within a twelfth of the way from a root to the next, and no other start
// is as near to that root. The root must be in its place.
std::string judge_places(const Roots& starts, const Roots& roots);

// The last two of five roots are the closest pair.
std::string judge_closest_pair(const Roots& roots);

std::string describe(const Poly& values);

}  // namespace support
