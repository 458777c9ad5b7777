// The low degrees that have kernels of their own.
#pragma once
#include "lanes/types.hpp"

namespace sg::SG_ISA {

constexpr int max_tuned_degree = 10;

SG_INLINE bool is_tuned(int degree) { return degree >= 2 && degree <= max_tuned_degree; }

template <int N>
struct Degree {
  static constexpr int value = N;
};

// Returns call(Degree<degree>{}), for a tuned degree.
template <int N = 2, class Call>
SG_INLINE auto with_degree(int degree, Call call) {
  if constexpr (N < max_tuned_degree) {
    if (degree != N) return with_degree<N + 1>(degree, call);
  }
  return call(Degree<N>{});
}

}  // namespace sg::SG_ISA
