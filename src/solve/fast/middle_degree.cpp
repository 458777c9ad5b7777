#include "solve/fast/middle_degree.hpp"

#include "arith/arrays.hpp"
#include "solve/fast/aberth.hpp"
#include "solve/fast/roots_in_lanes.hpp"

namespace sg::SG_ISA {
namespace {

// Aberth's method in single precision, where one or two registers hold all the roots. It only
// improves the points, and leaves those whose powers are out of range. It gives up, and returns
// false, if more than `most_astray` are astray at the start.
bool approach_roughly(Point* roots, const Point* poly, int degree, int most_astray) {
  using Lanes = RoughPack<1>;
  using Rough = native::Rough;
  Complex<Rough> rough[max_lane_degree + 1];
  Rough sizes[max_lane_degree + 1], re[2][max_lane_degree], im[2][max_lane_degree];
  for (int k = 0; k <= degree; ++k) {
    rough[k] = {static_cast<Rough>(poly[k].re), static_cast<Rough>(poly[k].im)};
    sizes[k] = static_cast<Rough>(sum_of_parts(poly[k]) * 0x1p-23);
  }
  const int end = (degree + Lanes::width - 1) / Lanes::width * Lanes::width;
  for (int i = 0; i < end; ++i) {
    re[0][i] = static_cast<Rough>(roots[lesser(i, degree - 1)].re);
    im[0][i] = static_cast<Rough>(roots[lesser(i, degree - 1)].im);
  }
  int now = 0;
  bool moving = true;
  for (int sweep = 0; sweep < 24 && moving; ++sweep, now = 1 - now) {
    moving = false;
    int astray = 0;
    // No pack waits for another's new points, so the processor can overlap them.
    for (int first = 0; first < end; first += Lanes::width) {
      const Complex<Lanes> z{Lanes::load(re[now] + first), Lanes::load(im[now] + first)};
      const Lanes z_norm = norm(z), modulus = square_root(z_norm), floor = z_norm * 1e-15;
      Taylor<Lanes> at{to_lanes<Lanes>(rough[degree]), from_real(Lanes(0.0)), {}};
      Complex<Lanes> push = at.dp;
      Lanes noise = sizes[degree];
      for (int k = degree - 1; k >= 0; --k) {
        horner_step<1>(at, z, to_lanes<Lanes>(rough[k]));
        noise = mul_add(noise, modulus, sizes[k]);
        const Complex<Lanes> gap = z - Complex<Lanes>{re[now][k], im[now][k]};
        push = scale_add(gap, Lanes(1.0) / floored_norm(gap, floor), push);
      }
      // The squares of p and p' may be out of range, but not of these.
      const Lanes unit = Lanes(1.0) / noise;
      const Complex<Lanes> p = at.p * unit, step = aberth_step(p, at.dp * unit, conj(push));
      const Lanes step_norm = norm(step);
      const MaskOf<Lanes> moves = step_norm < Lanes(infinity) && Lanes(1.0) < norm(p);
      const Complex<Lanes> next = select(moves, z - step, z);
      store(re[1 - now] + first, next.re);
      store(im[1 - now] + first, next.im);
      // A step under a tenth of the distance to the neighbours leaves little for the polish.
      const Lanes length = crowded_length(step, push, z_norm, degree);
      moving = moving || any(moves && Lanes(square(0.1)) < length);
      if (sweep == 0)
        astray +=
            count_astray(length, !(norm(p) < Lanes(1.0)), lesser(Lanes::width, degree - first));
    }
    if (astray > most_astray) return false;
  }
  for (int i = 0; i < degree; ++i) {
    const Point z{re[now][i], im[now][i]};
    if (is_finite(z) && !is_zero(z)) roots[i] = z;
  }
  return true;
}

// It writes only certified roots. The points are guesses if they were near roots as far as it went.
// For a real polynomial, the first `pairs` points may each stand for its mirror image too. Those
// images then come last.
Outcome polish_all(Point* roots, const Point* poly, int degree, int pairs = 0) {
  using Lanes = Pack<1>;
  double norms[max_lane_degree + 1];
  if (!prepare_norms(norms, poly, degree)) return Outcome::nothing;
  const int count = degree - pairs, packs = (count + Lanes::width - 1) / Lanes::width;
  Polished<Lanes> found[max_lane_degree / Lanes::width];
  const auto start = [&](int i) {
    return load_points<Lanes>(roots + i * Lanes::width, count - i * Lanes::width);
  };
  const auto failure = [&] {
    for (int i = 0; i < packs; ++i)
      if (!all(norm(found[i].z - start(i)) < norm(found[i].z) * square(near_share)))
        return Outcome::nothing;
    return Outcome::guesses;
  };
  for (int i = 0; i < packs; ++i) {
    found[i].z = start(i);
    found[i].converged = no_lanes<Lanes>();
  }
  for (int step = 0, open = packs; open > 0; ++step) {
    if (step == 4) return failure();
    open = 0;
    for (int i = 0; i < packs; ++i) {
      if (all(found[i].converged)) continue;
      found[i] = polish(poly, norms, degree, allowance_for(degree), found[i].z);
      if (any(found[i].hopeless && !found[i].converged)) return failure();
      open += all(found[i].converged) ? 0 : 1;
    }
  }
  Point points[max_lane_degree];
  for (int i = 0; i < packs; ++i) store_points(points + i * Lanes::width, Lanes::width, found[i].z);
  for (int i = 0; i < pairs; ++i) points[count + i] = conj(points[i]);
  MaskOf<Lanes> in_place = all_lanes<Lanes>();
  for (int i = 0; i < packs; ++i) {
    const Lanes nearest = distance_to_next(found[i].z, points, degree);
    if (!all(found[i].clearance < nearest)) return failure();
    in_place = in_place && kept_its_place(norm(found[i].z - start(i)), nearest);
  }
  copy(roots, points, degree);
  return all(in_place) ? Outcome::in_place : Outcome::certified;
}

// A real polynomial needs only half of its complex roots polished. Every rounding treats a point
// and its mirror image alike, so a real estimate stays real. Conjugates end side by side, and
// first.
bool polish_upper_half(Point* roots, const Point* poly, int degree) {
  // Well above the error of single precision, and well under the usual spacing of roots.
  constexpr double real_share = 1e-3;
  Point points[max_lane_degree + 1], reals[max_lane_degree + 1];
  int pairs = 0, real_count = 0;
  for (int i = 0; i < degree; ++i) {
    const double least = magnitude(roots[i].re) * real_share;
    points[pairs] = roots[i];
    reals[real_count] = {roots[i].re, 0};
    pairs += roots[i].im > least ? 1 : 0;
    real_count += magnitude(roots[i].im) <= least ? 1 : 0;
  }
  if (2 * pairs + real_count != degree) return is_certified(polish_all(roots, poly, degree));
  copy(points + pairs, reals, real_count);
  if (!is_certified(polish_all(points, poly, degree, pairs))) return false;
  for (int i = 0; i < pairs; ++i) {
    roots[2 * i] = conj(points[i]);
    roots[2 * i + 1] = points[i];
  }
  copy(roots + 2 * pairs, points + pairs, real_count);
  return true;
}

// After approach_roughly. Double precision takes over where single could not part the roots.
SG_INLINE bool finish(Point* roots, const Point* poly, int degree, bool by_halves) {
  return (by_halves ? polish_upper_half(roots, poly, degree)
                    : is_certified(polish_all(roots, poly, degree))) ||
         solve_by_aberth(roots, poly, degree);
}

}  // namespace

bool solve_middle_degree(Point* roots, const Point* poly, int degree) {
  approach_roughly(roots, poly, degree, degree);
  return finish(roots, poly, degree, is_real(poly, degree));
}

Outcome follow_middle_degree(Point* roots, const Point* poly, int degree) {
  const Outcome polished = polish_all(roots, poly, degree);
  if (polished != Outcome::nothing) return polished;
  if (!all_finite(roots, degree) || !approach_roughly(roots, poly, degree, most_astray(degree)))
    return Outcome::nothing;
  return finish(roots, poly, degree, false) ? Outcome::certified : Outcome::guesses;
}

}  // namespace sg::SG_ISA
