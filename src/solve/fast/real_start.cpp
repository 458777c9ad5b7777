#include "solve/fast/real_start.hpp"

#include "lanes/pack.hpp"
#include "solve/fast/real_estimate.hpp"

namespace sg::SG_ISA {
namespace {

template <int N>
SG_FLAT bool start(Point* roots, const Point* poly) {
  using Lanes = Pack<1>;
  Lanes real[N + 1], x[N], heights[N / 2];
  for (int k = 0; k <= N; ++k) real[k] = poly[k].re;
  estimate_real<N, Lanes>({x, heights}, real, N);
  for (int i = 0; i < N; ++i) {
    const Lanes height = i / 2 < N / 2 ? heights[i / 2] : Lanes(0.0);
    store_points(roots + i, 1, Complex<Lanes>{x[i], i % 2 == 0 ? height : -height});
  }
  return true;
}

}  // namespace

bool start_from_real_factors(Point* roots, const Point* poly, int degree) {
  if (!is_tame(poly, degree)) return false;
  switch (degree) {
    case 3:
      return start<3>(roots, poly);
    case 4:
      return start<4>(roots, poly);
    case 5:
      return start<5>(roots, poly);
    case 6:
      return start<6>(roots, poly);
    default:
      return false;
  }
}

}  // namespace sg::SG_ISA
