#include "support/big_judge.hpp"

#include <functional>

#include "support/judge.hpp"

namespace support {
namespace {

using BigRoots = std::vector<BigComplex>;

// All sizes are logarithms to the base 2.
struct Problem {
  // Taylor's coefficients at a point, from p itself up to this order.
  std::function<BigRoots(const BigComplex& z, size_t order)> taylor;
  // The bound on |p| at a root, given |p'| there.
  std::function<double(const BigComplex& z, double slope)> bound;
  double lead;  // The coefficient of the highest power.
};

// A root may be as far from a true one as the bound lets any term of Taylor's series move it. A
// higher term matters only if that many roots lie so near.
double tolerance_of(const Problem& problem, const BigComplex& z, double bound,
                    std::vector<double> gaps) {
  std::sort(gaps.begin(), gaps.end());
  for (size_t order = 1;; order = std::min(2 * order, gaps.size())) {
    const BigRoots terms = problem.taylor(z, order);
    double least = infinity;
    for (size_t m = 1; m <= order; ++m)
      least = std::min(least, (bound - log2_size(terms[m])) / static_cast<double>(m));
    if (order == gaps.size() || least + 3 < gaps[order]) return least;
  }
}

// Weierstrass's correction at each root is about its distance from a true root of its own. So one
// that is doubled has a correction as long as the way to the missing root. Repeated roots are first
// parted by their tolerances, which can make a correction longer than those by this many bits.
constexpr double parting_margin = 12;

std::string judge_set(const Problem& problem, const BigRoots& roots) {
  const auto gaps_from = [](const BigComplex& z, const BigRoots& all) {
    std::vector<double> gaps;
    for (const BigComplex& other : all) gaps.push_back(log2_size(z - other));
    return gaps;
  };
  BigRoots parted;
  std::vector<double> tolerances;
  for (const BigComplex& z : roots) {
    const BigRoots at = problem.taylor(z, 1);
    const double bound = problem.bound(z, log2_size(at[1]));
    if (!(log2_size(at[0]) <= bound))
      return "a residual of " + std::to_string(std::exp2(log2_size(at[0]) - bound)) +
             " times the bound";
    tolerances.push_back(tolerance_of(problem, z, bound, gaps_from(z, roots)));
    const double whole = std::floor(tolerances.back());
    const Complex offset = std::polar(std::exp2(tolerances.back() - whole),
                                      2.399963 * static_cast<double>(parted.size()));
    parted.push_back(z + BigComplex(Big(offset.real(), static_cast<int>(whole)),
                                    Big(offset.imag(), static_cast<int>(whole))));
  }
  for (size_t i = 0; i < roots.size(); ++i) {
    double correction = log2_size(problem.taylor(parted[i], 0)[0]) - problem.lead;
    const std::vector<double> gaps = gaps_from(parted[i], parted);
    double neighbours = 0;
    for (size_t j = 0; j < roots.size(); ++j) {
      correction -= j == i ? 0 : gaps[j];
      neighbours += j != i && gaps[j] < tolerances[i] + 6 ? 1 : 0;
    }
    if (!(correction < tolerances[i] + parting_margin + 2 * neighbours))
      return "root " + std::to_string(i) + " has no true root of its own";
  }
  return "";
}

double log2_terms(const std::vector<double>& sizes, double radius) {
  double sum = sizes.back();
  for (size_t k = sizes.size() - 1; k-- > 0;) sum = log2_sum(sum + radius, sizes[k]);
  return sum;
}

}  // namespace

std::string judge_series(const Poly& series, const Roots& roots, int status) {
  if (status != CMPLX_OK || !std::all_of(roots.begin(), roots.end(), is_finite))
    return "status " + std::to_string(status);
  const BigRoots big = extend<Big>(series);
  std::vector<double> sizes;
  for (const BigComplex& c : big) sizes.push_back(log2_size(c));
  // Clenshaw's recurrence, on Taylor's coefficients.
  const auto taylor = [&](const BigComplex& x, size_t order) {
    BigRoots next(order + 1), after(order + 1);
    for (size_t k = big.size(); k-- > 0;) {
      for (size_t m = 0; m <= order; ++m) {
        const BigComplex term = m > 0 ? next[m] * x + next[m - 1] : next[m] * x;
        after[m] = (k > 0 ? term + term : term) - after[m];
      }
      after[0] = after[0] + big[k];
      std::swap(next, after);
    }
    return next;
  };
  const auto bound = [&](const BigComplex& x, double slope) {
    const double size = log2_size(x), left = std::exp2(log2_size(x + 1.0)),
                 right = std::exp2(log2_size(x - 1.0));
    const double radius =
        size > 100 ? size + 1 : std::acosh(std::max(1.0, (left + right) / 2)) / std::log(2);
    return log2_sum(std::log2(8 * u * degree_of(series)) + log2_terms(sizes, radius),
                    std::log2(4 * u) + std::max(size, 0.0) + slope);
  };
  const std::string fault =
      judge_set({taylor, bound, sizes.back() + degree_of(series) - 1}, extend<Big>(roots));
  return fault.empty() ? judge_conjugates(series, roots) : fault;
}

#if CMPLX_HAS_QUAD
std::string judge_quad(const cmplx_roots_sg::QuadVector& poly,
                       const cmplx_roots_sg::QuadVector& roots, int status, bool is_warm) {
  using cmplx_roots_sg::QuadComplex;
  if (status != CMPLX_OK) return "status " + std::to_string(status);
  const auto to_big = [](const QuadComplex& z) {
    const cmplx_quad_real_t re = z.real(), im = z.imag();
    return BigComplex(Big::from_binary128(&re), Big::from_binary128(&im));
  };
  const auto is_nonzero = [](const QuadComplex& z) { return z != QuadComplex(); };
  BigRoots big, others;
  std::vector<double> sizes;
  for (auto a = std::find_if(poly.begin(), poly.end(), is_nonzero); a != poly.end(); ++a) {
    big.push_back(to_big(*a));
    sizes.push_back(log2_size(big.back()));
  }
  const bool is_real =
      std::all_of(poly.begin(), poly.end(), [](const QuadComplex& a) { return a.imag() == 0; });
  for (const QuadComplex& z : roots) {
    // NOLINTNEXTLINE(misc-redundant-expression): only a finite number less itself is zero.
    if (z - z != QuadComplex()) return "a root that is not finite";
    if (is_nonzero(z)) others.push_back(to_big(z));
    if (is_real && !is_warm &&
        std::count(roots.begin(), roots.end(), z) !=
            std::count(roots.begin(), roots.end(), conj(z)))
      return "a root without its conjugate";
  }
  if (others.size() + 1 != big.size()) return "the wrong number of zero roots";
  const auto taylor = [&](const BigComplex& z, size_t order) {
    BigRoots terms(order + 1);
    for (size_t k = big.size(); k-- > 0;)
      for (size_t m = order + 1; m-- > 0;)
        terms[m] = terms[m] * z + (m > 0 ? terms[m - 1] : big[k]);
    return terms;
  };
  const auto bound = [&](const BigComplex& z, double /*slope*/) {
    return std::log2(8 * static_cast<double>(roots.size())) - 113 + log2_terms(sizes, log2_size(z));
  };
  return judge_set({taylor, bound, sizes.back()}, others);
}
#endif

}  // namespace support
