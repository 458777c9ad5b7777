#include "solve/fast/middle_degree.hpp"

#include "arith/arrays.hpp"
#include "solve/fast/roots_in_lanes.hpp"

namespace sg::SG_ISA {

void approach_roughly(Point* roots, const Point* poly, int degree) {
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
      const Lanes crowding = norm(push) + square(degree / 2.0) / z_norm;
      moving = moving || any(moves && Lanes(square(0.1)) < step_norm * crowding);
    }
  }
  for (int i = 0; i < degree; ++i) {
    const Point z{re[now][i], im[now][i]};
    if (is_finite(z) && !is_zero(z)) roots[i] = z;
  }
}

bool polish_middle_degree(Point* roots, const Point* poly, int degree) {
  using Lanes = Pack<1>;
  double norms[max_lane_degree + 1];
  if (!prepare_norms(norms, poly, degree)) return false;
  const int packs = (degree + Lanes::width - 1) / Lanes::width;
  Polished<Lanes> found[max_lane_degree / Lanes::width];
  for (int i = 0; i < packs; ++i) {
    found[i].z = load_points<Lanes>(roots + i * Lanes::width, degree - i * Lanes::width);
    found[i].converged = no_lanes<Lanes>();
  }
  for (int step = 0, open = packs; open > 0; ++step) {
    if (step == 4) return false;
    open = 0;
    for (int i = 0; i < packs; ++i) {
      if (all(found[i].converged)) continue;
      found[i] = polish(poly, norms, degree, allowance_for(degree), found[i].z);
      if (any(found[i].hopeless && !found[i].converged)) return false;
      open += all(found[i].converged) ? 0 : 1;
    }
  }
  Point points[max_lane_degree];
  for (int i = 0; i < packs; ++i) store_points(points + i * Lanes::width, Lanes::width, found[i].z);
  for (int i = 0; i < packs; ++i)
    if (!all(found[i].clearance < distance_to_next(found[i].z, points, degree))) return false;
  copy(roots, points, degree);
  return true;
}

}  // namespace sg::SG_ISA
