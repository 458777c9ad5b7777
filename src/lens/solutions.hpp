// The five solutions of the lens equation for a source in each lane, in plain double precision.
// However they were guessed, five distinct converged solutions are all there are. That decides the
// number of images with no threshold on a residual.
#pragma once
#include "arith/arrays.hpp"
#include "lens/equation.hpp"

namespace sg::SG_ISA {

// All in the lighter mass's frame.
template <class L>
struct Solutions {
  Complex<L> z[5];      // The first three are true images.
  MaskOf<L> five;       // Whether the last two are true too, or are each other's partners.
  L magnifications[5];  // After settle. Signed, and zero for false roots.

  // From the quintic's roots in z: the two that miss the lens equation most go last.
  SG_INLINE void classify(const Frame<double>& frame, const Complex<L>& y) {
    L miss[5];
    for (int i = 0; i < 5; ++i) {
      const Field<L> field = field_at(frame, y, z[i]);
      miss[i] = norm(field.mapped - z[i]) * field.closeness / square(field.gain);
    }
    SG_UNROLL
    for (int last = 4; last >= 3; --last) {
      SG_UNROLL
      for (int i = 0; i < last; ++i) {
        const MaskOf<L> worse = miss[last] < miss[i];
        const Complex<L> kept = z[i];
        z[i] = select(worse, z[last], kept);
        z[last] = select(worse, kept, z[last]);
        const L least = lesser(miss[i], miss[last]);
        miss[last] = greater(miss[i], miss[last]);
        miss[i] = least;
      }
    }
    const Complex<L> mapped = field_at(frame, y, z[4]).mapped;
    five = norm(mapped - z[4]) < norm(mapped - z[3]);
  }

  // Far from the lens, a true and a false root lie so close together beside each mass that the
  // quintic cannot part them. But there the lens equation gives them nearly in closed form.
  static SG_INLINE MaskOf<L> is_far(const Frame<double>& frame, const Complex<L>& y) {
    const double s_squared = square(frame.other_x);
    return L(36 * greater(s_squared, 1 / s_squared)) < norm(y);
  }

  SG_INLINE void guess_far(const MaskOf<L>& lanes, const Frame<double>& frame,
                           const Complex<L>& y) {
    const double a = frame.other_x;
    const auto beside = [&](double x, double mass, double other_pull, double partner_x) {
      return root_beside(x, mass, Complex<L>{partner_x - other_pull - y.re, -y.im});
    };
    const Complex<L> guesses[] = {field_at(frame, y, y).mapped,
                                  beside(0, frame.mass, -frame.other_mass / a, 0),
                                  beside(a, frame.other_mass, frame.mass / a, a),
                                  beside(0, frame.mass, -frame.other_mass / a, a),
                                  beside(a, frame.other_mass, frame.mass / a, 0)};
    for (int i = 0; i < 5; ++i) z[i] = select(lanes, guesses[i], z[i]);
    five = five && !lanes;
  }

  // Newton's method from the guesses. Returns the lanes that are certified.
  SG_OUTLINE MaskOf<L> settle(const Frame<double>& frame, const Complex<L>& y) {
    L sensitivity[5];
    rounding_ = 0.0;
    MaskOf<L> right = settle_pair(frame, y, sensitivity + 3);
    for (int i = 0; i < 3; ++i) right = right && settle_image(i, frame, y, sensitivity[i]);
    // Distinct solutions lie about 1 / sqrt(sensitivity) apart or more, and two copies of one far
    // less.
    const auto apart = [&](int i, int j) { return L(1e-2) < norm(z[i] - z[j]) * sensitivity[i]; };
    right = right && apart(0, 1) && apart(0, 2) && apart(1, 2) && apart(3, 4);
    if (any(five))
      for (int i = 0; i < 3; ++i) right = right && (!five || (apart(i, 3) && apart(i, 4)));
    const MaskOf<L> precise = rounding_ < L(square(rounding_tolerance));
    return all(precise) ? right : right && (precise || rounding_acts_as_a_shift(frame, y));
  }

  SG_INLINE L total_magnification() const {
    L total = 0.0;
    for (const L& magnification : magnifications) total = total + magnitude(magnification);
    return total;
  }

 private:
  static constexpr int step_limit = 6;
  // On Step::error. A false root need only be shown to exist.
  static constexpr double image_tolerance = 1e-12, false_root_tolerance = 1e-4;

  // On the total magnification's relative error, beyond that of a tiny shift of the source.
  static constexpr double rounding_tolerance = 4e-12;

  L rounding_;  // The largest Step::rounding among the true images.

  struct Step {
    L sensitivity;
    L rounding;  // The share of `error` that no further step can remove.
    // The step's length squared, rounding included, times the sensitivity. This is the square of
    // Kantorovich's number, and it bounds the relative error of magnification_after.
    L error;
  };

  static SG_INLINE Step judge(const Complex<L>& step, const Field<L>& own, const L& partner_gain,
                              const L& inverse_jacobian_size) {
    const L response = partner_gain * inverse_jacobian_size, response_norm = square(response);
    const L sensitivity = mul_add(response_norm * 8.0, own.bend_bound,
                                  mul_add(response * 6.0, own.twist_bound, own.closeness));
    const L noise = response_norm * own.term_norms * square(2 * unit_roundoff);
    return {sensitivity, noise * sensitivity, (norm(step) + noise) * sensitivity};
  }

  // Rounding shifts the source a little, and differently for each image. That is harmless if one
  // shift of 32 u could do as much. At the centre of a small caustic it could not: there the
  // images' large gradients cancel, and their rounding errors do not.
  SG_OUTLINE MaskOf<L> rounding_acts_as_a_shift(const Frame<double>& frame,
                                                const Complex<L>& y) const {
    Complex<L> gradient = from_real(L(0.0));
    L errors = 0.0;
    for (int i = 0; i < 5; ++i) {
      const Field<L> field = field_at(frame, y, z[i]);
      const L size = magnitude(magnifications[i]);
      const Complex<L> rate =
          times_conj(field.half_bend, field.shear) * (size * square(magnifications[i]) * -4.0);
      const Complex<L> own = rate - times_conj(field.shear, rate);
      gradient = gradient + own;
      errors = errors + mul_add(norm(own), field.term_norms, square(square(size * field.gain)));
    }
    const L scale = greater(L(greater(1.0, square(frame.other_x))), norm(frame.global(y)));
    return errors * square(4 * unit_roundoff) <
           mul_add(norm(gradient) * scale, square(32 * unit_roundoff),
                   square(total_magnification() * rounding_tolerance));
  }

  // 1 / J, carried along a short step.
  static SG_INLINE L magnification_after(const Complex<L>& step, const Field<L>& field,
                                         const L& before) {
    const L change = dot(field.shear, field.half_bend * step) * (before * -4.0);
    return mul_add(before, mul_add(change, change, change), before);
  }

  SG_INLINE MaskOf<L> settle_image(int i, const Frame<double>& frame, const Complex<L>& y,
                                   L& sensitivity) {
    for (int steps = 1;; ++steps) {
      const Field<L> field = field_at(frame, y, z[i]);
      const Complex<L> residual = field.mapped - z[i];
      const L inverse = inverse_jacobian(field.shear);
      const Complex<L> step = step_times_jacobian(residual, residual, field.shear) * inverse;
      const Step judged = judge(step, field, field.gain, magnitude(inverse));
      const MaskOf<L> converged = judged.error < L(image_tolerance);
      z[i] = z[i] + step;
      if (!all(converged) && steps < step_limit) continue;
      magnifications[i] = magnification_after(step, field, inverse);
      sensitivity = judged.sensitivity;
      rounding_ = greater(rounding_, judged.rounding);
      return converged;
    }
  }

  SG_INLINE MaskOf<L> settle_pair(const Frame<double>& frame, const Complex<L>& y, L* sensitivity) {
    const L tolerance = select(five, L(image_tolerance), L(false_root_tolerance));
    Complex<L>* pair = z + 3;
    for (int steps = 1;; ++steps) {
      const Field<L> fields[] = {field_at(frame, y, pair[0]), field_at(frame, y, pair[1])};
      Complex<L> residuals[2];
      for (int i = 0; i < 2; ++i)
        residuals[i] = select(five, fields[i].mapped, fields[1 - i].mapped) - pair[i];
      MaskOf<L> converged = !no_lanes<L>();
      SG_UNROLL
      for (int i = 0; i < 2; ++i) {
        const Complex<L> partner_shear = select(five, fields[i].shear, fields[1 - i].shear);
        const L partner_gain = select(five, fields[i].gain, fields[1 - i].gain);
        const Complex<L> inverse =
            reciprocal(from_real(L(1.0)) - times_conj(fields[i].shear, partner_shear));
        const Complex<L> step =
            step_times_jacobian(residuals[i], select(five, residuals[i], residuals[1 - i]),
                                partner_shear) *
            inverse;
        const Step judged = judge(step, fields[i], partner_gain, sum_of_parts(inverse));
        converged = converged && judged.error < tolerance;
        pair[i] = pair[i] + step;
        sensitivity[i] = judged.sensitivity;
        rounding_ = greater(rounding_, select(five, judged.rounding, L(0.0)));
        magnifications[3 + i] =
            any(five) ? select(five, magnification_after(step, fields[i], inverse.re), L(0.0))
                      : L(0.0);
      }
      if (all(converged) || steps == step_limit) return converged;
    }
  }
};

}  // namespace sg::SG_ISA
