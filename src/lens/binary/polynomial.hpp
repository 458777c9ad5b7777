// The quintic of the binary lens.
#pragma once
#include "lens/binary/geometry.hpp"

namespace sg::SG_ISA {

// Let the frame's mass m be at 0 and the other at a, with the source at y from the first and at v
// from the second. With D = z (z - a), the quintic is N G + m a D^2, where
//   N = conj(y) D + z - m a   and   G = conj(v) (z - y) D - v z - m a (z - y).
// Every term of G holds v or m, so nothing cancels at high magnification or for a small planet.
template <class L, class R>
SG_INLINE void lens_quintic(Complex<L>* poly, const Frame<R>& frame, const Complex<L>& source) {
  const Complex<L> y = frame.local(source), v = frame.other().local(source), ay = y * frame.other_x;
  const L a = frame.other_x, ma = frame.mass * frame.other_x;
  const Complex<L> n1{1.0 - ay.re, ay.im}, n2 = conj(y);
  const Complex<L> g[] = {y * ma, times_conj(ay, v) - Complex<L>{v.re + ma, v.im},
                          -times_conj(Complex<L>{y.re + a, y.im}, v), conj(v)};
  poly[0] = g[0] * -ma;
  poly[1] = scale_add(g[1], -ma, n1 * g[0]);
  poly[2] = scale_add(g[2], -ma, mul_add(n1, g[1], n2 * g[0]));
  poly[3] = scale_add(g[3], -ma, mul_add(n1, g[2], n2 * g[1]));
  poly[4] = mul_add(n1, g[3], n2 * g[2]);
  poly[5] = n2 * g[3];
  poly[2].re = poly[2].re + ma * a * a;
  poly[3].re = poly[3].re - 2.0 * ma * a;
  poly[4].re = poly[4].re + ma;
}

// The quintic about the lighter mass, or the single lens's quadratic. Returns the frame's origin.
inline double lens_polynomial(Point* poly, const Lens& lens, const Point& source) {
  if (is_single(lens)) {
    poly[0] = -source;
    poly[1] = {-norm(source), 0};
    poly[2] = conj(source);
    poly[3] = poly[4] = poly[5] = {};
    return 0;
  }
  const Frame<double> frame = lighter_frame<double>(lens);
  lens_quintic(poly, frame, source);
  return frame.origin;
}

}  // namespace sg::SG_ISA
