#include "support/series_families.hpp"

#include "bench/drawn.hpp"

namespace support {
namespace {

// size(k) scales coefficient k. Half of the draws are real.
template <class Size>
Poly shaped(Random& r, int degree, Size size) {
  Poly series;
  for (int k = 0; k <= degree; ++k) series.push_back(r.in_square() * size(k));
  return r.integer(0, 1) == 0 ? real_part(series) : series;
}

Poly flat(Random& r, int degree) {
  const double scale = r.log_between(1e-300, 1e300);
  return shaped(r, degree, [&](int /*k*/) { return scale; });
}

// It falls to the level of rounding, and stays there.
Poly resolved(Random& r, int degree) {
  const double rate = std::log(1e-16) / (degree * r.between(0.2, 1.5));
  return shaped(r, degree, [&](int k) { return std::max(std::exp(rate * k), 1e-17); });
}

Poly sparse(Random& r, int degree) {
  const bool has_parity = r.integer(0, 1) == 0;
  return shaped(r, degree, [&](int k) {
    return k == degree || (has_parity ? (degree - k) % 2 : r.integer(0, 5)) == 0 ? 1.0 : 0.0;
  });
}

Poly ragged(Random& r, int degree) {
  const double range = std::pow(10, r.between(1, 140));
  return shaped(r, degree, [&](int /*k*/) { return r.log_between(1 / range, range); });
}

Poly wave(Random& r, int degree) {
  const std::vector<double> series = yardstick::chebyshev_wave(degree, r);
  Poly poly(series.begin(), series.end());
  if (poly.back() == 0.0) poly.back() = 1e-17;
  return poly;
}

Poly on_the_ends(Random& r, int degree) {
  Roots roots;
  for (int i = 0; i < degree; ++i)
    roots.emplace_back(i < 4 && r.integer(0, 3) > 0 ? 2 * (i % 2) - 1
                                                    : std::cos(r.between(0, M_PI)));
  return series_from_roots(roots);
}

Poly tangent(Random& r, int degree) {
  Roots roots;
  for (int i = 0; i < degree; ++i)
    roots.push_back(i > 0 && r.integer(0, 2) == 0
                        ? roots.back() + r.integer(0, 1) * r.log_between(1e-12, 1e-3)
                        : r.between(-1.2, 1.2));
  return series_from_roots(roots);
}

// T_n - 1 has only double roots, but for the ends.
Poly exact_multiples(Random& r, int degree) {
  if (degree <= 12) return series_from_roots(exact_repeats(r, degree, r.integer(0, 1) == 0));
  Poly series(static_cast<size_t>(degree) + 1);
  series.front() = r.integer(0, 1) * 2 - 1;
  series.back() = 1;
  return series;
}

}  // namespace

const std::array<PolyFamily, 8> series_families{{{"flat", flat, 1},
                                                 {"resolved", resolved, 1},
                                                 {"sparse", sparse, 1},
                                                 {"ragged", ragged, 1},
                                                 {"wave", wave, 1},
                                                 {"on_the_ends", on_the_ends, 1},
                                                 {"tangent", tangent, 1},
                                                 {"exact_multiples", exact_multiples, 1}}};

// 2 x T_k = T_(k + 1) + T_|k - 1|
Poly series_from_roots(const Roots& roots) {
  Poly series{1};
  for (const Complex& root : roots) {
    Poly next(series.size() + 1);
    for (size_t k = 0; k < series.size(); ++k) {
      next[k + 1] += series[k];
      next[k > 0 ? k - 1 : 1] += series[k];
      next[k] -= 2.0 * root * series[k];
    }
    series = next;
  }
  return series;
}

// P_n(cos t) is the sum of g_k g_(n - k) cos((n - 2 k) t), with g_k = C(2 k, k) / 4^k.
Poly legendre_series(int degree) {
  const auto n = static_cast<size_t>(degree);
  std::vector<double> g{1};
  for (size_t k = 1; k <= n; ++k) g.push_back(g.back() * (1 - 0.5 / static_cast<double>(k)));
  Poly series(n + 1);
  for (size_t k = 0; k <= n; ++k)
    series[std::max(n, 2 * k) - std::min(n, 2 * k)] += g[k] * g[n - k];
  return series;
}

}  // namespace support
