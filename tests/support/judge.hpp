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

// The last two of five roots are the closest pair.
std::string judge_closest_pair(const Roots& roots);

std::string describe(const Poly& values);

}  // namespace support
