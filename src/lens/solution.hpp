// The images of a pack of sources, and the field at each. Each lane may have a lens of its own.
#pragma once
#include "iterate/steps.hpp"
#include "lens/certificate.hpp"
#include "lens/masses.hpp"
#include "lens/parameters.hpp"

namespace sg::SG_ISA {

// It is measured from a mass, whose place is `home`, so that a faint image keeps its digits.
struct Image {
  Complex<Lanes> home, z;
  Lanes magnification;  // Signed, and zero in lanes that lack this image.
};

// The field at an image, and 1 / (z - x_k) for each mass.
template <int Order>
struct ImageField : Field<Order, Lanes> {
  Complex<Lanes> inverses[max_masses];
};

// A solver hands this out, and it holds until the next solve.
class Solution {
 public:
  // Images, nodes and a chosen lens's caustics are measured from here.
  const Complex<Lanes>& origin() const { return origin_; }
  const Parameters& parameters() const { return parameters_; }
  // The magnification of the shear alone.
  double background() const { return 1 / magnitude(1 - square(chosen_.shear_size)); }

  // Masses of zero come after the others.
  int massive_count() const { return chosen_.count; }
  int mass_count() const { return chosen_.count + chosen_.idle; }
  const Lanes& mass(int k) const { return masses_[k].mass; }
  const Complex<Lanes>& place(int k) const { return masses_[k].place; }
  bool has_shear() const { return is_sheared(chosen_); }

  // For a caller that finds the images itself. There is space for one more than the masses.
  Image* own_images(int count) {
    image_slots_ = count;
    return images_;
  }

  const Image* begin() const { return images_; }
  const Image* end() const { return images_ + image_slots_; }
  // The lanes that were redone alone. Only they can have a status other than CMPLX_OK.
  unsigned redone_lanes() const { return redone_; }
  int status(int lane) const { return (redone_ >> lane & 1U) != 0 ? statuses_[lane] : CMPLX_OK; }
  MaskOf<Lanes> is_clear(double distance) const {
    return is_clear_within(distance, source_lipschitz_);
  }

  // A mass of zero counts only toward the proximity. An image may lie right on it.
  template <int Order>
  SG_INLINE void find_field(ImageField<Order>& field, const Image& image) const {
    const auto pole = [&](int k) SG_INLINE_LAMBDA {
      const Complex<Lanes> gap = image.home - masses_[k].place + image.z;
      return Pole<Lanes>{masses_[k].mass, gap,
                         Lanes(1.0) / floored_norm(gap, Lanes(negligible<Lanes>))};
    };
    const auto keep = [&](int k, const Complex<Lanes>& inverse)
                          SG_INLINE_LAMBDA { field.inverses[k] = inverse; };
    // A binary's two chains overlap only if the loop is unrolled.
    Field<Order, Lanes> sums = mass_count() == 2 ? field_at<Order, Lanes>(2, pole, keep)
                                                 : field_at<Order, Lanes>(mass_count(), pole, keep);
    if (has_shear()) sums.add_shear(chosen_.shear, chosen_.shear_size, image.home + image.z);
    static_cast<Field<Order, Lanes>&>(field) = sums;
  }

  // The sum over the masses of min(1, gain m / d^2) / d^4.
  template <int Order>
  SG_INLINE Lanes pole_strength(const ImageField<Order>& field, const Lanes& gain) const {
    Lanes sum = 0.0;
    for (int k = 0; k < chosen_.count; ++k) {
      const Lanes nearness = norm(field.inverses[k]);
      sum = mul_add(lesser(gain * masses_[k].mass * nearness, Lanes(1.0)), square(nearness), sum);
    }
    return sum;
  }

  // As for_each_change, at an image.
  template <int Varied, class Visit>
  SG_INLINE void for_each_parameter(const Image& image, const Complex<Lanes>* inverses,
                                    Visit visit) const {
    for_each_change<Varied>(
        parameters_, image.home + image.z + origin_, inverses,
        [&](int k) SG_INLINE_LAMBDA { return masses_[k].mass; }, visit);
  }

 protected:
  // Lets the solver's last roots be read as images. home(i) is where root i is measured from.
  template <class Roots, class Home>
  SG_INLINE void publish(Roots& roots, Home home) {
    source_lipschitz_ = select(solved_, greatest(roots, &Found<Lanes>::source_lipschitz), infinity);
    int i = 0;
    for (; i < roots.count() && any(roots.is_true(i)); ++i)
      images_[i] = {home(i), roots.z(i), roots.found(i).magnification};
    image_slots_ = i;
  }

  // Makes the parameters those of Parameters::of_masses.
  void vary_own_parameters() {
    parameters_ = Parameters::of_masses(mass_count());
    for (int k = 0; k < mass_count(); ++k)
      parameters_.each[mass_parameter(k)].size = lane_of(masses_[k].mass, 0);
  }

  struct MassInLanes {
    Lanes mass;
    Complex<Lanes> place;
  };

  MassInLanes masses_[max_masses];
  Complex<Lanes> origin_{};
  Lanes source_lipschitz_ = infinity;  // The greatest among the published roots.
  MaskOf<Lanes> solved_ = no_lanes<Lanes>();
  Image* images_ = nullptr;
  Parameters parameters_;
  Masses chosen_;  // A solver sets its counts and its shear, which are the same in all lanes.
  int statuses_[Lanes::width]{};
  unsigned redone_ = 0;

 private:
  int image_slots_ = 0;
};

}  // namespace sg::SG_ISA
