// Polynomials to time, and the check of their roots.
#pragma once
#include <cmplx_roots_sg.h>

#include <cstring>

#include "bench/workloads.hpp"
#include "support/judge.hpp"

namespace bench {

using support::Complex;
using support::Roots;

struct Workload {
  const char* name;
  int degree;
  yardstick::Polys polys;

  size_t length() const { return static_cast<size_t>(degree); }
  size_t count() const { return polys.size() / (length() + 1); }
  const Complex* poly(size_t i) const { return polys.data() + i * (length() + 1); }

  // Calls solve(roots, poly, warm) on each polynomial. On a path, which must be of quintics,
  // from the previous roots.
  template <class Solve>
  void each(Roots& roots, bool path, Solve solve) const {
    const size_t n = length();
    for (size_t i = 0, end = count(); i < end; ++i) {
      const bool warm = path && i > 0;
      // A constant length keeps the C library's memmove out of the timing.
      if (warm) std::memcpy(&roots[i * n], &roots[(i - 1) * n], 5 * sizeof(Complex));
      solve(&roots[i * n], poly(i), warm);
    }
  }

  size_t count_wrong(const Roots& roots) const {
    size_t wrong = 0;
    for (size_t i = 0; i < count(); ++i) {
      const Complex* first = &roots[i * length()];
      wrong +=
          support::judge({poly(i), poly(i) + degree + 1}, {first, first + degree}, CMPLX_OK).empty()
              ? 0
              : 1;
    }
    return wrong;
  }
};

}  // namespace bench
