#include "support/families.hpp"

#include <cfloat>

#include "support/kinds.hpp"

namespace support {
namespace {

template <class Draw>
Poly values(int count, Draw draw) {
  Poly result(static_cast<size_t>(count));
  std::generate(result.begin(), result.end(), draw);
  return result;
}

Poly not_zero(Poly poly) {
  if (std::all_of(poly.begin(), poly.end(), [](const Complex& a) { return a == 0.0; }))
    poly.back() = 1;
  return poly;
}

Poly random_complex(Random& r, int n) {
  return values(n + 1, [&] { return r.in_square(); });
}
Poly random_real(Random& r, int n) {
  return values(n + 1, [&] { return r.between(-1, 1); });
}

Poly near_binomial(Random& r, int n) {
  const double size = r.integer(0, 3) == 0 ? 0 : r.log_between(1e-12, 1e-2);
  Poly poly = values(n + 1, [&] { return r.in_square(size); });
  poly.front() = r.of_size(0.1, 10);
  poly.back() = 1;
  return poly;
}

Poly wide_roots(Random& r, int n) {
  const double range = std::pow(10.0, std::min(15.0, 280.0 / n));
  return from_roots(values(n, [&] { return r.of_size(1 / range, range); }));
}

Poly wide_coefficients(Random& r, int n) {
  return values(n + 1, [&] { return r.of_size(1e-100, 1e100); });
}

Poly scaled(Random& r, int n) {
  const double scale = r.log_between(1e-307, 1e308);
  return values(n + 1, [&] { return r.in_square() * scale; });
}

// The same roots' pattern, far from the unit circle.
Poly scaled_roots(Random& r, int n) {
  const double step = r.between(-2000, 2000) / n;
  double exponent = -step * (n + 2) / 2;
  return values(n + 1, [&] { return r.in_square() * std::exp2(exponent += step); });
}

Poly whole_range(Random& r, int n) {
  const bool real = r.integer(0, 1) == 0;
  const auto part = [&] {
    const double mantissa = r.between(-2, 2);
    return std::ldexp(mantissa, r.integer(-1074, 1023));
  };
  return not_zero(values(n + 1, [&] { return Complex{part(), real ? 0 : part()}; }));
}

Poly sparse(Random& r, int n) {
  return not_zero(
      values(n + 1, [&] { return r.integer(0, 1) == 0 ? Complex() : r.of_size(1e-3, 1e3); }));
}

Poly small_integers(Random& r, int n) {
  return not_zero(values(n + 1, [&] { return r.integer(-3, 3); }));
}

Poly clusters(Random& r, int n) {
  Roots roots = values(n, [&] { return r.in_square(2); });
  const double radius = r.log_between(1e-13, 1e-1);
  for (size_t i = 1, size = static_cast<size_t>(r.integer(std::min(2, n), std::min(5, n)));
       i < roots.size(); ++i)
    if (i < size || r.integer(0, 3) == 0) roots[i] = roots[i - 1] + r.in_square(radius);
  return from_roots(roots);
}

Poly real_clusters(Random& r, int n) {
  Roots roots;
  Complex centre = r.between(-2, 2);
  while (degree_of(roots) + 1 < n) {
    if (r.integer(0, 2) == 0) centre = r.integer(0, 1) == 0 ? r.in_square(2) : r.between(-2, 2);
    const Complex z = centre + r.of_size(1e-12, 1e-2);
    const bool pair = degree_of(roots) + 2 < n && r.integer(0, 1) == 0;
    roots.push_back(pair ? z : z.real());
    if (pair) roots.push_back(std::conj(z));
  }
  return real_part(from_roots(roots));
}

// Small halves, so that the coefficients are exact at low degree.
Poly multiple(Random& r, int n) {
  const int imaginary = r.integer(0, 1) * 2, stickiness = r.integer(1, 8);
  Complex root = 1;
  return from_roots(values(n, [&] {
    if (r.integer(0, stickiness) == 0)
      root = {r.integer(-6, 6) * 0.5, 1.0 * r.integer(-imaginary, imaginary)};
    return root;
  }));
}

// Wilkinson's, Chebyshev's and the truncated exponential, in a scaled variable.
Poly classical(Random& r, int n) {
  const double scale = r.integer(0, 1) == 0 ? 1 : r.log_between(0.5, 2);
  const int kind = n > 100 ? 1 : r.integer(0, 2);
  double k = 0, term = 1;
  if (kind == 0) return from_roots(values(n, [&] { return ++k * scale; }));
  if (kind == 1)
    return from_roots(values(n, [&] { return scale * std::cos(M_PI * (++k - 0.5) / n); }));
  return values(n + 1, [&] { return term *= scale / std::max(1.0, k++); });
}

Poly lens(Random& r, int /*degree*/) {
  return lens_quintic(
      lens_families[static_cast<size_t>(r.integer(0, lens_families.size() - 1))].draw(r));
}

Scene ordinary(Random& r) {
  return {r.log_between(0.3, 3), r.log_between(1e-4, 1), r.in_square(2)};
}

Scene beside_caustic(Random& r, double s, double q, double nearest, double farthest) {
  // A phase of zero gives the cusps on the axis.
  const Roots points = caustic_points(s, q, r.integer(0, 9) == 0 ? 0 : r.between(0, 2 * M_PI));
  const Complex point = points[static_cast<size_t>(r.integer(0, 3))];
  return {s, q, point + r.of_size(nearest, farthest)};
}

Scene near_caustic(Random& r) {
  const Scene scene = ordinary(r);
  return beside_caustic(r, scene.s, scene.q, 1e-9, 1e-2);
}

Scene small_planet(Random& r) {
  const double s = r.log_between(0.3, 3), q = r.log_between(1e-9, 1e-5);
  return beside_caustic(r, s, q, 1e-3 * std::sqrt(q), 3 * std::sqrt(q));
}

Scene high_magnification(Random& r) {
  return {r.log_between(0.3, 3), r.log_between(1e-9, 1e-2), r.of_size(1e-7, 1e-2)};
}

Scene close_or_wide(Random& r) {
  const double s = r.integer(0, 1) == 0 ? r.log_between(0.02, 0.3) : r.log_between(3, 50),
               q = r.log_between(1e-4, 1);
  return beside_caustic(r, s, q, 1e-7, 1);
}

Scene far_source(Random& r) {
  return {r.log_between(0.1, 10), r.log_between(1e-9, 1), r.of_size(3, 1e4)};
}
Scene heavy_secondary(Random& r) {
  return {r.log_between(0.3, 3), r.log_between(1, 1e9), r.of_size(1e-3, 3)};
}

Scene on_axis(Random& r) {
  Scene scene = ordinary(r);
  scene.source.imag(0);
  return scene;
}

Scene behind_a_mass(Random& r) {
  Scene scene = ordinary(r);
  scene.source = scene.s * (r.integer(0, 1) == 0 ? 1 : -scene.q) / (1 + scene.q);
  if (r.integer(0, 1) == 0) scene.source += r.of_size(1e-16, 1e-4);
  return scene;
}

// Where the magnification is stationary, the tolerance has no room for any image's rounding.
Scene caustic_centre(Random& r) {
  const double s = r.log_between(1.5, 100), q = r.log_between(1e-14, 1), heavy = 1 / (1 + q);
  const double centre = r.integer(0, 2) != 0 ? heavy * (s - 1 / s) : q * heavy * (1 / s - s);
  return {s, q, centre + r.of_size(1e-14, 1e-5)};
}

Scene wide_ranges(Random& r) {
  return {r.log_between(1e-3, 1e3), r.log_between(1e-12, 1e12), r.of_size(1e-5, 1e4)};
}

}  // namespace

const std::array<PolyFamily, 17> poly_families{{
    {"random", random_complex, 35},
    {"random_real", random_real, 35},
    {"near_binomial", near_binomial, 35},
    {"wide_roots", wide_roots, 35},
    {"wide_coefficients", wide_coefficients, 35},
    {"scaled", scaled, 35},
    {"scaled_roots", scaled_roots, 35},
    {"whole_range", whole_range, 5},
    {"sparse", sparse, 5},
    {"small_integers", small_integers, 5},
    {"clusters", clusters, 5},
    {"real_clusters", real_clusters, 5},
    {"multiple", multiple, 5},
    {"classical", classical, 5},
    {"lens", lens, 5},
    {"wild", wild_kind, 60},
    {"applied", own_kind, 15},
}};

const std::array<LensFamily, 11> lens_families{{
    {"ordinary", ordinary},
    {"near_caustic", near_caustic},
    {"small_planet", small_planet},
    {"high_magnification", high_magnification},
    {"close_or_wide", close_or_wide},
    {"far_source", far_source},
    {"heavy_secondary", heavy_secondary},
    {"on_axis", on_axis},
    {"behind_a_mass", behind_a_mass},
    {"caustic_centre", caustic_centre},
    {"wide_ranges", wide_ranges},
}};

Poly from_roots(const Roots& roots) {
  std::vector<LongComplex> exact{LongComplex(1)};
  for (const Complex& root : roots) exact = product<LongComplex>(exact, {-root, LongComplex(1)});
  Poly poly;
  for (const LongComplex& a : exact) poly.push_back(a.rounded());
  return poly;
}

Roots exact_repeats(Random& random, int degree, bool real) {
  // Numerators of modulus under 10 keep every coefficient under 2^53.
  const double unit =
      std::ldexp(1.0, random.integer(0, 3) == 0 ? random.integer(-40, 40) : random.integer(-2, 0));
  const int span = random.integer(2, 7);
  Roots roots;
  for (int left = degree; left > 0; left = degree - static_cast<int>(roots.size())) {
    const bool off_axis = random.integer(0, 2) == 0 && (!real || left >= 2),
               pair = real && off_axis;
    const Complex z(random.integer(-span, span), off_axis ? random.integer(1, span) : 0);
    const auto repeats =
        static_cast<size_t>(random.integer(1, random.integer(1, pair ? left / 2 : left)));
    roots.insert(roots.end(), repeats, z * unit);
    if (pair) roots.insert(roots.end(), repeats, std::conj(z) * unit);
  }
  std::sort(roots.begin(), roots.end(), precedes);
  return roots;
}

Poly lens_quintic(const Scene& scene) {
  Poly poly;
  yardstick::append_lens_quintic(poly, scene.s, scene.q, scene.source);
  return poly;
}

Roots spoil(Random& random, Roots roots, int kind) {
  const Complex specials[] = {
      {NAN, 0}, {0, INFINITY}, {-infinity, NAN}, {DBL_MAX, -DBL_MAX}, {DBL_TRUE_MIN, 0}, {0, 0}};
  if (kind == 1) std::shuffle(roots.begin(), roots.end(), random.bits);
  for (Complex& z : roots) {
    const bool chosen = random.integer(0, 1) == 0;
    if (kind <= 1) z *= 1.0 + random.of_size(1e-12, 1e-2);
    if (kind == 2 && chosen) z = roots.front();
    if (kind == 3 && chosen) z = 0;
    if (kind == 4 && chosen) z = specials[random.integer(0, 5)];
    if (kind == 5) z = chosen ? random.in_square(3) : random.of_size(1e-300, 1e300);
    if (kind == 6) z *= 1.0 + random.of_size(chosen ? 0.1 : 1e-3, 1.5);
  }
  return roots;
}

}  // namespace support
