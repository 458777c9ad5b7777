// First guesses at the binary's five roots. Nothing here is trusted.
#pragma once
#include "arith/closed_forms.hpp"
#include "iterate/steps.hpp"
#include "lens/binary/roots.hpp"

namespace sg::SG_ISA {

// Orders the quintic's roots: the two that miss the lens equation most go last.
template <class L>
SG_INLINE void classify(BinaryRoots<L>& roots, const Complex<L>& y) {
  Complex<L>* z = roots.points;
  Complex<L> mapped[5];
  L miss[5];
  SG_UNROLL
  for (int i = 0; i < 5; ++i) {
    const Field<1, L> field = field_at<1>(roots.frame, y, z[i]);
    mapped[i] = field.mapped(y);
    miss[i] =
        norm(mapped[i] - z[i]) * field.proximity * square(guess_power(field.shear_bound + 1.0, -1));
  }
  SG_UNROLL
  for (int last = 4; last >= 3; --last) {
    SG_UNROLL
    for (int i = 0; i < last; ++i) {
      const MaskOf<L> worse = miss[last] < miss[i];
      const Complex<L> kept = z[i];
      z[i] = select(worse, z[last], kept);
      z[last] = select(worse, kept, z[last]);
      if (last == 4) mapped[4] = select(worse, mapped[i], mapped[4]);
      const L least = lesser(miss[i], miss[last]);
      miss[last] = greater(miss[i], miss[last]);
      miss[i] = least;
    }
  }
  roots.image_count = select(norm(mapped[4] - z[4]) < norm(mapped[4] - z[3]), L(5.0), L(3.0));
}

// Far from the lens, a true and a false root lie so close together beside each mass that the
// quintic cannot part them. But there the lens equation gives them nearly in closed form.
template <class L>
SG_INLINE MaskOf<L> is_far(const Frame<L>& frame, const Complex<L>& y) {
  const L s_squared = square(frame.other_x);
  return s_squared * 36.0 < norm(y) && L(36.0) < norm(y) * s_squared;
}

template <class L>
SG_INLINE void guess_far(BinaryRoots<L>& roots, const MaskOf<L>& lanes, const Complex<L>& y) {
  const Frame<L>& frame = roots.frame;
  const L a = frame.other_x, zero = 0.0, pulls[] = {-frame.other_mass / a, frame.mass / a};
  const auto beside = [&](const L& x, const L& mass, const L& other_pull, const L& partner_x) {
    return root_beside(x, mass, Complex<L>{partner_x - other_pull - y.re, -y.im});
  };
  const Complex<L> guesses[] = {
      field_at<1>(frame, y, y).mapped(y), beside(zero, frame.mass, pulls[0], zero),
      beside(a, frame.other_mass, pulls[1], a), beside(zero, frame.mass, pulls[0], a),
      beside(a, frame.other_mass, pulls[1], zero)};
  for (int i = 0; i < 5; ++i) roots.points[i] = select(lanes, guesses[i], roots.points[i]);
  roots.image_count = select(lanes, L(3.0), roots.image_count);
}

// Near a caustic, two to four roots form a cluster that moves fast, and the others hardly move. So
// the origin goes to the cluster, and the two farthest roots are found from where they last were.
// Dividing them out from the constant term leaves the cluster all its digits.
template <class L>
struct Cluster {
  Complex<L> centre;
  Complex<L> far[2];  // The farthest roots, as 1 / (z - centre).
};

// From the roots of a nearby source.
template <class L>
SG_INLINE Cluster<L> cluster_of(const Complex<L>* z) {
  L least = infinity, distances[2] = {0.0, 0.0};
  Complex<L> sum = z[0], far[2] = {sum, sum};
  SG_UNROLL
  for (int i = 1; i < 5; ++i) {
    SG_UNROLL
    for (int j = 0; j < i; ++j) {
      const L distance = norm(z[i] - z[j]);
      sum = select(distance < least, z[i] + z[j], sum);
      least = lesser(distance, least);
    }
  }
  const Complex<L> centre = sum * 0.5;
  SG_UNROLL
  for (int i = 0; i < 5; ++i) {
    const Complex<L> offset = z[i] - centre;
    const L distance = norm(offset);
    const MaskOf<L> is_first = distances[0] < distance;
    far[1] = select(is_first, far[0], select(distances[1] < distance, offset, far[1]));
    far[0] = select(is_first, offset, far[0]);
    distances[1] = greater(distances[1], lesser(distances[0], distance));
    distances[0] = greater(distances[0], distance);
  }
  const L both = L(1.0) / (distances[0] * distances[1]);
  return {centre, {conj(far[0]) * (both * distances[1]), conj(far[1]) * (both * distances[0])}};
}

// The paper's choice of step (section 2.2.3), made for all lanes at once. It leaves five digits.
template <int Degree, class L>
SG_INLINE Complex<L> search_from(Complex<L> z, const Complex<L>* poly) {
  constexpr double last_step = 0.02;
  for (int steps = 0; steps < 10; ++steps) {
    const NewtonTerms<L> newton = newton_terms(horner<2>(poly, Degree, z));
    const L half_f = norm(newton.half_f);
    const bool is_last =
        !any(L(square(last_step)) < half_f || norm(z) * square(last_step) < norm(newton.step));
    z = z - (any(L(laguerre_regime / 4) < half_f) ? laguerre_step<Exact>(newton, Degree)
                                                  : sg_step(newton.step, newton.half_f));
    if (is_last) break;
  }
  return z;
}

// It overwrites the quintic.
template <class L>
SG_INLINE void roots_about(Complex<L>* z, Complex<L>* poly, const Cluster<L>& cluster) {
  Complex<L> reversed[6];
  SG_UNROLL
  for (int k = 0; k <= 5; ++k) reversed[5 - k] = deflate(poly, poly, 5 - k, cluster.centre);
  z[4] = search_from<5>(cluster.far[0], reversed);
  deflate(reversed, reversed, 5, z[4]);
  z[3] = search_from<4>(cluster.far[1], reversed);
  deflate(reversed, reversed, 4, z[3]);
  const Complex<L> cubic[] = {reversed[3], reversed[2], reversed[1], reversed[0]};
  rough_cubic_formula<true>(z, cubic);
  SG_UNROLL
  for (int i = 0; i < 5; ++i) z[i] = cluster.centre + (i < 3 ? z[i] : reciprocal(z[i]));
}

}  // namespace sg::SG_ISA
