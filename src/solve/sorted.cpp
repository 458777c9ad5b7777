#include "solve/sorted.hpp"

#include "arith/status.hpp"
#include "arith/wide_horner.hpp"
#include "solve/all_roots.hpp"
#include "solve/degree.hpp"

namespace sg::SG_ISA {
namespace {

struct RealRule {
  const Point* poly;
  int degree;
  double tolerance, precision;

  bool applies_to(const Point& z) const {
    return magnitude(z.im) <= tolerance * magnitude(z.re) && z.im != 0 && is_finite(z) &&
           is_root(z.re);
  }
  SG_OUTLINE bool is_root(double x) const {
    const double error = backward_error(poly, true_degree(poly, degree), widen({x, 0}));
    // Half the bound is left for the caller's rounding to its own precision.
    return error <= greater(0.99 * residual_bound(degree), 0.5 * residual_bound(degree, precision));
  }
};

bool has_real_coefficients(const Point* poly, int degree) {
  for (int k = 0; k <= degree; ++k)
    if (poly[k].im != 0) return false;
  return true;
}

// Leaves one entry for each real root and one, in the upper half plane, for each conjugate pair.
// A root is real if it is nearer to its own mirror image than any other root is.
int merge_conjugates(Point* roots, int count) {
  for (int i = 0; i < count; ++i) {
    const Point mirror = conj(roots[i]);
    // Roots beyond a double's range still pair up, by which of their parts are infinite.
    const auto gap = [&](const Point& z) {
      return modulus(
          {z.re == mirror.re ? 0 : z.re - mirror.re, z.im == mirror.im ? 0 : z.im - mirror.im});
    };
    int partner = i;
    double least = gap(roots[i]);
    for (int j = i + 1; j < count; ++j) {
      const double distance = gap(roots[j]);
      if (distance < least) {
        least = distance;
        partner = j;
      }
    }
    roots[i].im = partner == i ? 0 : magnitude(roots[i].im);
    if (partner != i) roots[partner] = roots[--count];
  }
  return count;
}

SG_INLINE bool precedes(const Point& a, const Point& b) {
  return a.re != b.re ? a.re < b.re : a.im < b.im;
}

// Counting each root's predecessors takes no branch that depends on the data. It fails on a tie.
template <int count>
bool sort_by_rank(Point* roots) {
  Point unsorted[count];
  copy(unsorted, roots, count);
  int rank_sum = 0;
  for (int i = 0; i < count; ++i) {
    int rank = 0;
    for (int j = 0; j < count; ++j) rank += unsorted[j].re < unsorted[i].re ? 1 : 0;
    roots[rank] = unsorted[i];
    rank_sum += rank;
  }
  if (rank_sum == count * (count - 1) / 2) return true;
  copy(roots, unsorted, count);
  return false;
}

void sort(Point* roots, int count) {
  if (is_tuned(count) && with_degree(count, [&](auto n) { return sort_by_rank<n.value>(roots); }))
    return;
  for (int i = 1; i < count; ++i)
    for (int j = i; j > 0 && precedes(roots[j], roots[j - 1]); --j)
      exchange(roots[j], roots[j - 1]);
}

void sort_real_polynomial(Point* roots, const RealRule& rule) {
  int count = merge_conjugates(roots, rule.degree);
  for (int i = 0, merged = count; i < merged; ++i) {
    if (!rule.applies_to(roots[i])) continue;
    roots[i].im = 0;
    roots[count++] = roots[i];
  }
  sort(roots, count);
  for (int place = rule.degree; count > 0;) {
    const Point z = roots[--count];
    roots[--place] = z;
    if (z.im != 0) roots[--place] = conj(z);
  }
}

}  // namespace

int solve_sorted(Point* roots, const Point* poly, int degree, double real_tolerance,
                 double precision) {
  const int status = solve_all_roots(roots, nullptr, poly, degree, 0);
  if (status < 0) return status;
  const RealRule rule{poly, degree, real_tolerance, precision};
  if (has_real_coefficients(poly, degree)) {
    sort_real_polynomial(roots, rule);
    return status;
  }
  for (int i = 0; i < degree; ++i)
    if (rule.applies_to(roots[i])) roots[i].im = 0;
  sort(roots, degree);
  return status;
}

}  // namespace sg::SG_ISA
