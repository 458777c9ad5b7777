// A Sampler for any solver of point sources.
#pragma once
#include "arith/status.hpp"
#include "disc/fine.hpp"
#include "disc/sampler.hpp"
#include "lens/newton.hpp"
#include "lens/sources.hpp"

namespace sg::SG_ISA {

template <class Solver>
class ImageSums : public Sampler {
 public:
  ImageSums(Solver& solver, const Wanted& wanted)
      : Sampler(sample_packs, wanted), solver_(solver) {}

  // The centre is in the solver's frame, as the masses are.
  void start(const Masses& masses, const Point& centre, const Disc& disc) {
    masses_ = &masses;
    centre_ = centre;
    double scale = greater(1.0, larger_part(centre));
    for (int k = 0; k < masses.count; ++k) scale = greater(scale, larger_part(masses.place[k]));
    restart(lesser(8 * unit_roundoff * scale, 1e-5 * disc.rho));
    // Rounded nodes must still make a circle, both in this frame and in the caller's.
    if (disc.rho <
        1e-12 * greater(1.0, larger_part(centre) + larger_part(lane_of(solver_.origin(), 0))))
      give_up();
    const double finest = disc.tolerance * lesser(disc.rho, 1.0);
    is_fine_ = finest < 100 * unit_roundoff * scale;
    has_anchor_ = false;
    failures_ = 0;
    // After a step with this error, an image is off by about as much.
    aim_ = {lesser(1e-7, 0.01 * finest), 1e-4};
  }

 private:
  static void sample_packs(Sampler& sampler, RimValues* values, const Complex<Lanes>* offsets,
                           int count) {
    auto& self = static_cast<ImageSums&>(sampler);
    Complex<Lanes> y[most_packs]{};
    for (int pack = 0; pack < count; ++pack)
      y[pack] = to_lanes<Lanes>(self.centre_) + offsets[pack];
    self.solver_.guess_nodes(y, count);
    for (int pack = 0; pack < count; ++pack) {
      if (!self.has_given_up()) {
        self.solver_.solve_node(pack, y[pack], self.aim_);
        if (self.solver_.doubtful_lanes() != 0) self.step_off_caustics(y[pack]);
      }
      self.sum_images(values[pack]);
      if (self.is_fine_) self.sum_finely(values[pack], offsets[pack]);
    }
  }

  // W is continuous, so a node that has hit a caustic exactly may move by a few roundings.
  SG_OUTLINE void step_off_caustics(Complex<Lanes> y) {
    for (int attempt = 0;; ++attempt) {
      int worst = CMPLX_OK;
      for_each_lane(solver_.doubtful_lanes(), [&](int lane) {
        worst = worse(worst, solver_.status(lane));
        // A node that is redone alone, in twice the precision, costs as much as many.
        charge(solver_.root_count());
      });
      if (worst == CMPLX_OK) return;
      if (worst < 0 && ++failures_ == failure_limit) give_up();
      if (attempt == 2) return doubt();
      const Lanes size =
          (sum_of_parts(y) + sum_of_parts(solver_.origin()) + 1e-10) * (8 * unit_roundoff);
      y = scale_add(to_lanes<Lanes>(Point{0.6, 0.8}), size, y);
      solver_.guess_nodes(&y, 1);
      solver_.solve_node(0, y, aim_);
    }
  }

  SG_INLINE void sum_images(RimValues& values) const {
    const Complex<Lanes> zero = from_real(Lanes(0.0));
    values.w = zero;
    const Wanted wanted = this->wanted();
    if (wanted.moment) values.squares = zero;
    if (wanted.gradient) values.by_parameter[0] = values.by_parameter[1] = zero;
    values.brightness = lesser(solver_.total_magnification(), Lanes(1e30));
    solver_.for_each_image([&](const Complex<Lanes>& z, const Lanes& m,
                               [[maybe_unused]] auto from) SG_INLINE_LAMBDA {
      const MaskOf<Lanes> is_image = 0.0 < magnitude(m);
      const auto add = [&](Complex<Lanes>& sum, const Complex<Lanes>& term, const Lanes& weight) {
        sum = select(is_image, scale_add(term, weight, sum), sum);
      };
      add(values.w, z, times_sign(1.0, m));
      if (wanted.moment) {
        const Complex<Lanes> from_centre = z - to_lanes<Lanes>(centre_);
        add(values.squares, from_centre * from_centre, times_sign(0.5, m));
      }
      if constexpr (Solver::has_parameters) {
        if (!wanted.gradient) return;
        // A change of the lens moves an image as a shift of the source would.
        const Complex<Lanes> r[] = {reciprocal(from(0)), reciprocal(from(1))},
                             shears[] = {r[0] * r[0] * solver_.mass(0),
                                         r[1] * r[1] * solver_.mass(1)};
        for (int p = 0; p < 2; ++p) {
          const Variation change = solver_.variation(p);
          Complex<Lanes> shift = zero;
          for (int k = 0; k < 2; ++k)
            shift = scale_add(r[k], change.mass[k], scale_add(shears[k], change.place[k], shift));
          add(values.by_parameter[p],
              step_times_jacobian(conj(shift), conj(shift), shears[0] + shears[1]), magnitude(m));
        }
      }
    });
  }

  SG_OUTLINE void sum_finely(RimValues& values, const Complex<Lanes>& offsets) {
    FineSums sums[Lanes::width]{};
    solver_.for_each_image([&](const Complex<Lanes>& z, const Lanes& m, auto /*from*/) {
      for_each_lane(lane_bits(0.0 < magnitude(m)), [&](int lane) {
        sums[lane].add(*masses_, centre_, lane_of(offsets, lane), lane_of(z, lane),
                       lane_of(m, lane));
      });
    });
    if (!has_anchor_) anchor_ = sums[0];
    has_anchor_ = true;
    for (int lane = 0; lane < Lanes::width; ++lane) {
      set_lane(values.w, lane, rounded(sums[lane].w - anchor_.w));
      set_lane(values.squares, lane, rounded(sums[lane].squares - anchor_.squares));
    }
  }

  // A few lost nodes leave a fair value. But each has cost the solver's longest search.
  static constexpr int failure_limit = 60;

  Solver& solver_;
  int failures_ = 0;
  const Masses* masses_ = nullptr;
  Point centre_{};
  Aim aim_{};
  FineSums anchor_{};  // It is taken from every sum before that is rounded.
  bool is_fine_ = false, has_anchor_ = false;
};

}  // namespace sg::SG_ISA
