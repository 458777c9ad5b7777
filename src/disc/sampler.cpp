#include "disc/sampler.hpp"

#include "arith/status.hpp"

namespace sg::SG_ISA {

Sampler::Sampler(LensModel& lens, const Point& centre, double rho, double tolerance)
    : lens_(lens), centre_(centre) {
  const Extent& extent = lens.extent();
  scale_ = greater(greater(1.0, larger_part(centre)), extent.greatest_coordinate) * extent.stretch;
  // The terms of the rim integral are 1 / rho times its result.
  const double finest = tolerance * lesser(rho, 1.0);
  is_fine_ = finest < fine_threshold * unit_roundoff * scale_;
  aim_ = {lesser(coarsest_node, node_share * finest / extent.stretch), existence_limit, false};
  lens.work() = {};
  const double roots =
      square(lens.caustics().branch_count() / 2 + (extent.stretch > 1 ? 1 : 0)) + 1;
  allow_work(extent.is_tested ? tested_work * square(greater(roots, 5.0)) / Lanes::width
                              : untested_work);
  // Rounded nodes must still make a circle, both in this frame and in the caller's.
  if (rho <
      least_radius * greater(1.0, larger_part(centre) + larger_part(lane_of(lens.origin(), 0))))
    allow_work(0);
}

void Sampler::allow_work(double work) {
  Work& account = lens_.work();
  account.limit = lesser(account.limit, account.spent + work);
  last_refinement_ = account.spent + refinement_share * (account.limit - account.spent);
}

void Sampler::sample(ImageSums* sums, const Complex<Lanes>* offsets, int packs, Outputs wanted) {
  Complex<Lanes> y[most_packs]{};
  for (int pack = 0; pack < packs; ++pack) y[pack] = to_lanes<Lanes>(centre_) + offsets[pack];
  if (!has_given_up()) lens_.guess_nodes(y, packs);
  for (int pack = 0; pack < packs; ++pack) {
    if (has_given_up()) {
      for_each_output(wanted, [&](int j) { sums[pack][j] = from_real(Lanes(0.0)); });
      continue;
    }
    lens_.solve_node(pack, y[pack], aim_);
    if (lens_.redone_lanes() != 0) step_off_caustics(y[pack]);
    sum_images(sums[pack], y[pack], wanted);
    if (is_fine_) sum_finely(sums[pack], offsets[pack]);
  }
}

// W is continuous, so a node that has hit a caustic exactly may move by a few roundings.
SG_OUTLINE void Sampler::step_off_caustics(Complex<Lanes> y) {
  for (int attempt = 0;; ++attempt) {
    int worst = CMPLX_OK;
    for_each_lane(lens_.redone_lanes(),
                  [&](int lane) { worst = worse(worst, lens_.status(lane)); });
    if (worst == CMPLX_OK) return;
    if (attempt == 2) break;
    const Lanes size =
        (sum_of_parts(y) + sum_of_parts(lens_.origin()) + 1e-10) * (8 * unit_roundoff);
    y = scale_add(to_lanes<Lanes>(Point{0.6, 0.8}), size, y);
    lens_.guess_nodes(&y, 1);
    lens_.solve_node(0, y, aim_);
  }
  // A few lost nodes leave a fair value, but no promise that is worth much more work.
  if (is_sound_) allow_work(untested_work);
  is_sound_ = false;
}

SG_INLINE void Sampler::sum_images(ImageSums& sums, const Complex<Lanes>& y, Outputs wanted) const {
  const Complex<Lanes> zero = from_real(Lanes(0.0));
  const auto sum_over_images = [&](Complex<Lanes>& result, auto term) SG_INLINE_LAMBDA {
    Complex<Lanes> sum = zero;
    for (const Image& image : lens_)
      sum = select(0.0 < magnitude(image.magnification), sum + term(image), sum);
    result = sum;
  };
  sum_over_images(sums[magnification], [](const Image& image) {
    return (image.home + image.z) * times_sign(1.0, image.magnification);
  });
  if ((wanted & bit(moment)) != 0)
    sum_over_images(sums[moment], [&](const Image& image) {
      const Complex<Lanes> z = image.home + image.z - to_lanes<Lanes>(centre_);
      return z * z * times_sign(0.5, image.magnification);
    });
  if ((wanted & bit(by_source)) == 0) return;
  Lanes total = 0.0;
  fill(&sums[by_lens], lens_.parameters().count, zero);
  for (const Image& image : lens_) {
    const Lanes size = magnitude(image.magnification);
    ImageField<2> field;
    lens_.find_field(field, image);
    total = total + size;
    // The image moves as if the source had.
    lens_.for_each_parameter<1>(
        image, field.inverses, [&](int p, const Complex<Lanes>* changes) SG_INLINE_LAMBDA {
          const Complex<Lanes> shift = conj(changes[0]);
          Complex<Lanes>& sum = sums[by_lens + p];
          sum = select(0.0 < size,
                       scale_add(step_times_jacobian(shift, shift, field[2]), size, sum), sum);
        });
  }
  lens_.add_new_images(&sums[by_lens], y);
  sums[by_source] = from_real(total);
}

// A tiny disc at a tight tolerance would be lost in the rounding of plain sums.
SG_OUTLINE void Sampler::sum_finely(ImageSums& sums, const Complex<Lanes>& offsets) {
  const Complex<DoubleDouble> centre = to_lanes<DoubleDouble>(centre_);
  for (int lane = 0; lane < Lanes::width; ++lane) {
    const Complex<DoubleDouble> y = centre + to_lanes<DoubleDouble>(lane_of(offsets, lane));
    Complex<DoubleDouble> fine[2]{};
    for (const Image& image : lens_) {
      const double m = lane_of(image.magnification, lane);
      if (!(magnitude(m) > 0)) continue;
      const Complex<DoubleDouble> z = lens_.refined(image, lane, y) - centre, term = m < 0 ? -z : z;
      fine[magnification] = fine[magnification] + term;
      fine[moment] = mul_add(term, z * DoubleDouble(0.5), fine[moment]);
    }
    if (!has_anchors_) copy(anchors_, fine, 2);
    has_anchors_ = true;
    for (int j = 0; j < 2; ++j) set_lane(sums[j], lane, rounded(fine[j] - anchors_[j]));
  }
}

}  // namespace sg::SG_ISA
