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

const std::array<Solver, 15> solvers{{
    {"gen", 0, false, gen<true, false>, any_order},
    {"gen_unpolished", 0, false, gen<false, false>, any_order},
    {"gen_warm", 0, true, gen<true, true>, any_order},
    {"quintic", 5, false, quintic<false>, closest_last},
    {"quintic_polish", 5, true, quintic<true>, closest_last},
    {"quadratic", 2, false, quadratic, larger_first},
    {"cubic", 3, false, cubic, any_order},
    {"sorted", 0, false, sorted, judge_sorted},
    {"solve", 0, false, solve<0>, judge_conjugates},
    {"solve_sorted", 0, false, solve<CMPLX_ROOTS_SORTED>, judge_ascending},
    {"solve_warm_accurate", 0, true, solve<CMPLX_ROOTS_WARM | CMPLX_ROOTS_ACCURATE>, any_order},
    {"batch", 0, false, batch<0>, judge_conjugates},
    {"batch_sorted", 0, false, batch<CMPLX_ROOTS_SORTED>, judge_ascending},
    {"batch_warm", 0, true, batch<CMPLX_ROOTS_WARM>, any_order},
    {"batch_accurate", 0, false, batch<CMPLX_ROOTS_ACCURATE>, judge_conjugates},
}};

Roots cold_roots(const Poly& poly) {
  Roots roots(poly.size() - 1);
  solve<0>(roots, poly);
  return roots;
}

RealRun::RealRun(const std::vector<Poly>& rows, double from, double to, int threads)
    : polys(rows), low(from), high(to), counts(rows.size() + 1, guard) {
  std::vector<double> packed;
  for (const Poly& poly : polys)
    for (const Complex& a : poly) packed.push_back(a.real());
  roots.assign(packed.size() - polys.size() + 1, guard);
  status = cmplx_real_roots(roots.data(), counts.data(), packed.data(), degree_of(polys.at(0)),
                            polys.size(), low, high, threads);
}

std::vector<double> RealRun::row(size_t i) const {
  const auto first = roots.begin() + static_cast<std::ptrdiff_t>(i) * degree_of(polys[i]);
  return {first, first + degree_of(polys[i])};
}

std::vector<double> RealRun::operator[](size_t i) const {
  std::vector<double> found = row(i);
  found.resize(static_cast<size_t>(std::max(counts[i], 0)));
  return found;
}

std::string RealRun::fault(size_t i) const {
  if (roots.back() != guard || counts.back() != guard) return "an array was overrun";
  return judge_real(polys[i], row(i), counts[i], low, high);
}

DistinctRun::DistinctRun(const Poly& coefficients, double tolerance)
    : poly(coefficients), roots(poly.size() - 1), multiplicities(roots.size()) {
  int count = 0;
  status = cmplx_roots_distinct(roots.data(), multiplicities.data(), &count, poly.data(),
                                degree_of(poly), tolerance);
  is_padded_ = std::all_of(roots.begin() + count, roots.end(), is_nan) &&
               std::all_of(multiplicities.begin() + count, multiplicities.end(),
                           [](int m) { return m == 0; });
  roots.resize(static_cast<size_t>(count));
  multiplicities.resize(roots.size());
}

Roots DistinctRun::repeated() const {
  Roots all;
  for (size_t i = 0; i < roots.size(); ++i)
    all.insert(all.end(), static_cast<size_t>(multiplicities[i]), roots[i]);
  return all;
}

std::string DistinctRun::fault() const {
  if (status < 0) return cmplx_status_message(status);
  if (!is_padded_) return "an unused place is not NaN and 0";
  if (std::adjacent_find(roots.begin(), roots.end()) != roots.end()) return "a root is given twice";
  const Roots all = repeated();
  if (all.size() != poly.size() - 1) return "the multiplicities do not sum to the degree";
  return judge_ascending(poly, all) +
         (all.size() == roots.size() ? judge(poly, all, status) : judge_merged(poly, all));
}

std::string judge_solve(const Truth& truth, const Poly& poly, Roots starts, unsigned flags,
                        Long blur) {
  std::vector<double> radii(starts.size());
  const int status =
      cmplx_roots_solve(starts.data(), radii.data(), poly.data(), degree_of(poly), flags);
  if (status < 0) return cmplx_status_message(status);
  return judge_against(truth, poly, starts) + judge_radii(truth, starts, radii, blur) +
         ((flags & CMPLX_ROOTS_WARM) == 0 ? judge_conjugates(poly, starts) : "") +
         ((flags & CMPLX_ROOTS_SORTED) != 0 ? judge_ascending(poly, starts) : "") +
         ((flags & CMPLX_ROOTS_ACCURATE) != 0 ? judge_accuracy(truth, starts) : "");
}

}  // namespace support
