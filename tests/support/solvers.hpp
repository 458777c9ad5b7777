// Every way into the solvers of all roots, each run on one polynomial and judged.
#pragma once
#include <cmplx_roots_sg.h>

#include <array>

#include "support/judge.hpp"

namespace support {

struct Solver {
  const char* name;
  int degree;  // 0 for any.
  bool warm;   // Whether it reads `roots`.
  int (*solve)(Roots& roots, const Poly& poly);
  std::string (*judge_order)(const Poly& poly, const Roots& roots);

  bool takes(const Poly& poly) const { return degree == 0 || degree == degree_of(poly); }
};

extern const std::array<Solver, 13> solvers;

Roots cold_roots(const Poly& poly);

// Runs cmplx_roots_solve with radii, and judges all that it promises. See judge_radii for `blur`.
std::string judge_solve(const Truth& truth, const Poly& poly, Roots starts, unsigned flags,
                        Long blur = 0);

}  // namespace support
