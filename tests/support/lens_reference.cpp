#include "support/lens_reference.hpp"

#include <algorithm>
#include <sstream>

#include "support/judge.hpp"

namespace support {
namespace {

// The lighter mass is at 0 and the heavier at `a`.
struct Masses {
  QuadComplex light, heavy, a, origin;

  Masses(double s, double q)
      : light(std::min(1.0, q) / (1 + Quad(q))),
        heavy(std::max(1.0, q) / (1 + Quad(q))),
        a(q > 1 ? s : -s),
        origin(QuadComplex() - a * heavy) {}

  // The sum of m / (z - x)^power.
  QuadComplex moment(const QuadComplex& z, int power) const {
    const QuadComplex to_light = QuadComplex(1) / z, to_heavy = QuadComplex(1) / (z - a);
    QuadComplex first = light, second = heavy;
    for (int i = 0; i < power; ++i) {
      first = first * to_light;
      second = second * to_heavy;
    }
    return first + second;
  }
};

QuadPoly combine(QuadPoly sum, const QuadComplex& factor, const QuadPoly& term) {
  for (size_t k = 0; k < term.size(); ++k) sum[k] = sum[k] + factor * term[k];
  return sum;
}

// With conj(z) = n/d and conj(z) - a = k/d, the lens equation times n k.
QuadPoly quintic(const Masses& m, const QuadComplex& y) {
  const QuadComplex zero, one(1);
  const QuadPoly d{zero, zero - m.a, one};
  const QuadPoly n = combine({zero - m.light * m.a, one, zero}, conj(y), d),
                 k = combine(n, zero - m.a, d);
  const QuadPoly pull = combine(combine(QuadPoly(3), m.heavy, n), m.light, k);
  QuadPoly poly = combine(product({zero - y, one}, product(n, k)), zero - one, product(d, pull));
  // A source behind a mass puts a false root at infinity, and its partner on the mass.
  while (norm(poly.back()) == 0) poly.pop_back();
  while (norm(poly.front()) == 0) poly.erase(poly.begin());
  return poly;
}

}  // namespace

TrueBrightness true_brightness(const Scene& scene) {
  const Masses m(scene.s, scene.q);
  const QuadComplex y = QuadComplex(scene.source) - m.origin;
  const QuadPoly roots = quad_roots(quintic(m, y));
  int count = 0;
  Quad total = 0, slope_x = 0, slope_y = 0;
  for (QuadComplex z : roots) {
    Long room = std::min(abs(z), abs(z - m.a));
    for (const QuadComplex& other : roots)
      if (abs(other - z) > 0) room = std::min(room, abs(other - z));
    const QuadComplex shear = m.moment(z, 2);
    const Quad inverse = 1 / (1 - norm(shear));
    const auto response = [&](const QuadComplex& shift) {
      return (shift - conj(shear * shift)) * QuadComplex(inverse);
    };
    if (!(abs(response(y + conj(m.moment(z, 1)) - z)) < 1e-4L * room)) continue;
    const Quad magnification = inverse < 0 ? -inverse : inverse;
    const QuadComplex rate =
        conj(shear) * m.moment(z, 3) * QuadComplex(-4 * inverse * magnification);
    ++count;
    total += magnification;
    slope_x += (rate * response({1, 0})).re;
    slope_y += (rate * response({0, 1})).re;
  }
  const double shift = 64 * u * std::max({1.0, scene.s, abs(scene.source)});
  const auto magnification = static_cast<double>(total);
  return {count, magnification,
          1e-11 + static_cast<double>(abs(QuadComplex(slope_x, slope_y))) * shift / magnification};
}

TrueSeries true_hexadecapole(const Scene& scene, double rho, double gamma) {
  const TrueBrightness centre = true_brightness(scene);
  bool crossed = false;
  const auto ring = [&](Complex spoke) {
    double mean = 0;
    for (int k = 0; k < 4; ++k, spoke *= Complex(0, 1)) {
      const TrueBrightness point = true_brightness({scene.s, scene.q, scene.source + spoke});
      mean += point.magnification / 4;
      crossed = crossed || point.image_count != centre.image_count;
    }
    return mean - centre.magnification;
  };
  const double axes = ring(rho), a2 = (16 * ring(rho / 2) - axes) / 3,
               a4 = (axes + ring(std::polar(rho, M_PI_4))) / 2 - a2;
  return {centre.magnification + a2 / 2 * (1 - gamma / 5) + a4 / 3 * (1 - 11 * gamma / 35),
          crossed};
}

Complex source_of(double s, double q, const Complex& z) {
  const Masses m(s, q);
  return (QuadComplex(z) - conj(m.moment(QuadComplex(z) - m.origin, 1))).rounded();
}

Roots caustic_points(double s, double q, double phase) {
  const Masses m(s, q);
  const QuadComplex zero, one(1);
  const QuadPoly to_light{zero, zero, one},
      to_heavy = product<QuadComplex>({zero - m.a, one}, {zero - m.a, one});
  const QuadPoly quartic =
      combine(combine(combine(QuadPoly(5), -std::polar(1.0, phase), product(to_light, to_heavy)),
                      m.light, to_heavy),
              m.heavy, to_light);
  Roots points;
  for (const QuadComplex& z : quad_roots(quartic))
    points.push_back((z - conj(m.moment(z, 1)) + m.origin).rounded());
  return points;
}

std::string judge_brightness(const TrueBrightness& truth, double magnification, int image_count) {
  const double error = abs(magnification / truth.magnification - 1);
  if (image_count == truth.image_count && error <= truth.tolerance) return "";
  std::ostringstream text;
  text << image_count << " images for " << truth.image_count << ", and an error of " << error
       << " for " << truth.tolerance << " at " << truth.magnification;
  return text.str();
}

std::string describe(const Scene& scene) {
  return describe(Poly{{scene.s, scene.q}, scene.source});
}

}  // namespace support
