// The N + 1 images of sources that lie outside the zones of zones.hpp. They need no polynomial and
// no false roots. docs/certificate.md derives the bounds.
#pragma once
#include "lens/far/zones.hpp"
#include "lens/solution.hpp"

namespace sg::SG_ISA {

// Derived: an image's leading term errs by less than the first number times the term, times the
// image's `nearness`. That must be under the second number. The last two are its weights on the
// disc's squared radius, and on the squared way from a mass to its image, over the mass's reach.
constexpr double leading_error = 8, most_nearness = 1.0 / 64, radius_weight = 16,
                 reach_weight = 1.0 / 32;
// Derived: a mass that has this share of the shear at a proved point has over half at its root.
constexpr double dominant_share = 0.55;

// Each image is one long chain of operations, so two packs go through it side by side.
constexpr int far_packs = 2;
using FarLanes = Pack<far_packs>;

// What is known of some sources.
struct FarLight {
  FarLanes leading = 0.0;  // Of the images that were taken from their leading terms.
  // The light of the others, the same with each weighted by its source_lipschitz, and the greatest
  // of those. They are set only if there are any.
  FarLanes solved, weighted, source_lipschitz;
  int solved_count = 0;
  MaskOf<FarLanes> is_proved;
};

// Count is that of the masses, or 0 for any.
template <int Count>
class FarImages {
 public:
  // `allowed` is the relative error of the sum. If only that is wanted, images may be taken from
  // their leading terms, and `rough` is the same for the host's two. Otherwise it is zero. A
  // companion's image is held to the finer one, since fitters take differences by its place.
  SG_INLINE FarImages(const Solution& lens, double rho, double allowed, double rough)
      : count_(lens.massive_count()),
        rho_(rho),
        allowed_(allowed / (count() + 1)),
        rough_(rough / (count() + 1)),
        is_sum_enough_(rough > 0) {
    for (int k = 0; k < count(); ++k) {
      total_ += masses_[k] = lane_of(lens.mass(k), 0);
      if (masses_[k] >= masses_[host_]) host_ = k;
    }
  }

  // Each pack must be given its masses, and then all need their zones.
  SG_INLINE void take_masses(int pack, const Solution& lens) {
    set_part(origin_, pack, lens.origin());
    for (int k = 0; k < count(); ++k) set_part(places_[k], pack, lens.place(k));
  }
  SG_OUTLINE void draw_zones() {
    find_zones(
        zones_, count(), [&](int k) { return masses_[k]; }, [&](int k) { return places_[k]; });
    for (int j = 0; j < count(); ++j) {
      const Zone<FarLanes>& zone = zones_[j];
      clearances_[j] = square(zone.radius + rho_);
      scales_[j] = mul_add(square(masses_[j] / zone.reach), reach_weight,
                           mul_add(zone.shear + 1.0, masses_[j], radius_weight * square(rho_)));
    }
  }

  SG_INLINE const Complex<FarLanes>& origin() const { return origin_; }

  // Whether the source is finite, and its whole disc is outside every zone.
  SG_INLINE MaskOf<FarLanes> is_far(const Complex<FarLanes>& y) const {
    MaskOf<FarLanes> far = norm(y - zones_[0].centre) < infinity;
    for (int j = 0; j < count(); ++j) far = far && clearances_[j] < norm(y - zones_[j].centre);
    return far;
  }

  // Image j is beside mass j, and the last is beside the source.
  SG_INLINE FarLight solve(const Complex<FarLanes>& y, const MaskOf<FarLanes>& far) {
    FarLight light;
    light.is_proved = far;
    int open[capacity + 1]{};
    const auto take = [&](int j, const FarLanes& term, const FarLanes& bound,
                          const FarLanes& nearness) SG_INLINE_LAMBDA {
      // This tests the image's error and its nearness at once.
      const double most = (home_of(j) == host_ ? rough_ : allowed_) / leading_error;
      if (is_sum_enough_ &&
          all(nearness * greater(bound, FarLanes(most / most_nearness)) < most || !far))
        light.leading = light.leading + term;
      else
        open[light.solved_count++] = j;
    };
    FarLanes nearest = 0.0;
    const Field<2, FarLanes> field = field_at<2, FarLanes>(
        count(),
        [&](int k) SG_INLINE_LAMBDA {
          Pole<FarLanes> pole = pole_of(FarLanes(masses_[k]), y - places_[k]);
          nearest = greater(pole.inverse_norm, nearest);
          return pole;
        },
        NoVisit{});
    take(count(), norm(field[2]) + 1.0, square(field.shear_bound),
         nearest * mul_add(radius_weight, square(rho_), total_));
    for (int j = 0; j < count(); ++j) {
      const FarLanes inverse = FarLanes(1.0) / norm(y - zones_[j].shadow),
                     term = square(inverse * masses_[j]);
      take(j, term, term, inverse * scales_[j]);
    }
    if (light.solved_count > 0) solve_open(light, y, open);
    return light;
  }

  // Hands one pack's solved images to the lens.
  SG_INLINE void publish(Solution& lens, int pack, const FarLight& light) const {
    Image* to = lens.own_images(light.solved_count);
    for (int i = 0; i < light.solved_count; ++i)
      to[i] = {part_of(images_[i].home, pack), part_of(images_[i].z, pack),
               part_of(images_[i].magnification, pack)};
  }

 private:
  struct FarImage {
    Complex<FarLanes> home, z;
    FarLanes magnification;
  };

  static constexpr int capacity = Count > 0 ? Count : max_masses;
  SG_INLINE int count() const { return Count > 0 ? Count : count_; }

  // The image beside the source is measured from the host.
  SG_INLINE int home_of(int j) const { return j == count() ? host_ : j; }

  // The source as one mass sees it, if the others deflect the ray as they do at z from that mass.
  SG_INLINE Complex<FarLanes> deflected(int own, const Complex<FarLanes>& y,
                                        const Complex<FarLanes>& z) const {
    Complex<FarLanes> source = y - places_[own];
    for (int other = 1; other < count(); ++other) {
      const int k = other > own ? other : other - 1;
      const Complex<FarLanes> gap = places_[own] - places_[k] + z;
      source = scale_add(gap, masses_[k] / norm(gap), source);
    }
    return source;
  }

  // Image j, if its own mass were alone.
  SG_INLINE Complex<FarLanes> lensed(int j, const Complex<FarLanes>& source) const {
    const FarLanes ratio = masses_[home_of(j)] / norm(source),
                   factor = square_root(ratio + 0.25) + 0.5;
    return source * (j == count() ? factor : -ratio / factor);
  }

  // Newton's method, for the images that `open` names.
  SG_OUTLINE void solve_open(FarLight& light, const Complex<FarLanes>& y, const int* open) {
    light.solved = light.weighted = light.source_lipschitz = 0.0;
    const MaskOf<FarLanes> far = light.is_proved;
    int slots[capacity + 1], left = light.solved_count;
    for (int i = 0; i < left; ++i) {
      const int j = open[i];
      slots[i] = i;
      images_[i].home = places_[home_of(j)];
      images_[i].z =
          lensed(j, j == count() ? deflected(host_, y, y - places_[host_]) : y - zones_[j].shadow);
    }
    // A second guess is far cheaper than a second step.
    for (int i = 0; i < left; ++i)
      images_[i].z = lensed(open[i], deflected(home_of(open[i]), y, images_[i].z));
    for (int steps = 1; left > 0; ++steps) {
      // All the fields are found before any step, so that their chains overlap.
      Field<3, FarLanes> fields[capacity + 1];
      for (int n = 0; n < left; ++n) fields[n] = field_at_image(images_[slots[n]], y);
      const int stepping = left;
      left = 0;
      for (int n = 0; n < stepping; ++n) {
        const int i = slots[n];
        FarImage& image = images_[i];
        const Field<3, FarLanes>& field = fields[n];
        const Step<FarLanes> step =
            image_step(field, field.mapped(y - image.home) - image.z, Aim{});
        const FarLanes m = step.found.magnification, size = magnitude(m),
                       number = kantorovich_number(step.move, step.found),
                       weight = is_sum_enough_ ? lesser(size, 1.0) : 1.0;
        const MaskOf<FarLanes> converged =
                                   number * weight < 0.5 * allowed_ && number < existence_limit,
                               is_own = open[i] == count()
                                            ? 0.0 < m
                                            : m < 0.0 && field.shear_bound * norm(image.z) *
                                                                 dominant_share <
                                                             masses_[open[i]];
        image.z = image.z + step.move;
        image.magnification = m;
        if (!all(converged || !far) && steps < newton_limit) {
          slots[left++] = i;
          continue;
        }
        light.is_proved = light.is_proved && converged && is_own &&
                          step.found.rounding < square(rounding_tolerance);
        light.solved = light.solved + size;
        light.weighted = mul_add(size, step.found.source_lipschitz, light.weighted);
        light.source_lipschitz = greater(step.found.source_lipschitz, light.source_lipschitz);
      }
    }
  }

  SG_INLINE Field<3, FarLanes> field_at_image(const FarImage& image,
                                              const Complex<FarLanes>& y) const {
    Field<3, FarLanes> field = field_at<3, FarLanes>(
        count(),
        [&](int k) SG_INLINE_LAMBDA {
          return pole_of(FarLanes(masses_[k]), image.home - places_[k] + image.z);
        },
        NoVisit{});
    field.term_norms = field.term_norms + (norm(y) + norm(image.home));
    return field;
  }

  Zone<FarLanes> zones_[capacity];
  FarLanes clearances_[capacity];  // The least squared distance from each zone's centre.
  FarLanes scales_[capacity];      // An image's nearness, times its shadow's squared distance.
  Complex<FarLanes> origin_, places_[capacity];
  FarImage images_[capacity + 1];
  const int count_;
  int host_ = 0;
  double masses_[capacity]{}, total_ = 0;
  const double rho_, allowed_, rough_;
  const bool is_sum_enough_;
};

}  // namespace sg::SG_ISA
