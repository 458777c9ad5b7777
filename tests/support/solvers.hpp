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

extern const std::array<Solver, 15> solvers;

Roots cold_roots(const Poly& poly);

// One call of cmplx_real_roots, on the real parts of polynomials of one degree.
struct RealRun {
  static constexpr int guard = -777;

  std::vector<Poly> polys;
  double low, high;
  std::vector<double> roots;
  std::vector<int> counts;
  int status;

  explicit RealRun(const std::vector<Poly>& rows, double from = -infinity, double to = infinity,
                   int threads = 1);
  std::vector<double> row(size_t i) const;
  // The same without its unused places.
  std::vector<double> operator[](size_t i) const;
  std::string fault(size_t i) const;
};

// One call of cmplx_roots_distinct. Its arrays are cut to the count.
class DistinctRun {
 public:
  Poly poly;
  Roots roots;
  std::vector<int> multiplicities;
  int status;

  explicit DistinctRun(const Poly& coefficients, double tolerance = 0);
  Roots repeated() const;
  // For a tolerance of 0.
  std::string fault() const;

 private:
  bool is_padded_;
};

// Runs cmplx_roots_solve with radii, and judges all that it promises. See judge_radii for `blur`.
std::string judge_solve(const Truth& truth, const Poly& poly, Roots starts, unsigned flags,
                        Long blur = 0);

}  // namespace support
