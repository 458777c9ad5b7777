#include "support/kinds.hpp"

#include "bench/wild.hpp"

namespace support {
namespace {

template <class Root>
Poly with_each_root(int n, Root root) {
  Roots roots;
  for (int k = 0; k < n; ++k) roots.push_back(root(k));
  return from_roots(roots);
}

// The orthogonal polynomial with p[k+1] = slope(k) x p[k] - back(k) p[k-1], less a level.
template <class Slope, class Back>
Poly orthogonal(int n, double level, Slope slope, Back back) {
  Poly before{0}, poly{1};
  for (int k = 0; k < n; ++k) {
    const Poly next = yardstick::plus(yardstick::product(poly, {0, slope(k)}), before, -back(k));
    before = poly;
    poly = next;
  }
  poly[0] -= level;
  return poly;
}

Poly chebyshev(Random& r, int n) {
  return orthogonal(
      n, r.between(-1, 1), [](int k) { return k == 0 ? 1.0 : 2.0; }, [](int) { return 1.0; });
}

Poly legendre(Random& r, int n) {
  return orthogonal(
      n, r.between(-0.1, 0.1), [](int k) { return (2.0 * k + 1) / (k + 1); },
      [](int k) { return k / (k + 1.0); });
}

Complex butterworth_pole(int k, int n) { return std::polar(1.0, M_PI * (2 * k + n + 1) / (2 * n)); }

// In radians a second.
Poly analogue_butterworth(Random& r, int n) {
  const double cutoff = r.log_between(10, std::pow(10.0, std::min(9.0, 280.0 / n)));
  return real_part(with_each_root(n, [&](int k) { return cutoff * butterworth_pole(k, n); }));
}

// By the bilinear transform, which crowds the poles near 1.
Poly digital_butterworth(Random& r, int n) {
  const double warp = r.log_between(0.02, 1);
  return real_part(with_each_root(n, [&](int k) {
    return (1.0 + warp * butterworth_pole(k, n)) / (1.0 - warp * butterworth_pole(k, n));
  }));
}

// A low-pass filter with Hamming's window.
Poly fir(Random& r, int n) {
  const double cutoff = r.between(0.1, 0.9) * M_PI;
  Poly taps;
  for (int k = 0; k <= n; ++k) {
    const double t = k - 0.5 * n, window = 0.54 + 0.46 * std::cos(2 * M_PI * t / n);
    taps.emplace_back(window * (t == 0 ? cutoff : std::sin(cutoff * t) / t));
  }
  return taps;
}

// A ray from afar, aimed near a torus of major radius 1 about the third axis.
Poly ray_torus(Random& r, int /*degree*/) {
  const double tube = r.between(0.05, 0.5), distance = r.log_between(3, 300),
               rise = r.between(-1, 1), height = r.between(-tube, tube) - distance * rise;
  const Complex heading = r.of_size(1, 1) * std::sqrt(1 - rise * rise),
                eye = r.in_square(1.2) - distance * heading;
  const Poly radial{std::norm(eye), 2 * (eye * std::conj(heading)).real(), std::norm(heading)};
  const Poly sum = yardstick::plus(
      radial, {height * height + 1 - tube * tube, 2 * height * rise, rise * rise}, 1);
  return yardstick::plus(yardstick::product(sum, sum), radial, -4);
}

// The cubic of Peng and Robinson's equation of state.
Poly gas(Random& r, int /*degree*/) {
  const double b = r.log_between(1e-6, 0.2), a = b * r.between(2, 20);
  return {b * b * b + b * b - a * b, a - 3 * b * b - 2 * b, b - 1, 1};
}

// The rate of return of a loan.
Poly cash_flow(Random& r, int n) {
  Poly poly(static_cast<size_t>(n) + 1, r.between(100, 2000));
  poly[0] *= -n * r.between(0.5, 0.99);
  return poly;
}

// Gauss's equation for the distance of a minor planet.
Poly orbit(Random& r, int /*degree*/) {
  const double a = r.between(1, 4), b = r.between(-4, 4), e = r.between(-1, 1);
  return {-b * b, 0, 0, -2 * b * (a + e), 0, 0, -(a * a + 2 * a * e + 1), 0, 1};
}

// A dispersion relation, which has only even powers.
Poly even(Random& r, int n) {
  Poly poly(static_cast<size_t>(n) + 1);
  for (int k = n; k >= 0; k -= 2) poly[static_cast<size_t>(k)] = r.in_square();
  return poly;
}

Poly wilkinson(Random& r, int n) {
  const double step = r.between(0.5, 2);
  return with_each_root(n, [&](int k) { return step * (k + 1); });
}

Poly binomial(Random& r, int n) {
  Poly poly(static_cast<size_t>(n) + 1);
  poly.front() = r.of_size(1e-20, 1e20);
  poly.back() = 1;
  return poly;
}

// Its first `multiplicity` roots are one.
template <int multiplicity, class Root>
Poly repeating(int n, Root root) {
  const Complex repeated = root();
  return with_each_root(n, [&](int k) { return k < multiplicity ? repeated : root(); });
}

Poly triple_root(Random& r, int n) {
  return repeating<3>(n, [&] { return r.in_square(); });
}

template <int multiplicity>
Poly exact_repeat(Random& r, int n) {
  return repeating<multiplicity>(n, [&] { return r.integer(1, 9) * (r.integer(0, 1) * 2.0 - 1); });
}

Poly two_zero_roots(Random& r, int n) {
  return with_each_root(n, [&](int k) { return k < 2 ? Complex() : r.in_square(); });
}

}  // namespace

const std::array<Kind, 16> own_kinds{{
    {"Chebyshev", 12, chebyshev},
    {"Legendre", 20, legendre},
    {"analogue Butterworth", 8, analogue_butterworth},
    {"digital Butterworth", 8, digital_butterworth},
    {"FIR", 30, fir},
    {"ray and torus", 4, ray_torus},
    {"equation of state", 3, gas},
    {"cash flow", 60, cash_flow},
    {"Gauss's orbit", 8, orbit},
    {"even", 6, even},
    {"Wilkinson", 15, wilkinson},
    {"binomial", 7, binomial},
    {"triple root", 5, triple_root},
    {"exact double root", 3, exact_repeat<2>},
    {"exact triple root", 5, exact_repeat<3>},
    {"two zero roots", 5, two_zero_roots},
}};

Poly wild_kind(Random& random, int degree) {
  const std::vector<const char*> names{"zero root",  "spread",   "large units", "small units",
                                       "close pair", "all real", "off centre",  "double root",
                                       "square",     "filter",   "planets"};
  const std::string name = names[random.index(names.size())];
  // Some kinds exist only at some degrees, and others leave a double's range at high ones.
  const bool fits = name == "planets"  ? degree == 5 || degree == 10 || degree == 17
                    : name == "filter" ? degree % 2 == 0
                                       : degree >= 2 && degree <= 24;
  return yardstick::wild_polynomial(fits ? name : "square", static_cast<size_t>(degree), random);
}

Poly own_kind(Random& random, int degree) {
  for (;;) {
    Poly poly = own_kinds[random.index(own_kinds.size())].draw(random, degree);
    if (degree_of(poly) == degree && std::all_of(poly.begin(), poly.end(), is_finite)) return poly;
  }
}

Poly bell(int degree, bool is_half) {
  Poly poly;
  for (int k = 0; k <= degree; ++k) {
    const double t = is_half ? 1.0 * k / degree : 2.0 * k / degree - 1;
    poly.emplace_back(std::exp(690 - 1380 * t * t));
  }
  return poly;
}

}  // namespace support
