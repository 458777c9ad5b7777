// A uniform disc behind one lens of unit mass, in closed form (after Witt & Mao 1994).
//
// The centre is at a distance u from the lens. Round the rim, the squared distance t runs from
// d^2 = (u - rho)^2 to s^2 = (u + rho)^2. With R^2 = t (t + 4), a point's magnification is
// (t + 2) / R, and rim.cpp's integrals are means of powers of t over R. Those all reduce to three:
//   J = <1 / R>,   Y = <(t - u^2 - rho^2) / R>,   T = <(u^2 + rho^2 - d^2 s^2 / t) / R>.
// They are complete elliptic integrals of the first, third and second kinds, and share the
// arithmetic-geometric mean of s sqrt(d^2 + 4) and |d| sqrt(s^2 + 4).
//
// The rounding error is some ten roundings times u / rho, where that is large.
#pragma once
#include "disc/tuning.hpp"
#include "lanes/pack.hpp"

namespace sg::SG_ISA {

// For a centre on the x axis. Each derivative by a length is times rho.
template <class L>
struct SingleDisc {
  L magnification;
  L moment;  // About the disc's centre.
  L by_distance, by_radius, by_mass, by_shear;
};

// The mean is taken until the relative error is under `precision`.
template <class L>
SG_INLINE SingleDisc<L> uniform_disc(const L& distance, const L& rho, double precision) {
  const L u = greater(distance, rho * least_offset), s = u + rho, signed_d = u - rho,
          d = greater(magnitude(signed_d), s * unit_roundoff), w = square_root(mul_add(d, d, 4.0));
  L m = s * w, n = d * square_root(mul_add(s, s, 4.0));
  // Y is 2 u rho times the integral of (a x^2 + b q) / ((x^2 + q^2) sqrt((x^2 + m^2)(x^2 + n^2)))
  // over x > 0, times 2 / pi. Gauss's substitution x -> (x - m n / x) / 2 keeps that form.
  L q = d * w, a = -1.0, b = q;
  L half_gap = (m - n) * 0.5, squares = square(half_gap);
  const L last_gap = half_gap * precision;
  for (double power = 2; power < 1e4; power *= 2) {
    const L product = m * n, inverse = L(0.5) / q, old_a = a;
    a = mul_add(b, inverse, a * 0.5);
    b = mul_add(old_a * product, inverse, b * 0.5);
    q = mul_add(product, inverse, q * 0.5);
    m = (m + n) * 0.5;
    n = square_root(product);
    half_gap = (m - n) * 0.5;
    squares = mul_add(square(half_gap), power, squares);
    if (!any(greater(last_gap, m * 1e-29) * m < square(half_gap))) break;
  }
  m = m - half_gap;
  const L rho_squared = square(rho), both = L(1.0) / (m * (m + q) * rho_squared);
  const L j = both * (m + q) * rho_squared;
  // Y and T over rho^2.
  const L y = mul_add(a, m, b) * both * (u * rho * 2.0), t = squares * both * (m + q) * 0.25;
  const L z = y - t, ds = signed_d * s, inverse_u = L(1.0) / u, share = distance * inverse_u;
  return {
      mul_add(y, rho_squared, mul_add(mul_add(u, u, rho_squared + 4.0), j, z)),
      ds * z * inverse_u * share * -0.5,
      t * rho * inverse_u * share * -2.0,
      mul_add(j, -4.0, z * -2.0),
      mul_add(j, 2.0, y),
      neg_mul_add(mul_add(y, rho_squared, ds * t), square(inverse_u), j * -2.0) * square(share)};
}

}  // namespace sg::SG_ISA
