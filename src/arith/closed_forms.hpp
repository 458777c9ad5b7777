// The quadratic and cubic formulas, unscaled and unchecked.
#pragma once
#include "arith/complex.hpp"
#include "lanes/guess.hpp"

namespace sg::SG_ISA {

// middle + sqrt(middle^2 - product): the larger of two numbers with this mean and this product.
template <class L>
SG_INLINE Complex<L> larger_of_pair(const Complex<L>& middle, const Complex<L>& product) {
  const SquareRoot<L> root = principal_square_root<Exact>(mul_add(middle, middle, -product));
  const L inverse = times_sign(L(1.0) / root.squared_denominator, dot(root.numerator, middle));
  return scale_add(root.numerator * inverse, square_root(root.squared_denominator), middle);
}

// roots[0] has the larger modulus. Viete's formula gives the other without cancellation.
template <class L>
SG_INLINE void quadratic_formula(Complex<L>* roots, const Complex<L>* poly) {
  const Complex<L> sum = larger_of_pair(poly[1] * -0.5, poly[2] * poly[0]);
  roots[0] = sum * reciprocal(poly[2]);
  roots[1] = poly[0] / sum;
}

// The same for real coefficients. The roots are sum / a and c / sum if the discriminant is
// positive, and otherwise (middle +- i half_gap) / a.
template <class L>
struct RealQuadratic {
  L middle, discriminant, half_gap, sum;

  SG_INLINE RealQuadratic(const L& c, const L& b, const L& a)
      : middle(b * -0.5),
        discriminant(mul_add(middle, middle, -a * c)),
        half_gap(times_sign(square_root(magnitude(discriminant)), middle)),
        sum(middle + half_gap) {}
};

template <class L>
struct Polar {
  Complex<L> direction;
  L modulus, inverse_modulus;
};

// From a guess at x^(-1/3) to 5%, to about five digits, by the series of (1 - e)^(-1/3).
template <class L>
SG_INLINE L mend_inverse_cube_root(const L& guess, const L& x) {
  const L e = neg_mul_add(square(guess), guess * x, 1.0);
  return mul_add(mul_add(mul_add(e, 14.0 / 81, 2.0 / 9), square(e), e * (1.0 / 3)), guess, guess);
}

template <class L>
SG_INLINE L quartic_at(const L& x, double c0, double c1, double c2, double c3, double c4) {
  return mul_add(mul_add(square(x), c4, mul_add(x, c3, c2)), square(x), mul_add(x, c1, c0));
}

// For |t| <= pi/2, cos(t/3) and sin(t/3) / sin(t) are smooth functions of cos(t). These quartics
// interpolate them at Chebyshev's points.
template <class L>
SG_INLINE L cosine_of_third(const L& cosine) {
  return quartic_at(cosine, 0.86603043, 0.16641172, -0.04592193, 0.01751219, -0.00403540);
}
template <class L>
SG_INLINE L sine_of_third(const L& cosine, const L& sine) {
  return sine * quartic_at(cosine, 0.49994919, -0.28608906, 0.19957367, -0.10980218, 0.02972860);
}

// Some cube root of z, to about five digits, with no branch and no library call.
template <class L>
SG_INLINE Polar<L> rough_cube_root(const Complex<L>& z) {
  const L z_norm = norm(z), modulus = square_root(z_norm), inverse_norm = L(1.0) / z_norm;
  const L inverse = mend_inverse_cube_root(guess_power(z_norm, -1.0 / 6), modulus);
  // Of z or -z, whichever is in the right half plane.
  const L cosine = magnitude(z.re) * inverse_norm * modulus, sine = z.im * inverse_norm * modulus;
  return {{times_sign(cosine_of_third(cosine), z.re), sine_of_third(cosine, sine)},
          modulus * inverse * inverse,
          inverse};
}

// Newton's step on the cube root's direction and on its modulus, which gives it ten digits.
template <class L>
SG_INLINE Polar<L> refined_cube_root(const Complex<L>& z) {
  const Polar<L> rough = rough_cube_root(z);
  const Complex<L> cube = rough.direction * rough.direction * rough.direction,
                   ratio = times_conj(z, cube) *
                           (square(rough.inverse_modulus) * rough.inverse_modulus);
  const L to_unit = neg_mul_add(norm(rough.direction), 0.5, 1.5),
          shrink = neg_mul_add(mul_add(ratio.re, 1.0 / 3, 2.0 / 3), to_unit, 2.0);
  return {rough.direction * Complex<L>{to_unit, ratio.im * (1.0 / 3)},
          rough.modulus * square(shrink), rough.inverse_modulus * shrink};
}

// Lagrange's method, to about five digits of the largest root, or to nine if it is `refined`. With
// w a cube root of unity, the resolvents (x0 + w x1 + w^2 x2) / 3 and (x0 + w^2 x1 + w x2) / 3 have
// a known product, and their cubes have a known mean.
template <bool refined = false, class L>
SG_INLINE void rough_cubic_formula(Complex<L>* roots, const Complex<L>* poly) {
  const Complex<L> scale = reciprocal(poly[3]) * (1.0 / 3);
  const Complex<L> centre = poly[2] * -scale, linear = poly[1] * scale,
                   constant = poly[0] * (scale * -1.5);
  const Complex<L> product = mul_add(centre, centre, -linear);
  const Complex<L> mean_cube = mul_add(centre, scale_add(linear, L(-0.5), product), constant);
  const Complex<L> cube = larger_of_pair(mean_cube, product * product * product);
  const Polar<L> root = refined ? refined_cube_root(cube) : rough_cube_root(cube);
  const Complex<L> first = root.direction * root.modulus,
                   second = times_conj(product, root.direction) * root.inverse_modulus;
  const Complex<L> sum = first + second, gap = first - second, turned{-gap.im, gap.re},
                   middle = scale_add(sum, L(-0.5), centre);
  constexpr double half_root_three = 0.8660254037844386;
  roots[0] = centre + sum;
  roots[1] = scale_add(turned, L(half_root_three), middle);
  roots[2] = scale_add(turned, L(-half_root_three), middle);
}

}  // namespace sg::SG_ISA
