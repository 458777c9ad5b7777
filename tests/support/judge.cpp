#include "support/judge.hpp"

#include <cmplx_roots_sg.h>

#include <algorithm>
#include <cfloat>
#include <functional>
#include <sstream>

namespace support {
namespace {

bool is_normal(const Complex& z) { return is_finite(z) && abs(LongComplex(z)) >= DBL_MIN; }

Long distance(const Complex& z, const TrueRoot& root) { return abs(QuadComplex(z) - root.z); }

bool can_pair(const Complex& z, const TrueRoot& root) {
  if (std::isnan(z.real()) || std::isnan(z.imag())) return false;
  if (is_finite(z))
    return distance(z, root) <= root.tolerance + (root.tolerance > 0 ? DBL_TRUE_MIN : 0);
  const auto part_fits = [&](double part, Quad quad) {
    const auto exact = static_cast<Long>(quad);
    return std::isinf(part) ? std::copysign(1.0, part) * exact + root.tolerance > DBL_MAX
                            : abs(part - exact) <= root.tolerance;
  };
  return part_fits(z.real(), root.z.re) && part_fits(z.imag(), root.z.im);
}

// Bipartite matching by augmenting paths: a greedy one misjudges clusters.
// Returns whether each of the `wanting` can have one of the `offered` to itself.
bool can_match(size_t wanting, size_t offered, const std::function<bool(size_t, size_t)>& fits) {
  std::vector<size_t> owner(offered, wanting);
  std::vector<bool> seen;
  const std::function<bool(size_t)> place = [&](size_t w) {
    for (size_t o = 0; o < offered; ++o) {
      if (seen[o] || !fits(w, o)) continue;
      seen[o] = true;
      if (owner[o] != wanting && !place(owner[o])) continue;
      owner[o] = w;
      return true;
    }
    return false;
  };
  for (size_t w = 0; w < wanting; ++w) {
    seen.assign(offered, false);
    if (!place(w)) return false;
  }
  return true;
}

bool has_matching(const Truth& truth, const Roots& roots) {
  return can_match(truth.size(), roots.size(),
                   [&](size_t t, size_t r) { return can_pair(roots[r], truth[t]); });
}

std::string judge_residuals(const std::vector<Residual>& found, const Poly& poly,
                            const Roots& roots, double roundoff) {
  for (size_t i = 0; i < roots.size(); ++i) {
    const Long in_units = found[i].backward_error / (degree_of(poly) * roundoff);
    if (is_normal(roots[i]) && !(in_units <= 8))
      return "a backward error of " + std::to_string(static_cast<double>(in_units)) + " n u";
  }
  return "";
}

bool are_isolated(const std::vector<Residual>& found, const Roots& roots) {
  for (size_t i = 0; i < roots.size(); ++i) {
    if (!is_normal(roots[i]) || !(found[i].disc < 0.5L * abs(LongComplex(roots[i])))) return false;
    for (size_t j = 0; j < i; ++j) {
      const Long reach = 2 * (found[i].disc + found[j].disc);
      if (!(reach * reach < norm(LongComplex(roots[i]) - LongComplex(roots[j])))) return false;
    }
  }
  return true;
}

Long gap_to_neighbour(const Truth& truth, size_t i) {
  Long gap = INFINITY;
  for (size_t j = 0; j < truth.size(); ++j)
    if (j != i) gap = std::min(gap, abs(truth[i].z - truth[j].z));
  return gap;
}

size_t nearest(const Roots& roots, const TrueRoot& root) {
  const auto closer = [&](const Complex& a, const Complex& b) {
    return is_finite(a) && !(distance(b, root) <= distance(a, root));
  };
  return static_cast<size_t>(std::min_element(roots.begin(), roots.end(), closer) - roots.begin());
}

}  // namespace

std::string judge_against(const Truth& truth, const Poly& poly, const Roots& roots,
                          double roundoff) {
  if (!has_matching(truth, roots)) return "the roots are not the whole set";
  return judge_residuals(residuals(poly, roots), poly, roots, roundoff);
}

std::string judge(const Poly& poly, const Roots& roots, int status) {
  if (status < 0) return cmplx_status_message(status);
  const std::vector<Residual> found = residuals(poly, roots);
  if (status == CMPLX_OK && poly.back() != 0.0 && are_isolated(found, roots))
    return judge_residuals(found, poly, roots, u);

  const Truth truth = true_roots(poly);
  const size_t missing = roots.size() - truth.size();
  size_t overflows = 0, underflows = 0;
  for (const TrueRoot& root : truth) {
    overflows += is_finite(root.z.rounded()) ? 0 : 1;
    underflows += abs(root.z) > 0 && abs(root.z) < DBL_MIN ? 1 : 0;
  }
  const int expected = overflows + underflows > 0 ? CMPLX_ROOT_OUT_OF_RANGE
                       : missing > 0              ? CMPLX_DEGREE_REDUCED
                                                  : CMPLX_OK;
  if (status != expected)
    return "status " + std::to_string(status) + ", not " + std::to_string(expected);
  const auto infinities = std::count_if(roots.begin(), roots.end(), [](const Complex& z) {
    return std::isinf(z.real()) || std::isinf(z.imag());
  });
  if (static_cast<size_t>(infinities) != missing + overflows) return "a wrong number of infinities";
  return judge_against(truth, poly, roots);
}

std::string judge_radii(const Truth& truth, const Roots& roots, const std::vector<double>& radii,
                        Long blur) {
  const auto holds = [&](size_t r, const TrueRoot& root) {
    return std::isinf(radii[r]) ? !is_finite(roots[r])
                                : distance(roots[r], root) <= radii[r] + blur * abs(root.z);
  };
  bool separated = true;
  for (size_t t = 0; t < truth.size(); ++t) {
    bool covered = false;
    for (size_t r = 0; r < roots.size(); ++r) covered = covered || holds(r, truth[t]);
    if (!covered) return "a true root lies in no disc";
    separated = separated && 8 * static_cast<Long>(roots.size()) * truth[t].tolerance <
                                 gap_to_neighbour(truth, t);
  }
  for (size_t r = 0; r < roots.size(); ++r)
    if (std::none_of(truth.begin(), truth.end(),
                     [&](const TrueRoot& root) { return holds(r, root); }))
      return "a disc holds no root";
  for (const TrueRoot& root : truth)
    if (separated && is_normal(root.z.rounded()) &&
        !(radii[nearest(roots, root)] <= 4 * static_cast<Long>(roots.size()) * root.tolerance))
      return "a disc is too large";
  return "";
}

std::string judge_accuracy(const Truth& truth, const Roots& roots) {
  for (size_t t = 0; t < truth.size(); ++t) {
    if (!is_normal(truth[t].z.rounded()) ||
        !(truth[t].tolerance < 1e-4L * gap_to_neighbour(truth, t)))
      continue;
    const Long error = distance(roots[nearest(roots, truth[t])], truth[t]) / (u * abs(truth[t].z));
    if (!(error <= 4))
      return "an error of " + std::to_string(static_cast<double>(error)) + " u |z|";
  }
  return "";
}

std::string judge_sorted(const Poly& poly, const Roots& roots) {
  if (!std::is_sorted(roots.begin(), roots.end(),
                      [](const Complex& a, const Complex& b) { return a.real() < b.real(); }))
    return "the real parts do not ascend";
  if (!is_real(poly)) return "";
  for (size_t i = 0; i < roots.size(); i += roots[i].imag() == 0 ? 1 : 2)
    if (roots[i].imag() != 0 &&
        !(roots[i].imag() < 0 && i + 1 < roots.size() && roots[i + 1] == std::conj(roots[i])))
      return "a root is neither real nor beside its conjugate";
  return "";
}

std::string judge_conjugates(const Poly& poly, const Roots& roots) {
  if (!is_real(poly)) return "";
  for (const Complex& z : roots) {
    if ((z.real() == 0 && std::signbit(z.real())) || (z.imag() == 0 && std::signbit(z.imag())))
      return "a negative zero";
    if (std::count(roots.begin(), roots.end(), z) !=
        std::count(roots.begin(), roots.end(), std::conj(z)))
      return "a root has no exact conjugate";
  }
  return "";
}

std::string judge_ascending(const Poly& poly, const Roots& roots) {
  return std::is_sorted(roots.begin(), roots.end(), precedes) ? judge_conjugates(poly, roots)
                                                              : "the roots do not ascend";
}

std::string judge_merged(const Poly& poly, const Roots& roots) {
  const auto multiplicity = [&](const Complex& z) {
    return std::count(roots.begin(), roots.end(), z);
  };
  for (const Complex& z : roots)
    for (int order = 0; is_normal(z) && order < multiplicity(z); ++order)
      if (!(derivative_error(poly, z, order) <= 8.01L * degree_of(poly) * u))
        return "roots are one that the rounding could not make so";
  const Truth truth = true_roots(poly);
  const auto fits = [&](size_t t, size_t r) {
    if (can_pair(roots[r], truth[t])) return true;
    if (multiplicity(roots[r]) == 1 || !is_normal(roots[r])) return false;
    Roots way;
    for (int k = 1; k < 8; ++k)
      way.push_back(roots[r] + (truth[t].z.rounded() - roots[r]) * (k / 8.0));
    return judge_residuals(residuals(poly, way), poly, way, 2 * u).empty();
  };
  return can_match(truth.size(), roots.size(), fits) ? "" : "the roots are not the whole set";
}

std::string judge_repeats(const Roots& exact, const Roots& roots) {
  for (const Complex& z : exact) {
    const auto multiplicity = std::count(exact.begin(), exact.end(), z);
    if (multiplicity == 1) continue;
    const auto found = std::find_if(roots.begin(), roots.end(), [&](const Complex& root) {
      return abs(root - z) <= 4 * u * abs(z);
    });
    if (found == roots.end() || std::count(roots.begin(), roots.end(), *found) != multiplicity)
      return "a multiple root is not one value";
    if (z.imag() == 0 && found->imag() != 0) return "a real multiple root is not real";
  }
  return "";
}

std::string judge_real(const Poly& poly, const std::vector<double>& roots, int count, double low,
                       double high) {
  if (count < 0) return cmplx_status_message(count);
  const auto end = roots.begin() + count;
  if (!std::all_of(end, roots.end(), [](double x) { return std::isnan(x); }))
    return "an unused place is not NaN";
  if (!std::all_of(roots.begin(), end, [&](double x) { return x >= low && x <= high; }))
    return "a root is outside the interval";
  if (!std::is_sorted(roots.begin(), end)) return "the roots do not ascend";
  const Roots found(roots.begin(), end);
  const Truth truth = true_roots(poly);
  Truth sure;
  for (size_t t = 0; t < truth.size(); ++t) {
    const auto x = static_cast<Long>(truth[t].z.re);
    const Long room = truth[t].tolerance + (truth[t].tolerance > 0 ? DBL_TRUE_MIN : 0),
               gap = gap_to_neighbour(truth, t);
    const bool is_simple_and_real =
        abs(static_cast<Long>(truth[t].z.im)) < gap / 4 && 2 * room < gap;
    if ((is_simple_and_real || room == 0) && x - room >= low && x + room <= high)
      sure.push_back(truth[t]);
  }
  if (!has_matching(sure, found)) return "a real root is missed";
  if (!can_match(found.size(), truth.size(),
                 [&](size_t r, size_t t) { return can_pair(found[r], truth[t]); }))
    return "a root is false or doubled";
  const bool in_range = std::all_of(truth.begin(), truth.end(),
                                    [](const TrueRoot& root) { return abs(root.z) < DBL_MAX; });
  if (std::isinf(low) && std::isinf(high) && low < high && in_range &&
      (truth.size() - found.size()) % 2 != 0)
    return "the count has the wrong parity";
  return judge_residuals(residuals(poly, found), poly, found, u);
}

std::string judge_places(const Roots& starts, const Roots& roots) {
  // Zeros alone are how the paper's callers say that they have no starts.
  if (std::all_of(starts.begin(), starts.end(),
                  [](const Complex& z) { return !is_finite(z) || z == 0.0; }))
    return "";
  for (size_t j = 0; j < roots.size(); ++j) {
    if (!is_finite(roots[j])) continue;
    const auto from_root = [&](const Complex& z) {
      return abs(LongComplex(z) - LongComplex(roots[j]));
    };
    Long least = INFINITY, gap = INFINITY;
    for (size_t i = 0; i < roots.size(); ++i) {
      if (is_finite(starts[i])) least = std::min(least, from_root(starts[i]));
      if (i != j && is_finite(roots[i])) gap = std::min(gap, from_root(roots[i]));
    }
    // Starts whose squared distances underflow are as good as each other.
    const Long as_good = roots[j] == 0.0 ? 1e-30L * gap : 0;
    if (12 * least < gap && !(from_root(starts[j]) <= least * (1 + 1e-5L) + as_good))
      return "root " + std::to_string(j) + " is not in the place of its good start";
  }
  return "";
}

std::string judge_closest_pair(const Roots& roots) {
  const auto gap = [&](size_t i, size_t j) {
    return is_finite(roots[i]) && is_finite(roots[j])
               ? abs(LongComplex(roots[i]) - LongComplex(roots[j]))
               : INFINITY;
  };
  for (size_t i = 0; i < 5; ++i)
    for (size_t j = 0; j < i; ++j)
      if (gap(i, j) * (1 + 8 * u) + DBL_TRUE_MIN < std::min<Long>(gap(3, 4), DBL_MAX))
        return "the last two are not the closest pair";
  return "";
}

std::string describe(const Poly& values) {
  std::ostringstream text;
  text.precision(17);
  for (const Complex& z : values) text << " {" << z.real() << ", " << z.imag() << "},";
  return text.str();
}

}  // namespace support
