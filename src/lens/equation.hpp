// The lens equation z = y + conj(f(z)), with f(z) = sum m_k / (z - x_k), and Newton's method on it.
//
// The map z -> y + conj(f(z)) permutes the quintic's five roots. It fixes the true images, and if
// there are three it exchanges the other two roots. So each root has a partner, itself or the other
// false root, and solves z = y + conj(f(partner)).
#pragma once
#include "lens/binary/geometry.hpp"

namespace sg::SG_ISA {

// The deflection at a point. In the bounds, d_k is the distance to mass k.
template <class L>
struct Field {
  Complex<L> mapped;     // y + conj(f)
  Complex<L> shear;      // -f'
  Complex<L> half_bend;  // f'' / 2
  L gain;                // 1 + sum m_k / d_k^2, at least 1 + |f'|
  L bend_bound;          // sum (m_k / d_k^3)^2, at least |f''|^2 / 8
  L twist_bound;         // sum m_k / d_k^4, at least |f'''| / 6
  L closeness;           // sum 1 / d_k^2
  L term_norms;          // |y|^2 + sum (m_k / d_k)^2, the scale of the rounding in `mapped`
};

template <class L, class R>
SG_INLINE Field<L> field_at(const Frame<R>& frame, const Complex<L>& y, const Complex<L>& z) {
  const Complex<L> from_other{z.re - frame.other_x, z.im};
  const L own_norm = norm(z), other_norm = norm(from_other),
          both = L(1.0) / (own_norm * other_norm);
  const L near[] = {both * other_norm, both * own_norm};
  // These are conjugates: of 1 / (z - x_k), m_k / (z - x_k) and m_k / (z - x_k)^2.
  const Complex<L> inverse[] = {z * near[0], from_other * near[1]};
  const Complex<L> pull[] = {inverse[0] * frame.mass, inverse[1] * frame.other_mass};
  const Complex<L> shear[] = {pull[0] * inverse[0], pull[1] * inverse[1]};
  const L strength[] = {near[0] * frame.mass, near[1] * frame.other_mass};
  const L twist[] = {strength[0] * near[0], strength[1] * near[1]};
  return {y + pull[0] + pull[1],
          conj(shear[0] + shear[1]),
          conj(mul_add(shear[0], inverse[0], shear[1] * inverse[1])),
          1.0 + strength[0] + strength[1],
          mul_add(strength[0], twist[0], strength[1] * twist[1]),
          twist[0] + twist[1],
          near[0] + near[1],
          mul_add(strength[0], L(frame.mass), mul_add(strength[1], L(frame.other_mass), norm(y)))};
}

// Newton's step for a root, times the Jacobian 1 - shear conj(partner's shear).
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
