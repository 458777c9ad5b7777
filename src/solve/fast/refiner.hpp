// The stage between the fast check and the sure solver, for ill-conditioned and double roots.
//
// With distinct points z_j and Weierstrass's corrections W_j = p(z_j) / (a_n prod (z_j - z_k)),
//   p(z) = a_n prod (z - z_j) (1 + sum W_j / (z - z_j)).
// The last factor gives both the step and, by Rouche's theorem, the certificate. Only p(z_j) needs
// compensated arithmetic. docs/accuracy.md derives the constants.
#pragma once
#include "iterate/pair_step.hpp"
#include "iterate/polish.hpp"
#include "lanes/pack.hpp"
#include "solve/degree.hpp"

namespace sg::SG_ISA {

// C is the coefficients' type: lanes for a polynomial in each, or double for a root in each.
// All lengths are squares.
template <class C>
class Refiner {
 public:
  using Lanes = Pack<1>;
  using Points = Complex<Lanes>;
  using Flags = MaskOf<Lanes>;

  // For a degree that fits the lanes.
  SG_INLINE Refiner(const Complex<C>* poly, int degree, bool accurate)
      : poly_(poly),
        degree_(degree),
        packs_(roots_in_lanes ? (degree + Lanes::width - 1) / Lanes::width : degree),
        accurate_(accurate) {}

  // Pack i is root i of each polynomial, or a run of roots whose spare lanes repeat the last.
  SG_INLINE int packs() const { return packs_; }
  SG_INLINE Points points(int i) const { return points_.pack(i); }
  SG_INLINE void start_at(int i, const Points& z) { points_.set(i, z); }

  // Returns the `moving` polynomials whose points have become their whole set of roots.
  // One that is done stands still, which keeps its result independent of its neighbours.
  SG_OUTLINE Flags run(Flags moving, int sweeps) {
    Flags certified = no_lanes<Lanes>();
    if constexpr (roots_in_lanes) {
      if (!prepare_norms(norms_, poly_, degree_)) return certified;
    } else {
      moving = moving && prepare_norms(norms_, poly_, degree_);
    }
    for (int sweep = 0; sweep < sweeps && any(moving); ++sweep) {
      Verdict verdict = survey_all(moving);
      if (any(verdict.crowded)) {
        part_points(verdict.crowded);
        verdict = survey_all(moving);
      }
      const Flags done = move(verdict);
      certified = certified || done;
      moving = verdict.finite && !done;
      clustered_ = verdict.clustered && moving;
      if (roots_in_lanes && sweep >= 3 && any(clustered_)) break;
    }
    return certified;
  }

  // After `run`: three or more points are closing in on one place, which this does only linearly.
  SG_INLINE Flags clustered() const { return clustered_; }

 private:
  static constexpr bool roots_in_lanes = is_scalar<C>;
  static constexpr int capacity = max_lane_degree / (roots_in_lanes ? Lanes::width : 1);
  // The most that a double root's half gap may be, relative to its modulus.
  static constexpr double double_root_gap = 4 * least_half_gap;

  class Column {
   public:
    SG_INLINE Points pack(int i) const {
      return {Lanes::load(re_ + i * Lanes::width), Lanes::load(im_ + i * Lanes::width)};
    }
    SG_INLINE void set(int i, const Points& z) {
      store(re_ + i * Lanes::width, z.re);
      store(im_ + i * Lanes::width, z.im);
    }
    // Root j of each lane's polynomial.
    SG_INLINE Points root(int j) const { return roots_in_lanes ? Points{re_[j], im_[j]} : pack(j); }

   private:
    alignas(Lanes) double re_[capacity * Lanes::width], im_[capacity * Lanes::width];
  };

  // What a step needs to know of one pack's points.
  struct Survey {
    Lanes nearest, noise;  // The distance to the next point, and the rounding in W.
    Flags paired;          // It and the next point are better solved for together.
  };

  // What holds for whole polynomials.
  struct Verdict {
    Flags finite;
    Flags crowded;  // Two points coincide, or nearly.
    Flags clustered;
    Flags counted;  // Each point has a true root to itself, or shares two with its neighbour.
    Flags resting;  // The residuals are so small that Weierstrass's step needs no new check.
  };

  SG_INLINE Lanes numbers(int i) const {
    if constexpr (roots_in_lanes)
      return lesser(lane_numbers<Lanes>() + i * Lanes::width, Lanes(degree_ - 1));
    return i;
  }

  // From a mask of roots to a mask of their polynomials.
  static SG_INLINE Flags for_all_roots(const Flags& mask) {
    if constexpr (roots_in_lanes) return all(mask) ? all_lanes<Lanes>() : no_lanes<Lanes>();
    return mask;
  }

  SG_OUTLINE void part_points(const Flags& chosen) {
    for (int i = 0; i < packs_; ++i) {
      const Points z = points(i);
      const Lanes share = mul_add(numbers(i), 0.5 * least_half_gap, 0.25 * least_half_gap);
      const Flags near = chosen && surveys_[i].nearest < norm(z) * square(least_half_gap);
      points_.set(i, select(near, scale_add(slanted(z), share, z), z));
    }
  }

  SG_OUTLINE Verdict survey_all(const Flags& moving) {
    Verdict verdict{moving, no_lanes<Lanes>(), no_lanes<Lanes>(), moving, moving};
    for (int i = 0; i < packs_; ++i) survey(i, verdict);
    return {for_all_roots(verdict.finite), moving && !for_all_roots(!verdict.crowded),
            !for_all_roots(!verdict.clustered), for_all_roots(verdict.counted),
            for_all_roots(verdict.counted && verdict.resting)};
  }

  SG_INLINE void survey(int i, Verdict& verdict) {
    const Points z = points(i);
    const Lanes z_norm = norm(z), number = numbers(i);
    Points product = to_lanes<Lanes>(poly_[degree_]), value = product;
    Lanes terms = norms_[degree_], nearest = infinity, second = infinity;
    for (int j = degree_ - 1; j >= 0; --j) {
      value = mul_add(value, z, to_lanes<Lanes>(poly_[j]));
      terms = mul_add(terms, z_norm, Lanes(norms_[j]));
      if (!roots_in_lanes && j == i) continue;
      Points gap = z - points_.root(j);
      Lanes distance = norm(gap);
      if constexpr (roots_in_lanes) {
        const Flags own = magnitude(number - j) < Lanes(0.5);
        gap.re = select(own, Lanes(1.0), gap.re);
        distance = select(own, Lanes(infinity), distance);
      }
      product = product * gap;
      note_distance(nearest, second, distance);
    }
    const double n = degree_;
    const Lanes inverse = Lanes(1.0) / norm(product), scale = terms * inverse * (n + 1);
    Lanes noise = scale * square(3.5 * n * unit_roundoff);
    const Lanes tiny = z_norm * square(double_root_gap);
    // Compensation is for a point that is near its root, where plain rounding would blur its disc.
    const Flags blurred =
        accurate_ ? all_lanes<Lanes>()
                  : norm(value) * inverse < noise * 1e4 && nearest < noise * square(16 * n);
    if (any(blurred)) {
      value = select(blurred, compensated_horner(poly_, degree_, z), value);
      noise = select(blurred, scale * square(compensated_noise(degree_)), noise);
    }
    const Points correction = times_conj(value, product) * inverse;
    corrections_.set(i, correction);

    const Lanes size = norm(correction), bound = mul_add(size, 1.2, noise * 8.0);
    const Flags apart = bound * square(2 * n) < nearest,
                paired = (!apart || nearest * 0.25 < tiny) && nearest * 16.0 < second;
    surveys_[i] = {nearest, noise, paired};
    // Within these, no partial product can have underflowed.
    const Flags in_range = terms < Lanes(1 / least_trusted_norm) && inverse < Lanes(1e140) &&
                           Lanes(least_trusted_norm) < lesser(inverse, nearest);
    // The step is cubic, so from 2^-20 it leaves only its own rounding.
    const Flags isolated = accurate_ ? apart && size < lesser(nearest, z_norm) * 0x1p-40 : apart;
    const Flags is_double = paired && greater(nearest * 0.25, bound) < tiny &&
                            tiny * square(8 * n) < second && noise < z_norm * square(0x1p-47);
    verdict.finite = verdict.finite && size < Lanes(infinity);
    verdict.crowded = verdict.crowded || nearest < z_norm * square(least_half_gap / 16);
    verdict.clustered = verdict.clustered ||
                        (!paired && nearest < size * square(8.0) && second < z_norm * square(1e-3));
    verdict.counted = verdict.counted && in_range && (isolated || is_double);
    verdict.resting = verdict.resting && !paired && size * square(100 * n) < z_norm &&
                      norm(value) < terms * square(accurate_ ? 0 : 1.4 * n * unit_roundoff);
  }

  // Takes a step, and returns the polynomials that it has finished.
  SG_INLINE Flags move(const Verdict& verdict) {
    const Flags stepping = verdict.finite && !verdict.resting;
    Flags done = verdict.counted && stepping;
    PairStep<Lanes> steps[capacity];
    for (int i = 0; i < packs_ && any(stepping); ++i) steps[i] = step(i);
    for (int i = 0; i < packs_ && any(done); ++i)
      done = for_all_roots(done && has_small_residual(poly_, norms_, degree_, steps[i].root));
    for (int i = 0; i < packs_; ++i) {
      Points z = select(verdict.resting, points(i) - corrections_.pack(i), points(i));
      if (any(stepping)) z = select(done, steps[i].root, select(stepping, steps[i].next, z));
      points_.set(i, z);
    }
    return done || verdict.resting;
  }

  // 1 / (1 + sum W_j / (z - z_j)), without the points that are nearer than `gap`.
  SG_INLINE Points weight_at(const Points& z, const Lanes& gap) const {
    Points sum = from_real(Lanes(1.0));
    for (int j = 0; j < degree_; ++j) {
      const Points apart = z - points_.root(j);
      const Lanes distance = norm(apart);
      sum = scale_add(times_conj(corrections_.root(j), apart),
                      select(distance < gap, Lanes(0.0), Lanes(1.0) / distance), sum);
    }
    return reciprocal(sum);
  }

  // Borsch-Supan's step, which is Aberth's in terms of W. Both points of a pair weight their
  // corrections at its middle, so that they solve the same quadratic.
  SG_INLINE PairStep<Lanes> step(int i) const {
    const Survey& found = surveys_[i];
    const Points z = points(i), own = corrections_.pack(i);
    Points partner = z, other = own;
    for (int j = 0; j < degree_ && any(found.paired); ++j) {
      const Flags is_partner = found.paired && magnitude(norm(z - points_.root(j)) -
                                                         found.nearest) < found.nearest * 0.5;
      partner = select(is_partner, points_.root(j), partner);
      other = select(is_partner, corrections_.root(j), other);
    }
    const Points weight = weight_at((z + partner) * 0.5, found.nearest * 0.5);
    const Points root = neg_mul_add(own, weight, z);
    if (!any(found.paired)) return {root, root};
    const PairStep<Lanes> pair = pair_step(z, partner, own * weight, other * weight, found.noise);
    return {select(found.paired, pair.root, root), select(found.paired, pair.next, root)};
  }

  Column points_, corrections_;
  Survey surveys_[capacity];
  Flags clustered_ = no_lanes<Lanes>();
  C norms_[max_lane_degree + 1];
  const Complex<C>* poly_;
  int degree_, packs_;
  bool accurate_;
};

}  // namespace sg::SG_ISA
