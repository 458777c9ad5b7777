// Rough roots of a real polynomial in each lane, in real arithmetic. Nothing here is trusted.
// Polynomials are monic, and their leading 1 is not stored unless a routine says so.
#pragma once
#include "arith/closed_forms.hpp"
#include "arith/scaling.hpp"
#include "iterate/search.hpp"
#include "lanes/pack.hpp"

namespace sg::SG_ISA {

// The roots come in couples: x[2k] and x[2k + 1] where heights[k] is zero, and otherwise
// x[2k] +- i heights[k], with x[2k + 1] the same. At an odd degree the last x is a real root.
template <class L>
struct RealEstimates {
  L* x;
  L* heights;

  // Of x^2 + u x + v.
  SG_INLINE void set_couple(int k, const L& u, const L& v) const {
    const L middle = u * -0.5, discriminant = mul_add(middle, middle, -v);
    const MaskOf<L> complex = discriminant < L(0.0);
    const L half_gap = square_root(magnitude(discriminant)),
            offset = select(complex, L(0.0), half_gap);
    // Newton's method mends a root that is lost to cancellation, in less time than dividing takes.
    x[2 * k] = middle - offset;
    x[2 * k + 1] = middle + offset;
    heights[k] = select(complex, half_gap, L(0.0));
  }
};

// x^3 + b x^2 + c x + d. About its centre it is t^3 - 3 s t - 2 q.
template <class L>
class RealCubic {
 public:
  SG_INLINE RealCubic(const L& d, const L& c, const L& b)
      : d_(d),
        c_(c),
        b_(b),
        centre_(b * (-1.0 / 3)),
        s_(mul_add(centre_, centre_, c * (-1.0 / 3))),
        q_(mul_add(centre_, mul_add(centre_, centre_, c * -0.5), d * -0.5)),
        discriminant_(neg_mul_add(square(s_), s_, square(q_))) {}

  // Whether every cubic within the contract's bound of this one has just one. That bound moves the
  // discriminant by 6 * 24 u of its terms' sum, and its own rounding is under 40 u of that.
  SG_INLINE MaskOf<L> has_one_real_root() const {
    const L s = mul_add(magnitude(c_), 1.0 / 3, square(centre_)),
            q = mul_add(magnitude(centre_), mul_add(magnitude(c_), 0.5, square(centre_)),
                        magnitude(d_) * 0.5);
    return mul_add(mul_add(square(s), s, square(q)), 256 * unit_roundoff, 1e-280) < discriminant_;
  }

  // The outermost real root has the sign of q, and is simple unless all three are one. Cardano's or
  // Viete's formula gives five digits of it, and Newton's step ten.
  template <bool may_have_three = true>
  SG_INLINE L outer_root() const {
    const MaskOf<L> three = discriminant_ < L(0.0);
    const L root = square_root(may_have_three ? select(three, s_, discriminant_) : discriminant_),
            q = magnitude(q_);
    const L cube = q + root, inverse = mend_inverse_cube_root(guess_power(cube, -1.0 / 3), cube);
    L t = mul_add(cube, inverse, s_) * inverse;
    if constexpr (may_have_three)
      t = select(three, root * 2.0 * cosine_of_third(q / (s_ * root)), t);
    return mul_add(mul_add(square(t), t, q) / mul_add(t, t, -s_), times_sign(L(2.0 / 3), q_),
                   centre_);
  }

  // Its quotient by x - root is x^2 + u x + v.
  struct Quotient {
    L u, v;
  };
  SG_INLINE Quotient divided_by(const L& root) const {
    // Dividing from the leading term loses the other two roots if they are much the smaller.
    const L u = b_ + root, v = mul_add(u, root, c_);
    const MaskOf<L> huge = magnitude(v) * 1e4 < square(root);
    if (!any(huge)) return {u, v};
    const L inverse = L(1.0) / root, exact_v = -d_ * inverse;
    return {select(huge, (exact_v - c_) * inverse, u), select(huge, exact_v, v)};
  }

 private:
  L d_, c_, b_, centre_, s_, q_, discriminant_;
};

// The leading coefficient is stored.
template <class L>
SG_INLINE RealCubic<L> monic_cubic(const L* poly) {
  const L inverse = L(1.0) / poly[3];
  return {poly[0] * inverse, poly[1] * inverse, poly[2] * inverse};
}

// Ferrari's method. The factors are x^2 + (b/2 +- alpha) x + (y/2 +- beta), where y is the largest
// root of the resolvent.
template <class L>
SG_INLINE void estimate_quartic(const RealEstimates<L>& out, const L* poly) {
  const L e = poly[0], d = poly[1], c = poly[2], b = poly[3];
  const RealCubic<L> resolvent(mul_add(e, neg_mul_add(b, b, c * 4.0), -square(d)),
                               mul_add(b, d, e * -4.0), -c);
  const L outer_root = resolvent.outer_root();
  const auto [u, v] = resolvent.divided_by(outer_root);
  const L middle = u * -0.5, discriminant = mul_add(middle, middle, -v);
  const L y = select(discriminant < L(0.0), outer_root,
                     greater(middle + square_root(magnitude(discriminant)), outer_root));
  const L half_b = b * 0.5, half_y = y * 0.5, product = mul_add(half_b, half_y, d * -0.5);
  const L alpha_squared = mul_add(half_b, half_b, y - c),
          beta_squared = mul_add(half_y, half_y, -e);
  // The one that has lost less to cancellation gives the other.
  const MaskOf<L> by_alpha = beta_squared * (square(half_b) + magnitude(y)) <
                             alpha_squared * (square(half_y) + magnitude(e));
  const L known = square_root(select(by_alpha, alpha_squared, beta_squared)),
          other = product / known;
  const L sign = select(by_alpha, other, known) * half_y;
  const L alpha = times_sign(select(by_alpha, known, other), sign),
          outer = half_y + times_sign(select(by_alpha, other, known), sign);
  out.set_couple(0, half_b + alpha, outer);
  out.set_couple(1, half_b - alpha, e / outer);
}

// Takes a real root out of the `wanted` lanes of a polynomial of odd degree, whose leading
// coefficient is stored and need not be 1. Either it or its reversal changes sign in [-1, 1].
template <class L>
inline L take_real_root(L* quotient, const L* poly, int degree, MaskOf<L> wanted, L* spare) {
  L even = 0.0, odd = 0.0;
  for (int k = 0; k < degree; k += 2) {
    even = even + poly[k];
    odd = odd + poly[k + 1];
  }
  const MaskOf<L> reversed = magnitude(odd) < magnitude(even);
  const L rising = select(reversed, even, odd);
  L* a = spare;
  for (int k = 0; k <= degree; ++k)
    a[k] = times_sign(select(reversed, poly[degree - k], poly[k]), rising);
  // Halley's method, with bisection wherever it would leave the bracket.
  const MaskOf<L> left = L(0.0) < a[0];
  L low = select(left, L(-1.0), L(0.0)), high = low + 1.0, x = low + 0.5;
  for (int iteration = 0; iteration < 30 && any(wanted); ++iteration) {
    L p = a[degree], dp = 0.0, half_d2p = 0.0;
    count_down(degree - 1, 0, [&](int k) SG_INLINE_LAMBDA {
      half_d2p = mul_add(half_d2p, x, dp);
      dp = mul_add(dp, x, p);
      p = mul_add(p, x, a[k]);
    });
    low = select(p < L(0.0), x, low);
    high = select(L(0.0) < p, x, high);
    const L second_order = p * half_d2p, slope_squared = square(dp),
            step = p * dp / (slope_squared - second_order), next = x - step;
    const MaskOf<L> near =
        magnitude(p) < magnitude(x * dp) * 1e-3 && magnitude(second_order) < slope_squared * 1e-3;
    x = select(wanted, select(near || (low < next && next < high), next, (low + high) * 0.5), x);
    wanted = wanted && !near;
  }
  for (int k = degree - 1; k > 0; --k) a[k] = mul_add(a[k + 1], x, a[k]);
  for (int k = 0; k < degree; ++k) quotient[k] = select(reversed, a[degree - k], a[k + 1]);
  return select(reversed, L(1.0) / x, x);
}

template <class L>
SG_INLINE Complex<L> search_real_poly(const L* poly, int degree, const Complex<L>& start,
                                      const StoppingRule& stop) {
  return search_in_lanes(start, degree, stop,
                         [&](const Complex<L>& z, MaskOf<L>& /*arrived*/)
                             SG_INLINE_LAMBDA { return real_goertzel(poly, degree, z); });
}

// Some root, by Laguerre's method: most of the way in single precision, where the lanes are twice
// as many. The leading coefficient is stored.
template <int Capacity, int K>
inline Complex<Pack<K>> search_complex_root(const Pack<K>* poly, int degree) {
  constexpr int registers = (K + registers_per_rough - 1) / registers_per_rough;
  using Rough = RoughPack<registers>;
  Rough rough[Capacity + 1];
  for (int k = 0; k <= degree; ++k)
    rough[k] = to_rough<registers>([&](int i) { return part_of(poly[k], lesser(i, K - 1)); });
  const Complex<Rough> first[] = {from_real(rough[0]), from_real(rough[1]), from_real(rough[2])};
  const Complex<Rough> near = search_real_poly(
      rough, degree, first_guess(first, from_real(rough[degree]), degree), {0.05, 0.2, 8});
  const Complex<Pack<K>> z{joined<K>([&](int i) { return from_rough<registers>(near.re, i); }),
                           joined<K>([&](int i) { return from_rough<registers>(near.im, i); })};
  return search_real_poly(poly, degree,
                          select(norm(z) < Pack<K>(infinity), z, from_real(Pack<K>(0.0))),
                          {0.01, 0.05, 12});
}

// Takes couple k out of a polynomial of even degree, in place. Its leading coefficient is stored.
template <int Capacity, class L>
inline void take_couple(const RealEstimates<L>& out, int k, L* poly, int degree) {
  const Complex<L> z = search_complex_root<Capacity>(poly, degree);
  const MaskOf<L> real = magnitude(z.im) < magnitude(z.re) * 1e-5;
  L odd[Capacity + 1], rest[Capacity + 1]{}, spare[Capacity + 1], second = z.re;
  if (any(real)) {
    odd[degree - 1] = poly[degree];
    for (int j = degree - 1; j > 0; --j) odd[j - 1] = mul_add(odd[j], z.re, poly[j]);
    second = select(real, take_real_root(rest, odd, degree - 1, real, spare), second);
  }
  const L trace = z.re + z.re, determinant = norm(z);
  L last = 0.0, next = poly[degree], after = poly[degree - 1];
  for (int j = degree - 2; j >= 0; --j) {
    const L coefficient = mul_add(last, trace, next);
    next = neg_mul_add(last, determinant, after);
    after = poly[j];
    last = coefficient;
    poly[j] = any(real) ? select(real, rest[j], coefficient) : coefficient;
  }
  out.x[2 * k] = z.re;
  out.x[2 * k + 1] = second;
  out.heights[k] = select(real, L(0.0), magnitude(z.im));
}

// For a degree from 3 to Capacity. The leading coefficient is stored, and need not be 1.
template <int Capacity, class L>
SG_INLINE void estimate_real(const RealEstimates<L>& out, const L* poly, int degree) {
  L rest[Capacity + 1];
  const auto make_monic = [&](const L* from, int n) {
    const L inverse = L(1.0) / from[n];
    for (int k = 0; k < n; ++k) rest[k] = from[k] * inverse;
  };
  if constexpr (Capacity > 4) {
    const Units<L> units(from_real(poly[0]), from_real(poly[degree]), degree);
    units.apply(
        rest, [&](int k) { return poly[k]; }, degree);
    int left = degree;
    if (left % 2 == 1) {
      L spare[Capacity + 1];
      out.x[left - 1] = take_real_root(rest, rest, left, all_lanes<L>(), spare);
      --left;
    }
    for (; left > 4; left -= 2) take_couple<Capacity>(out, left / 2 - 1, rest, left);
    make_monic(rest, 4);
    estimate_quartic(out, rest);
    for (int i = 0; i < degree; ++i) out.x[i] = out.x[i] * units.root_unit();
    for (int k = 0; k < degree / 2; ++k) out.heights[k] = out.heights[k] * units.root_unit();
  } else if constexpr (Capacity == 4) {
    make_monic(poly, 4);
    estimate_quartic(out, rest);
  } else {
    const RealCubic<L> cubic = monic_cubic(poly);
    out.x[2] = cubic.outer_root();
    const auto [u, v] = cubic.divided_by(out.x[2]);
    out.set_couple(0, u, v);
  }
}

}  // namespace sg::SG_ISA
