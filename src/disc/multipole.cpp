// After Cassan (2017). Let a = S_2 at an image, b = a', c = a'', and m = 1 / (1 - |a|^2). The
// derivative by the source is  D = m (d/dz - a d/dconj(z)).  Then
//   D m = m^3 P,                           P = conj(a) b - a^2 conj(b),
//   conj(D) D m = 3 m^5 |P|^2 + m^4 R,     R = |b|^2 (1 + 2 |a|^2) - 2 Re(conj(a)^2 c),
// and the mean of m over a disc whose light has the mean square radius v is
//   m + v conj(D) D m.
// The next term is not computed. docs/error_control.md derives its estimate, and the numbers below.
#include "disc/multipole.hpp"

namespace sg::SG_ISA {
namespace {

// Derived: beside a fold or a cusp, the next term is under the square of `rate`, which has these
// weights, and the terms' ratio is under the last number times that rate.
constexpr double slope_weight = 3.2, curvature_weight = 0.46, ratio_per_rate = 5;
// Derived: the next term of a mass's shear, where the disc's image is t of the way to that mass,
// is under this times t^4.
constexpr double pole_weight = 5.0 / 8;

// Derived: a fainter image adds nothing, and its powers could overflow.
constexpr double faintest_image = 1e-24;

// The terms of one image, over its magnification.
struct ImageSeries {
  Lanes m, m_cubed, a_norm, b_norm, r_term;
  Complex<Lanes> a, b, c, a_squared;
  Complex<Lanes> slope;  // D m / m
  Lanes laplacian;       // conj(D) D m / m

  template <int Order>
  SG_INLINE ImageSeries(const Field<Order, Lanes>& s, const Lanes& signed_magnification)
      : m(signed_magnification), a(s[2]), b(s[3] * -2.0), c(s[4] * 6.0) {
    m_cubed = square(m) * m;
    a_norm = norm(a);
    b_norm = norm(b);
    a_squared = a * a;
    slope = (times_conj(b, a) - times_conj(a_squared, b)) * square(m);
    r_term = m_cubed * neg_mul_add(dot(c, a_squared), 2.0, b_norm * mul_add(a_norm, 2.0, 1.0));
    laplacian = mul_add(norm(slope), 3.0, r_term);
  }

  // 1 / (the distance over which m changes)^2, from all its derivatives up to the second.
  SG_INLINE Lanes rate() const {
    const Complex<Lanes> second =
        scale_add(times_conj(c, a) + a * (times_conj(a_squared, c) - from_real(b_norm * 3.0)),
                  m_cubed, slope * slope * 3.0);
    return mul_add(norm(slope), slope_weight,
                   (magnitude(laplacian) + sum_of_parts(second)) * curvature_weight);
  }

  // What v multiplies in the moment, beside z times the Laplacian.
  SG_INLINE Complex<Lanes> drift() const { return (conj(slope) * 2.0 - times_conj(slope, a)) * m; }

  // The derivatives of m + v conj(D) D m by S_2, S_3 and S_4, with their conjugates held fixed.
  SG_INLINE void differentiate(Complex<Lanes>* by, double v) const {
    const Complex<Lanes> by_a =
        scale_add(times_conj(slope - times_conj(a, slope) * 2.0, b), square(m) * 3.0,
                  (conj(a) * b_norm - times_conj(a, c)) * (m_cubed * 2.0));
    const Lanes through_m = m * mul_add(mul_add(norm(slope), 15.0, r_term * 4.0), v, 1.0);
    by[0] = scale_add(conj(a), through_m, by_a * v);
    by[1] = scale_add(times_conj(conj(slope) - times_conj(slope, a), a), square(m) * (-6 * v),
                      conj(b) * (m_cubed * mul_add(a_norm, -4 * v, -2 * v)));
    by[2] = conj(a_squared) * (m_cubed * (-6 * v));
  }
};

SG_INLINE Lanes real_product(const Complex<Lanes>& a, const Complex<Lanes>& b, const Lanes& sum) {
  return mul_add(a.re, b.re, neg_mul_add(a.im, b.im, sum));
}

// by[n - 1] is the derivative by S_n, and is given from n = 2. The image moves with S_1, and so
// changes the others. That gives by[0], which is also the conjugate derivative by the source.
template <int Varied, int Order>
SG_INLINE void add_motion(Complex<Lanes>* by, const Field<Order, Lanes>& field, const Lanes& m) {
  Complex<Lanes> by_z = by[1] * field[3] * -2.0;
  SG_UNROLL
  for (int n = 3; n <= Varied; ++n) by_z = mul_add(by[n - 1], field[n + 1] * (-1.0 * n), by_z);
  by[0] = (conj(by_z) - times_conj(by_z, field[2])) * m;
}

template <bool HasSize, bool HasGradient>
SG_OUTLINE void sum_series(Multipole& sums, const Solution& lens, const Complex<Lanes>& y,
                           double rho, const Weight& second, const Weight& fourth, Outputs wanted) {
  constexpr int varied = HasSize ? 4 : 2;
  const bool has_moment = (wanted & bit(moment)) != 0;
  const double v = 0.5 * square(rho) * second.value;
  const Complex<Lanes> zero = from_real(Lanes(0.0));
  Lanes point = 0.0, laplacian = 0.0, greatest = 0.0, error = 0.0, moment_error = 0.0,
        source_error = 0.0;
  Complex<Lanes> moments = zero, by_y = zero;
  for (int p = 0; HasGradient && p < lens.parameters().count; ++p)
    sums.errors[by_lens + p] = sums.values[by_lens + p].re = 0.0;
  for (const Image& image : lens) {
    const Lanes m = image.magnification, size = magnitude(m);
    const MaskOf<Lanes> counts = faintest_image < size;
    const auto add = [&](Lanes& sum, const Lanes& term)
                         SG_INLINE_LAMBDA { sum = select(counts, mul_add(term, size, sum), sum); };
    ImageField<HasGradient ? varied + 1 : varied> field;
    lens.find_field(field, image);
    Complex<Lanes> place = image.home + image.z - y, by[4] = {zero, conj(field[2]) * m};
    // A derivative's error, for a unit change in S_1 and in S_2.
    Lanes per_shift = 0.0, per_shear = 0.0;
    point = point + size;
    if constexpr (HasSize) {
      const ImageSeries series(field, m);
      // A small mass can hide beneath m's derivatives, so its pole counts too. The image of the
      // disc has a squared radius of under `stretch`.
      const Lanes rate = series.rate() * square(rho),
                  stretch = square(m) * (series.a_norm + 1.0) * (2 * square(rho)),
                  reach = stretch * field.proximity, ratio = mul_add(rate, ratio_per_rate, reach),
                  next = mul_add(lens.pole_strength(field, size * (field.shear_bound + 1.0)),
                                 square(stretch) * pole_weight, square(rate));
      add(laplacian, series.laplacian);
      add(error, next);
      greatest = greater(select(counts, ratio, 0.0), greatest);
      if (has_moment) {
        add(moment_error, mul_add(next, sum_of_parts(place), square_root(next * ratio * stretch)));
        place = scale_add(place, mul_add(series.laplacian, v, 1.0), series.drift() * v);
      }
      if constexpr (HasGradient) {
        series.differentiate(by + 1, v);
        const Lanes by_move = next * square_root(ratio) * derivative_order;
        add(source_error, by_move);
        per_shift = by_move * (1 / rho);
        per_shear = square(rate + reach) * size * (field.shear_bound + 1.0) * derivative_order;
      }
    }
    if constexpr (HasGradient) {
      add_motion<varied>(by, field, m);
      add(by_y.re, by[0].re);
      add(by_y.im, by[0].im);
      lens.for_each_parameter<varied>(
          image, field.inverses, [&](int p, const Complex<Lanes>* changes) SG_INLINE_LAMBDA {
            Lanes sum = (by[0] * changes[0]).re;
            SG_UNROLL
            for (int n = 1; n < varied; ++n) sum = real_product(by[n], changes[n], sum);
            add(sums.values[by_lens + p].re, sum * 2.0);
            if (HasSize)
              add(sums.errors[by_lens + p], mul_add(per_shift, sum_of_parts(changes[0]),
                                                    per_shear * sum_of_parts(changes[1])));
          });
    }
    if (!has_moment) continue;
    add(moments.re, place.re);
    add(moments.im, place.im);
  }
  sums.point = point;
  sums.ratio = greatest;
  sums.values[magnification].re = mul_add(laplacian, v, point);
  sums.values[moment] = moments;
  sums.errors[magnification] = error;
  sums.errors[moment] = moment_error;
  if (HasGradient) {
    sums.values[by_source] = conj(by_y) * (HasSize ? 2 * rho : 2);
    sums.values[by_radius].re = laplacian * (2 * v);
    sums.errors[by_source] = source_error;
    sums.errors[by_radius] = error * derivative_order;
    for_each_output(wanted & by_coefficients, [&](int j) {
      sums.values[j].re = laplacian * (0.5 * square(rho) * second.by[j - by_darkening]);
      sums.errors[j] = error * magnitude(fourth.by[j - by_darkening]);
    });
  }
}

}  // namespace

void sum_multipole(Multipole& sums, const Solution& lens, const Complex<Lanes>& y, double rho,
                   const Weight& second, const Weight& fourth, Outputs wanted) {
  const bool has_gradient = (wanted & singular_outputs) != 0;
  const auto for_points = has_gradient ? sum_series<false, true> : sum_series<false, false>,
             for_discs = has_gradient ? sum_series<true, true> : sum_series<true, false>;
  (rho == 0 ? for_points : for_discs)(sums, lens, y, rho, second, fourth, wanted);
}

void expand_series(Series* const* places, const Solution& lens, const Complex<Lanes>& y, double rho,
                   Outputs wanted) {
  Multipole sums;
  // The magnification's series comes with its first term.
  for (int order = wanted == bit(magnification) ? 1 : 0; order < 2; ++order) {
    sum_multipole(sums, lens, y, rho, {1.0 * order, {}}, {}, wanted);
    for (int lane = 0; lane < Lanes::width; ++lane)
      for_each_rank(places[lane] != nullptr ? wanted : 0, [&](int j, int rank) {
        const Complex<Lanes>& sum = sums.values[j];
        const Point value{lane_of(sum.re, lane),
                          (complex_outputs & bit(j)) != 0 ? lane_of(sum.im, lane) : 0};
        Series& own = places[lane][rank];
        if (order == 0) own.point = value;
        if (j == magnification) own.point = {lane_of(sums.point, lane), 0};
        own = {own.point, value - own.point, lane_of(sums.errors[j], lane),
               lens.status(lane) == CMPLX_OK ? lane_of(sums.ratio, lane) : infinity};
      });
  }
}

}  // namespace sg::SG_ISA
