#include "disc/sampler.hpp"

namespace sg::SG_ISA {

Sampler::Sampler(ChosenLens& lens, const Point& centre, double rho, double tolerance)
    : lens_(lens), centre_(centre), rho_(rho), tolerance_(tolerance) {
  const Extent& extent = lens.extent();
  scale_ = greater(greater(1.0, larger_part(centre)), extent.greatest_coordinate) * extent.stretch;
  lens.renew_work();
  // Rounded nodes must still make a circle, both in this frame and in the caller's.
  if (rho <
      least_radius * greater(1.0, larger_part(centre) + larger_part(lane_of(lens.origin(), 0))))
    work().allow(0);
}

void Sampler::aim_at(double tolerance, Outputs wanted) {
  // The rim's terms are 1 / rho times its result, and a moment's have one more length.
  const double length = lesser(rho_, 1.0) / ((wanted & bit(moment)) != 0 ? scale_ : 1);
  wanted_ = wanted;
  is_fine_ = lesser(tolerance, tolerance_) * length < fine_threshold * rounding();
  const double finest = greater((wanted & singular_outputs) != 0 ? 0 : tolerance, tolerance_);
  aim_ = {lesser(coarsest_node, node_share * finest * length / lens_.extent().stretch),
          existence_limit, false};
}

void Sampler::sample(ImageSums* sums, const Complex<Lanes>* offsets, int packs) {
  sums_ = sums;
  offsets_ = offsets;
  Complex<Lanes> y[most_packs]{};
  for (int pack = 0; pack < packs; ++pack) y[pack] = to_lanes<Lanes>(centre_) + offsets[pack];
  for (int attempt = 0; attempt < 3 && !work().is_spent(); ++attempt) {
    has_hit_caustic_ = false;
    lens_.solve_nodes(y, packs, aim_, *this);
    if (!has_hit_caustic_) return;
    // W is continuous, so nodes that have hit a caustic exactly may move by a few roundings.
    for (int pack = 0; pack < packs; ++pack) {
      const Lanes size = sum_of_parts(y[pack]) + sum_of_parts(lens_.origin()) + 1e-10;
      y[pack] = scale_add(to_lanes<Lanes>(Point{0.6, 0.8}), size * (8 * unit_roundoff), y[pack]);
    }
  }
  if (work().is_spent()) {
    for (int pack = 0; pack < packs; ++pack)
      for_each_output(wanted_, [&](int j) { sums[pack][j] = from_real(Lanes(0.0)); });
  } else if (is_sound_) {
    // A few lost nodes leave a fair value, but no promise that is worth much more work.
    work().allow(untested_work);
    is_sound_ = false;
  }
}

void Sampler::read(int pack, const Solution& images) {
  for_each_lane(images.redone_lanes(), [&](int lane) {
    has_hit_caustic_ = has_hit_caustic_ || images.status(lane) != CMPLX_OK;
  });
  sum_images(sums_[pack], images, to_lanes<Lanes>(centre_) + offsets_[pack]);
  if (is_fine_) sum_finely(sums_[pack], images, offsets_[pack]);
}

SG_INLINE void Sampler::sum_images(ImageSums& sums, const Solution& images,
                                   const Complex<Lanes>& y) const {
  const Complex<Lanes> zero = from_real(Lanes(0.0));
  const auto sum_over_images = [&](Complex<Lanes>& result, auto term) SG_INLINE_LAMBDA {
    Complex<Lanes> sum = zero;
    for (const Image& image : images)
      sum = select(0.0 < magnitude(image.magnification), sum + term(image), sum);
    result = sum;
  };
  sum_over_images(sums[magnification], [](const Image& image) {
    return (image.home + image.z) * times_sign(1.0, image.magnification);
  });
  if ((wanted_ & bit(moment)) != 0)
    sum_over_images(sums[moment], [&](const Image& image) {
      const Complex<Lanes> z = image.home + image.z - to_lanes<Lanes>(centre_);
      return z * z * times_sign(0.5, image.magnification);
    });
  if ((wanted_ & bit(by_source)) == 0) return;
  Lanes total = 0.0;
  fill(&sums[by_lens], images.parameters().count, zero);
  for (const Image& image : images) {
    const Lanes size = magnitude(image.magnification);
    ImageField<2> field;
    images.find_field(field, image);
    total = total + size;
    images.for_each_parameter<1>(
        image, field.inverses, [&](int p, const Complex<Lanes>* changes) SG_INLINE_LAMBDA {
          Complex<Lanes>& sum = sums[by_lens + p];
          sum = select(0.0 < size,
                       scale_add(step_times_jacobian(conj(changes[0]), conj(changes[0]), field[2]),
                                 size, sum),
                       sum);
        });
  }
  lens_.add_new_images(&sums[by_lens], y);
  sums[by_source] = from_real(total);
}

// A tiny disc at a tight tolerance would be lost in the rounding of plain sums.
SG_OUTLINE void Sampler::sum_finely(ImageSums& sums, const Solution& images,
                                    const Complex<Lanes>& offsets) {
  const Complex<DoubleDouble> centre = to_lanes<DoubleDouble>(centre_);
  for (int lane = 0; lane < Lanes::width; ++lane) {
    const Complex<DoubleDouble> y = centre + to_lanes<DoubleDouble>(lane_of(offsets, lane));
    Complex<DoubleDouble> fine[2]{};
    for (const Image& image : images) {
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
