// The entry points that order five points.
#include "api/arguments.hpp"
#include "arith/range.hpp"
#include "dispatch/float_guard.hpp"
#include "solve/form/separation.hpp"

using namespace sg;
using namespace sg::baseline;

namespace {

// An infinite point is allowed, since a solver may have given it. It is the most isolated.
template <class Work>
int with_points(const Point* points, const Work& work) {
  if (points == nullptr) return CMPLX_ERROR_NULL_POINTER;
  return guarded([&] {
    for (int i = 0; i < 5; ++i)
      if (is_nan(points[i])) return CMPLX_ERROR_NOT_FINITE;
    work();
    return CMPLX_OK;
  });
}

}  // namespace

int sort_5_points_by_separation_i(int sorted_points[5], const cmplx_t points[5]) {
  if (sorted_points == nullptr) return CMPLX_ERROR_NULL_POINTER;
  for (int i = 0; i < 5; ++i) sorted_points[i] = i;
  return with_points(points, [&] { order_by_separation(sorted_points, points); });
}

int sort_5_points_by_separation(cmplx_t points[5]) {
  return with_points(points, [&] {
    int order[5];
    Point spare[5];
    order_by_separation(order, points);
    permute(points, order, 5, spare);
  });
}

int find_2_closest_from_5(int* i1, int* i2, double* d2min, const cmplx_t points[5]) {
  set_if_given(i1, 3);
  set_if_given(i2, 4);
  set_if_given(d2min, not_a_number);
  if (any_null(i1, i2, d2min)) return CMPLX_ERROR_NULL_POINTER;
  return with_points(points, [&] {
    const ClosestPair pair = find_closest_pair(points);
    *i1 = pair.first;
    *i2 = pair.second;
    const Point apart = points[*i1] - points[*i2];
    *d2min = is_finite(apart) ? norm(apart) : infinity;
  });
}
