// The degrees that have kernels of their own, and those that share one.
#pragma once
#include "lanes/types.hpp"

namespace sg::SG_ISA {

// Up to the first, each degree is compiled by itself. Up to the second, working arrays have a fixed
// size, and a batch has a polynomial in each lane.
constexpr int max_tuned_degree = 10, max_lane_degree = 32;

SG_INLINE bool is_tuned(int degree) { return degree >= 2 && degree <= max_tuned_degree; }
SG_INLINE bool fits_lanes(int degree) { return degree >= 2 && degree <= max_lane_degree; }

template <int N>
struct Degree {
  static constexpr int value = N, capacity = N;
};

struct AnyDegree {
  static constexpr int capacity = max_lane_degree;
  int value;
};

// Returns call(Degree<degree>{}), for a degree from N to Most.
template <int Most = max_tuned_degree, int N = 2, class Call>
SG_INLINE auto with_degree(int degree, Call call) {
  if constexpr (N < Most) {
    if (degree != N) return with_degree<Most, N + 1>(degree, call);
  }
  return call(Degree<N>{});
}

// The same for a degree that fits the lanes.
template <class Call>
SG_INLINE auto with_any_degree(int degree, Call call) {
  return is_tuned(degree) ? with_degree(degree, call) : call(AnyDegree{degree});
}

}  // namespace sg::SG_ISA
