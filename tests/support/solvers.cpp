#include "support/solvers.hpp"

namespace support {
namespace {

template <bool Polish, bool Warm>
int gen(Roots& roots, const Poly& poly) {
  return cmplx_roots_gen(roots.data(), poly.data(), degree_of(poly), Polish, Warm);
}

template <bool Warm>
int quintic(Roots& roots, const Poly& poly) {
  bool changed = false;
  return cmplx_roots_5(roots.data(), &changed, poly.data(), Warm);
}

template <unsigned Flags>
int solve(Roots& roots, const Poly& poly) {
  return cmplx_roots_solve(roots.data(), nullptr, poly.data(), degree_of(poly), Flags);
}

template <unsigned Flags>
int batch(Roots& roots, const Poly& poly) {
  return cmplx_roots_batch(roots.data(), nullptr, poly.data(), degree_of(poly), 1, Flags, 1);
}

int sorted(Roots& roots, const Poly& poly) {
  return cmplx_roots_sorted(roots.data(), poly.data(), degree_of(poly), 2e-12, 0);
}
int quadratic(Roots& roots, const Poly& poly) {
  return solve_quadratic_eq(&roots.at(0), &roots.at(1), poly.data());
}
int cubic(Roots& roots, const Poly& poly) {
  return solve_cubic_eq(&roots.at(0), &roots.at(1), &roots.at(2), poly.data());
}

std::string any_order(const Poly& /*poly*/, const Roots& /*roots*/) { return ""; }
std::string closest_last(const Poly& /*poly*/, const Roots& roots) {
  return judge_closest_pair(roots);
}
std::string larger_first(const Poly& /*poly*/, const Roots& roots) {
  return std::abs(roots[0]) * (1 + 8 * u) < std::abs(roots[1]) ? "x0 is the smaller root" : "";
}

}  // namespace

const std::array<Solver, 13> solvers{{
    {"gen", 0, false, gen<true, false>, any_order},
    {"gen_unpolished", 0, false, gen<false, false>, any_order},
    {"gen_warm", 0, true, gen<true, true>, any_order},
    {"quintic", 5, false, quintic<false>, closest_last},
    {"quintic_polish", 5, true, quintic<true>, closest_last},
    {"quadratic", 2, false, quadratic, larger_first},
    {"cubic", 3, false, cubic, any_order},
    {"sorted", 0, false, sorted, judge_sorted},
    {"solve", 0, false, solve<0>, any_order},
    {"solve_warm_accurate", 0, true, solve<CMPLX_ROOTS_WARM | CMPLX_ROOTS_ACCURATE>, any_order},
    {"batch", 0, false, batch<0>, any_order},
    {"batch_warm", 0, true, batch<CMPLX_ROOTS_WARM>, any_order},
    {"batch_accurate", 0, false, batch<CMPLX_ROOTS_ACCURATE>, any_order},
}};

Roots cold_roots(const Poly& poly) {
  Roots roots(poly.size() - 1);
  solve<0>(roots, poly);
  return roots;
}

std::string judge_solve(const Truth& truth, const Poly& poly, Roots starts, unsigned flags,
                        Long blur) {
  std::vector<double> radii(starts.size());
  const int status =
      cmplx_roots_solve(starts.data(), radii.data(), poly.data(), degree_of(poly), flags);
  if (status < 0) return cmplx_status_message(status);
  return judge_against(truth, poly, starts) + judge_radii(truth, starts, radii, blur) +
         ((flags & CMPLX_ROOTS_ACCURATE) != 0 ? judge_accuracy(truth, starts) : "");
}

}  // namespace support
