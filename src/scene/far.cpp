// A far disc counts as its centre if that is proved to be enough, and otherwise tries the
// multipole.
#include "scene/far.hpp"

#include "disc/multipole.hpp"
#include "disc/rows.hpp"
#include "lens/far/images.hpp"

namespace sg::SG_ISA {
namespace {

// Derived: a disc changes an image's light by less than this times source_lipschitz rho^2, while
// that product is under existence_limit.
constexpr double size_weight = 4;

// Derived: a magnification errs by twice the square of Kantorovich's number.
constexpr double point_error = 2 * point_aim.allowed;

// Any share would hold. If only the magnification is wanted, the images may use this much of its
// tolerance, and the disc's size has the rest.
constexpr double images_share = 0.3;

template <int Count>
class FarSources {
 public:
  FarSources(LensModel& model, Solution& lens, const Disc& disc, const SourceChunk& chunk,
             Selection& rest)
      : model_(model),
        lens_(lens),
        rest_(rest),
        chunk_(chunk),
        law_(disc),
        rho_(disc.rho),
        promise_(disc, law_, chunk, lens.parameters()),
        images_(lens, rho_, image_error(node_share),
                is_sum_enough() ? image_error(images_share) : 0) {}

  SG_OUTLINE void magnify() {
    const bool is_moving = chunk_.separations != nullptr || chunk_.positions != nullptr;
    int left = 0;
    for (first_ = 0; first_ < chunk_.count; first_ += FarLanes::width) {
      used_ = lesser(FarLanes::width, chunk_.count - first_);
      const Complex<FarLanes> sources = load_usually_full<FarLanes>(chunk_.sources + first_, used_);
      // A near source is rightly left whatever the zones, so older ones may screen it.
      if (first_ == 0 || (is_moving && any(images_.is_far(sources - images_.origin()))))
        place_lens();
      const Complex<FarLanes> y = sources - images_.origin();
      const MaskOf<FarLanes> far = images_.is_far(y) && is_ordinary_;
      const unsigned done = any(far) ? magnify_packs(sources, y, far) : 0;
      // The list starts with every source, so it is right until one is done.
      if (done == 0 && left == first_)
        left += used_;
      else
        for_each_lane(~done & first_lanes(used_), [&](int lane) {
          rest_.indices[left++] = static_cast<Selection::Index>(first_ + lane);
        });
    }
    rest_.count = left;
  }

 private:
  // Returns the lanes whose lens is ordinary.
  SG_INLINE MaskOf<Lanes> place_pack(int pack) {
    const int first = lesser(pack * Lanes::width, used_ - 1);
    return model_.place_masses(
        chunk_, Stride({rest_.indices + first_ + first, lesser(Lanes::width, used_ - first)}));
  }

  SG_OUTLINE void place_lens() {
    for (int pack = 0; pack < far_packs; ++pack) {
      is_ordinary_.part[pack] = place_pack(pack).part[0];
      images_.take_masses(pack, lens_);
    }
    images_.draw_zones();
  }

  bool is_sum_enough() const { return promise_.wanted == bit(magnification); }

  double image_error(double share) const {
    if (rho_ == 0) return point_error;
    return greater(point_error, is_sum_enough() ? share * promise_.tolerance / growth_
                                                : 2 * centre_error(promise_));
  }

  // These return the lanes that are done.
  SG_INLINE unsigned magnify_packs(const Complex<FarLanes>& sources, const Complex<FarLanes>& y,
                                   const MaskOf<FarLanes>& far) {
    const FarLight light = images_.solve(y, far);
    const bool is_point = light.solved_count == 0 || all(is_as_point(light) || !light.is_proved);
    if (!is_point || !is_sum_enough()) return sum_packs(sources, light, is_point);
    const FarLanes total = light.solved_count == 0 ? light.leading : light.leading + light.solved;
    if (used_ == FarLanes::width)
      store(chunk_.magnifications + first_, total);
    else
      copy(chunk_.magnifications + first_, Spread<FarLanes>(total).lane, used_);
    return lane_bits(light.is_proved);
  }

  // A derivative by a length multiplies the disc's effect by up to the root of source_lipschitz.
  SG_INLINE MaskOf<FarLanes> is_as_point(const FarLight& light) const {
    const FarLanes change = is_sum_enough()
                                ? light.weighted
                                : light.weighted * mul_add(light.source_lipschitz, 0.5, 1.5);
    return change < (light.leading + light.solved) * point_limit_ &&
           light.source_lipschitz * square(rho_) < existence_limit;
  }

  // The bound is blind to a centroid, and to a mass of zero.
  double point_limit() const {
    if (rho_ == 0) return infinity;
    if (chunk_.centroids != nullptr || lens_.massive_count() < lens_.mass_count()) return 0;
    const double share = is_sum_enough() ? least_share : derivative_floor / derivative_order;
    return share * promise_.tolerance / (size_weight * growth_ * square(rho_));
  }

  SG_OUTLINE unsigned sum_packs(const Complex<FarLanes>& sources, const FarLight& light,
                                bool is_point) {
    const double rho = is_point ? 0 : rho_,
                 factor = is_sum_enough() ? growth_ / (1 - images_share) : growth_;
    unsigned done = 0;
    for (int pack = 0, first = 0; first < used_; ++pack, first += Lanes::width) {
      place_pack(pack);
      images_.publish(lens_, pack, light);
      const Complex<Lanes> own = part_of(sources, pack);
      Multipole sums;
      sum_multipole(sums, lens_, own - lens_.origin(), rho, second_, fourth_, promise_.wanted);
      Lanes& total = sums.values[magnification].re;
      total = total + part_of(light.leading, pack);
      write_rows(chunk_, promise_, rho, sums.values, own, lesser(Lanes::width, used_ - first),
                 [&](int lane) { return first_ + first + lane; });
      done |=
          (first_lanes(Lanes::width) & (is_point ? ~0U : converged_lanes(sums, promise_, factor)))
          << first;
    }
    return done & lane_bits(light.is_proved);
  }

  LensModel& model_;
  Solution& lens_;
  Selection& rest_;
  const SourceChunk chunk_;
  const Darkening law_;
  const double rho_;
  const Promise promise_;
  const Weight second_ = law_.second_order(), fourth_ = law_.fourth_order();
  const double growth_ = law_.growth(), point_limit_ = point_limit();
  FarImages<Count> images_;
  MaskOf<FarLanes> is_ordinary_;
  int first_ = 0, used_ = 0;  // The sources in hand.
};

}  // namespace

void magnify_far(Selection& rest, LensModel& model, const Disc& disc, const SourceChunk& chunk) {
  rest.count = chunk.count;
  for (int i = 0; i < chunk.count; ++i) rest.indices[i] = static_cast<Selection::Index>(i);
  Solution& lens = model.lens();
  if (lens.has_shear()) return;
  fill(chunk.statuses, chunk.count, int{CMPLX_OK});
  fill(chunk.image_counts, chunk.count, lens.massive_count() + 1);
  if (lens.massive_count() == 2)
    FarSources<2>(model, lens, disc, chunk, rest).magnify();
  else
    FarSources<0>(model, lens, disc, chunk, rest).magnify();
}

bool find_far_images(Solution& lens, const Point& y) {
  if (lens.has_shear()) return false;
  FarImages<0> images(lens, 0, point_error, 0);
  for (int pack = 0; pack < far_packs; ++pack) images.take_masses(pack, lens);
  images.draw_zones();
  const Complex<FarLanes> source = to_lanes<FarLanes>(y) - images.origin();
  if (!all(images.is_far(source))) return false;
  const FarLight light = images.solve(source, all_lanes<FarLanes>());
  images.publish(lens, 0, light);
  return all(light.is_proved);
}

}  // namespace sg::SG_ISA
