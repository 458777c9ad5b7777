// A disc that no caustic touches, from the images of its centre alone (after Cassan 2017).
//
// Let a = S_2 be the shear at an image, b = a', c = a'', and m = 1 / (1 - |a|^2). The derivative by
// the source is  D = m (d/dz - a d/dconj(z)).  Then
//   D m = m^3 P,                           P = conj(a) b - a^2 conj(b),
//   conj(D) D m = 3 m^5 |P|^2 + m^4 R,     R = |b|^2 (1 + 2 |a|^2) - 2 Re(conj(a)^2 c),
// and the mean of m over the disc is
//   m + spread conj(D) D m,                spread = rho^2 (1 - gamma / 5) / 2.
#pragma once
#include "disc/sums.hpp"
#include "lens/solver.hpp"
#include "lens/sources.hpp"

namespace sg::SG_ISA {

// The sums over the images of a source in each lane.
struct Multipole {
  Lanes point, curvature;  // The magnification is point + spread * curvature.
  Lanes error, reach;      // The size of the next term, and the square of the series' ratio.
  Complex<Lanes> moment, by_source;
  Lanes by_mass[2], by_place[2];
};

SG_INLINE double spread_of(const Disc& disc) {
  return 0.5 * square(disc.rho) * (1 - disc.gamma / 5);
}

// The terms of one image, in units of its magnification.
struct ImageSeries {
  Lanes m, m_cubed, shear_norm, b_norm, rest;
  Complex<Lanes> a, b, c, a_squared, slope;  // slope is D m / m.
  Lanes curvature;

  template <int Order>
  SG_INLINE ImageSeries(const Moments<Order, Lanes>& s, const Lanes& magnification)
      : m(magnification), a(s[2]), b(s[3] * -2.0), c(s[4] * 6.0) {
    m_cubed = square(m) * m;
    shear_norm = norm(a);
    b_norm = norm(b);
    a_squared = a * a;
    slope = (times_conj(b, a) - times_conj(a_squared, b)) * square(m);
    rest = m_cubed * neg_mul_add(dot(c, a_squared), 2.0, b_norm * mul_add(shear_norm, 2.0, 1.0));
    curvature = mul_add(norm(slope), 3.0, rest);
  }

  // The square of the rate at which m changes, from all its derivatives up to the second.
  SG_INLINE Lanes rate() const {
    const Complex<Lanes> second =
        scale_add(times_conj(c, a) + a * (times_conj(a_squared, c) - from_real(b_norm * 3.0)),
                  m_cubed, slope * slope * 3.0);
    // The slope's weight is what it needs on the flank of a ridge, where the others vanish.
    return mul_add(norm(slope), 6.0, magnitude(curvature) + sum_of_parts(second));
  }

  // What the spread adds to the image's place, beyond z * curvature.
  SG_INLINE Complex<Lanes> drift() const { return (conj(slope) * 2.0 - times_conj(slope, a)) * m; }

  // The derivatives of m + spread conj(D) D m by a, b and c, with their conjugates held fixed.
  struct Partials {
    Complex<Lanes> a, b, c;
  };

  SG_INLINE Partials partials(double spread) const {
    const Complex<Lanes> twisted = conj(slope) - times_conj(slope, a),
                         by_a = scale_add(times_conj(slope - times_conj(a, slope) * 2.0, b),
                                          square(m) * 3.0,
                                          (conj(a) * b_norm - times_conj(a, c)) * (m_cubed * 2.0));
    const Lanes through_m = m * mul_add(mul_add(norm(slope), 15.0, rest * 4.0), spread, 1.0);
    return {scale_add(conj(a), through_m, by_a * spread),
            scale_add(times_conj(twisted, a), square(m) * (3 * spread),
                      conj(b) * (m_cubed * mul_add(shear_norm, 2 * spread, spread))),
            conj(a_squared) * (m_cubed * -spread)};
  }
};

// The chain rule, from the partials through the image's own movement to the source and the lens.
// A mass at 1 / r adds r^2, -2 r^3 and 6 r^4 to a, b and c. direct(r, ...) is the sum of the
// partials times 1, r and r^2, with these weights.
template <class Solver, class From, class Direct>
SG_INLINE void add_gradient(Multipole& sums, const Solver& solver, const Lanes& m,
                            const Complex<Lanes>& shear, const Complex<Lanes>& by_z, From from,
                            const MaskOf<Lanes>& counts, Direct direct) {
  const Complex<Lanes> by_source = (conj(by_z) - times_conj(by_z, shear)) * (m * 2.0);
  const auto add = [&](Lanes& sum, const Lanes& term) SG_INLINE_LAMBDA {
    sum = select(counts, mul_add(term, magnitude(m), sum), sum);
  };
  add(sums.by_source.re, by_source.re);
  add(sums.by_source.im, by_source.im);
  for (int k = 0; k < 2; ++k) {
    const Complex<Lanes> r = reciprocal(from(k));
    add(sums.by_mass[k], (mul_add(direct(r, 2, -4, 12), r, by_source) * r).re);
    add(sums.by_place[k],
        (mul_add(direct(r, 4, -12, 48), r, by_source) * (r * r)).re * solver.mass(k));
  }
}

// `y` is the source in the solver's frame. A point has only the first term.
template <bool HasSize, bool WithGradient, class Solver>
SG_OUTLINE Multipole sum_series(const Solver& solver, const Complex<Lanes>& y, const Disc& disc,
                                bool with_moment) {
  const double spread = spread_of(disc), rho_squared = square(disc.rho);
  Multipole sums{};
  solver.for_each_image([&](const Complex<Lanes>& z, const Lanes& m, auto from) SG_INLINE_LAMBDA {
    const Lanes size = magnitude(m);
    // A fainter image adds nothing, and its terms could overflow.
    const MaskOf<Lanes> counts = 1e-24 < size;
    const auto s = moments_of < !HasSize ? 3 : WithGradient ? 5 : 4 > (solver, from);
    Complex<Lanes> place = z - y;
    sums.point = sums.point + size;
    if constexpr (HasSize) {
      const ImageSeries series(s, m);
      // A small mass can hide beneath those derivatives, so the way to the nearest mass counts too.
      const Lanes rate = series.rate() * rho_squared,
                  reach = mul_add(square(m) * (series.shear_norm + 1.0),
                                  s.closeness * (2 * rho_squared), rate);
      sums.curvature = sums.curvature + select(counts, size * series.curvature, 0.0);
      sums.error = sums.error + select(counts, size * rate * reach, 0.0);
      sums.reach = greater(select(counts, reach, 0.0), sums.reach);
      if (with_moment)
        place = scale_add(place, mul_add(series.curvature, spread, 1.0), series.drift() * spread);
      if constexpr (WithGradient) {
        const ImageSeries::Partials by = series.partials(spread);
        add_gradient(
            sums, solver, m, s[2],
            mul_add(by.a, series.b, mul_add(by.b, series.c, by.c * s[5] * -24.0)), from, counts,
            [&](const Complex<Lanes>& r, double first, double second, double third)
                SG_INLINE_LAMBDA {
                  return mul_add(scale_add(by.b, Lanes(second), by.c * r * third), r, by.a * first);
                });
      }
    } else if constexpr (WithGradient) {
      const Complex<Lanes> by_a = conj(s[2]) * m;
      add_gradient(sums, solver, m, s[2], by_a * s[3] * -2.0, from, counts,
                   [&](const Complex<Lanes>&, double first, double, double)
                       SG_INLINE_LAMBDA { return by_a * first; });
    }
    if (with_moment) sums.moment = select(counts, scale_add(place, size, sums.moment), sums.moment);
  });
  return sums;
}

template <class Solver>
SG_INLINE Multipole multipole_of(const Solver& solver, const Complex<Lanes>& y, const Disc& disc,
                                 const Wanted& wanted) {
  if constexpr (Solver::has_parameters) {
    if (disc.rho == 0)
      return (wanted.gradient ? sum_series<false, true, Solver>
                              : sum_series<false, false, Solver>)(solver, y, disc, wanted.moment);
    if (wanted.gradient) return sum_series<true, true>(solver, y, disc, wanted.moment);
  }
  return sum_series<true, false>(solver, y, disc, wanted.moment);
}

SG_INLINE Lanes by_parameter(const Multipole& sums, const Variation& change) {
  return mul_add(sums.by_mass[0], change.mass[0], sums.by_mass[1] * change.mass[1]) +
         mul_add(sums.by_place[0], change.place[0], sums.by_place[1] * change.place[1]);
}

// A bound on the series' error, if no caustic touches the disc.
SG_INLINE Lanes error_of(const Multipole& sums) {
  return select(sums.reach < 0.3, sums.error, infinity);
}

}  // namespace sg::SG_ISA
