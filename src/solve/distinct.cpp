#include "solve/distinct.hpp"

#include "arith/compensated.hpp"
#include "arith/range.hpp"
#include "solve/ends.hpp"
#include "solve/form/form.hpp"
#include "solve/form/merger.hpp"

namespace sg::SG_ISA {
namespace {

bool is_normal(const Point& z) { return is_finite(z) && larger_part(z) >= smallest_normal; }

// From 0 to 1. Quarters cannot overflow.
double relative_gap(const Point& a, double a_size, const Point& b, double b_size) {
  return modulus(a * 0.25 - b * 0.25) / (a_size + b_size);
}

// Prim's order, in which every cluster of single linkage is a run. gaps[i] is the distance from
// root i to the nearest one before it, so a run is a cluster if the gaps at both its ends are the
// widest.
void order_by_linkage(Point* roots, double* gaps, double* sizes, int count) {
  for (int i = 0; i < count; ++i) sizes[i] = modulus(roots[i] * 0.25);
  fill(gaps, count + 1, infinity);
  for (int last = 0; last + 1 < count; ++last) {
    int nearest = last + 1;
    for (int i = last + 1; i < count; ++i) {
      gaps[i] = lesser(relative_gap(roots[i], sizes[i], roots[last], sizes[last]), gaps[i]);
      nearest = gaps[i] < gaps[nearest] ? i : nearest;
    }
    exchange(roots[last + 1], roots[nearest]);
    exchange(gaps[last + 1], gaps[nearest]);
    exchange(sizes[last + 1], sizes[nearest]);
  }
}

// Whether the run's roots are nearer to z than all others are.
bool are_nearest(const Point* run, int size, const Point* roots, int count, const Point& z) {
  double farthest = 0;
  for (int i = 0; i < size; ++i) farthest = greater(farthest, modulus(run[i] - z));
  for (int i = 0; i < count; ++i) size -= modulus(roots[i] - z) <= farthest ? 1 : 0;
  return size == 0;
}

// Gives the roots from `first` to `end` one value, if they can be one. Returns whether they need no
// more thought, as a real polynomial's clusters below the axis do not.
bool merge(Point* roots, int count, int first, int end, Merger& merger, bool real) {
  Point* run = roots + first;
  const int size = end - first;
  Point centre{};
  double lowest = infinity, highest = -infinity, radius = 0;
  for (int i = 0; i < size; ++i) {
    centre = scale_add(run[i] - run[0], 1.0 / size, centre);
    lowest = lesser(lowest, run[i].im);
    highest = greater(highest, run[i].im);
  }
  centre = centre + run[0];
  if (real && highest < 0) return true;
  if (real && lowest <= 0) centre.im = 0;
  for (int i = 0; i < size; ++i) radius = greater(radius, modulus(run[i] - centre));
  if (radius == 0) return true;
  if (!is_normal(centre) || !merger.merges(centre, radius, size) ||
      !are_nearest(run, size, roots, count, centre))
    return false;
  for (int i = 0; i < size; ++i)
    if (!merger.connects(centre, run[i])) return false;
  fill(run, size, centre);
  return true;
}

// As many roots are below the axis as above it.
void mirror_upper_roots(Point* roots, int count) {
  for (int upper = 0, lower = 0; upper < count; ++upper) {
    if (!(roots[upper].im > 0)) continue;
    while (lower < count && !(roots[lower].im < 0)) ++lower;
    if (lower < count) roots[lower++] = conj(roots[upper]);
  }
}

// The largest clusters are tried first.
bool merge_clusters(Point* roots, int count, Merger& merger, bool real) {
  const Scratch<double> gaps(count + 1), sizes(count);
  const Scratch<int> ends(count);
  if (gaps == nullptr || sizes == nullptr || ends == nullptr) return false;
  order_by_linkage(roots, gaps, sizes, count);
  for (int first = 0; first < count;) {
    int choices = 0;
    double widest = 0;
    for (int end = first + 1; end <= count && widest < gaps[first];
         widest = greater(widest, gaps[end++]))
      if (widest < gaps[end]) ends[choices++] = end;
    while (choices > 1 && !merge(roots, count, first, ends[choices - 1], merger, real)) --choices;
    first = choices > 0 ? ends[choices - 1] : first + 1;
  }
  if (real) mirror_upper_roots(roots, count);
  return true;
}

}  // namespace

int solve_distinct(Point* roots, int* multiplicities, int& count, const Point* poly, int degree,
                   double tolerance) {
  const int status = solve_in_form(roots, nullptr, poly, degree, CMPLX_ROOTS_ACCURATE);
  if (status < 0) return status;
  // No relative change moves a root to or from zero or infinity.
  int normal = 0;
  for (int i = 0; i < degree; ++i)
    if (is_normal(roots[i])) exchange(roots[i], roots[normal++]);
  const Ends ends(poly, degree);
  Merger merger(poly + ends.zeros, ends.proper, greater(tolerance, residual_bound(degree)));
  if (!merger.has_memory() || !merge_clusters(roots, normal, merger, is_real(poly, degree)) ||
      !sort_roots(roots, nullptr, degree, Order::by_imaginary_part))
    return CMPLX_ERROR_NO_MEMORY;
  count = 0;
  for (int i = 0; i < degree; ++i) {
    if (count == 0 || roots[i].re != roots[count - 1].re || roots[i].im != roots[count - 1].im) {
      roots[count] = roots[i];
      multiplicities[count++] = 0;
    }
    ++multiplicities[count - 1];
  }
  return status;
}

}  // namespace sg::SG_ISA
