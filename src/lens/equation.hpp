// The lens equation of point masses. With S_n(z) = sum m_k / (z - x_k)^n, it is
//   z = y + conj(S_1(z)).
// S_1, S_2 and S_3 are the conjugates of the deflection, the shear and the flexion, and
// S_n' = -n S_(n+1). An external shear g is a mass at infinity: it adds conj(g) z to S_1.
//
// The map z -> y + conj(S_1(z)) permutes the N^2 + 1 roots of the lens's polynomial, or (N + 1)^2
// with a shear. It fixes the true images, and exchanges the false roots in pairs. So each root has
// a partner, which is itself or another false root, and solves z = y + conj(S_1(partner)).
#pragma once
#include "arith/complex.hpp"

namespace sg::SG_ISA {

// The sums over the masses at one point, with d_k = |z - x_k|. Those that a caller does not read
// are never computed.
template <int Order, class L>
struct Field {
  Complex<L> moments[Order];
  L proximity;     // sum 1 / d_k^2
  L shear_bound;   // sum m_k / d_k^2, at least |S_1'|
  L second_bound;  // 4 N sum (m_k / d_k^3)^2, at least |S_1''|^2
  L third_bound;   // 6 sum m_k / d_k^4, at least |S_1'''|
  L term_norms;    // sum (m_k / d_k)^2. A solver adds the squares of its other terms.

  // S_n
  SG_INLINE const Complex<L>& operator[](int n) const { return moments[n - 1]; }
  SG_INLINE Complex<L> mapped(const Complex<L>& y) const { return y + conj(moments[0]); }

  // At the point z, for a shear of this modulus.
  SG_INLINE void add_shear(const Point& shear, double size, const Complex<L>& z) {
    const Complex<L> factor = to_lanes<L>(conj(shear));
    moments[0] = mul_add(factor, z, moments[0]);
    if constexpr (Order > 1) moments[1] = moments[1] - factor;
    shear_bound = shear_bound + L(size);
    term_norms = mul_add(norm(z), L(square(size)), term_norms);
  }
};

// One mass as a point sees it.
template <class L>
struct Pole {
  L mass;
  Complex<L> gap;  // z - x_k
  L inverse_norm;  // 1 / d_k^2
};

template <class L>
SG_INLINE Pole<L> pole_of(const L& mass, const Complex<L>& gap) {
  return {mass, gap, L(1.0) / norm(gap)};
}

// pole(k) describes mass k, and visit(k, inverse) is given 1 / (z - x_k).
template <int Order, class L, class Poles, class Visit>
SG_INLINE Field<Order, L> field_at(int count, Poles pole, Visit visit) {
  Field<Order, L> field;
  const auto add = [&](int k, bool first) SG_INLINE_LAMBDA {
    const Pole<L> own = pole(k);
    const auto add_product = [&](L& sum, const L& a, const L& b)
                                 SG_INLINE_LAMBDA { sum = first ? a * b : mul_add(a, b, sum); };
    const Complex<L> inverse = conj(own.gap) * own.inverse_norm;
    visit(k, inverse);
    Complex<L> power = inverse;
    SG_UNROLL
    for (int n = 0; n < Order; ++n) {
      add_product(field.moments[n].re, power.re, own.mass);
      add_product(field.moments[n].im, power.im, own.mass);
      power = power * inverse;
    }
    const L second = own.mass * own.inverse_norm, fourth = second * own.inverse_norm;
    field.proximity = first ? own.inverse_norm : field.proximity + own.inverse_norm;
    field.shear_bound = first ? second : field.shear_bound + second;
    field.third_bound = first ? fourth : field.third_bound + fourth;
    add_product(field.second_bound, second, fourth);
    add_product(field.term_norms, second, own.mass);
  };
  add(0, true);
  for (int k = 1; k < count; ++k) add(k, false);
  field.second_bound = field.second_bound * (4.0 * count);
  field.third_bound = field.third_bound * 6.0;
  return field;
}

struct NoVisit {
  template <class L>
  SG_INLINE void operator()(int /*k*/, const Complex<L>& /*inverse*/) const {}
};

// Newton's step for a root, times the Jacobian 1 - S_2 conj(partner's S_2).
template <class L>
SG_INLINE Complex<L> step_times_jacobian(const Complex<L>& residual,
                                         const Complex<L>& partner_residual,
                                         const Complex<L>& partner_shear) {
  return residual - conj(partner_shear * partner_residual);
}

// For a true image this is its signed magnification.
template <class L>
SG_INLINE L inverse_jacobian(const Complex<L>& shear) {
  return L(1.0) / (1.0 - norm(shear));
}

// The root beside the mass at x, where that mass must supply a large deflection.
template <class L>
SG_INLINE Complex<L> root_beside(const L& x, const L& mass, const Complex<L>& deflection) {
  const Complex<L> offset = conj(reciprocal(deflection)) * mass;
  return {offset.re + x, offset.im};
}

}  // namespace sg::SG_ISA
