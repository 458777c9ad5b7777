// Any lens, as finite sources see it: its images, the field at each, and its caustics. Each lane
// may have a lens of its own. binary/in_lanes.hpp and multiple/in_lanes.hpp are its two solvers.
#pragma once
#include "arith/double_double.hpp"
#include "iterate/steps.hpp"
#include "lanes/pack.hpp"
#include "lens/caustics/caustics.hpp"
#include "lens/certificate.hpp"

// A pure virtual function would need the C++ runtime.
#define SG_ABSTRACT \
  { __builtin_unreachable(); }

namespace sg::SG_ISA {

using Lanes = Pack<1>;

// The most points of a rim that are solved together.
constexpr int most_nodes = 16, most_packs = most_nodes / Lanes::width;

// The sources that the lanes hold at one step. Lanes that have run off the end wait at the last.
struct Stride {
  int count, stretch, step = 0;

  SG_INLINE explicit Stride(int n) : count(n), stretch((n + Lanes::width - 1) / Lanes::width) {}
  SG_INLINE bool is_done() const { return step == stretch; }
  SG_INLINE int index(int lane) const { return lesser(lane * stretch + step, count - 1); }
  SG_INLINE int lanes_in_use() const { return (count - step + stretch - 1) / stretch; }
  SG_INLINE Complex<Lanes> sources(const SourceChunk& chunk) const {
    return gather<Lanes>([&](int lane) { return chunk.sources + index(lane); });
  }
};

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

// Work is counted in terms of a sum over masses or roots, for one pack. One takes a few ns.
// Counting, unlike a clock, keeps results repeatable.
struct Work {
  double spent = 0, limit = infinity;
};
// Measured: the cost of a term in twice the precision.
constexpr double fine_term_work = 30;
// Measured: about 20 ms. A lens outside the tested ranges gets this much for a point, and again for
// a disc.
constexpr double untested_work = 5e6;

class LensModel {
 public:
  // Solves a stride of the chunk's sources, and returns them.
  virtual Complex<Lanes> solve_sources(const SourceChunk&, const Stride&, const Aim&) SG_ABSTRACT;

  // If these sources' lenses differ, it traces caustics in the sources' own frame, and returns how
  // far any of theirs may be from those. Otherwise, or if it cannot tell, it returns infinity.
  virtual double trace_for_all(const SourceChunk&, const int* /*indices*/, int /*count*/) {
    return infinity;
  }

  // Gives every lane the lens of one source, and traces its caustics. Returns a status.
  virtual int choose_source(const SourceChunk&, int /*index*/) SG_ABSTRACT;
  // After that: prepares for packs of nodes that lie close together, and then solves each in turn.
  virtual void guess_nodes(const Complex<Lanes>* /*y*/, int /*packs*/) {}
  virtual void solve_node(int /*pack*/, const Complex<Lanes>& /*y*/, const Aim&) SG_ABSTRACT;

  // Images, nodes and the chosen source's caustics are measured from here.
  const Complex<Lanes>& origin() const { return origin_; }
  const Caustics& caustics() const { return caustics_; }
  const Extent& extent() const { return extent_; }
  // The magnification of the shear alone.
  double background() const { return 1 / magnitude(1 - square(chosen_.shear_size)); }
  Work& work() { return work_; }

  // The rest describe the last solve.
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
    Field<Order, Lanes> sums = field_at<Order, Lanes>(chosen_.count + chosen_.idle, pole, keep);
    if (is_sheared(chosen_))
      sums.add_shear(chosen_.shear, chosen_.shear_size, image.home + image.z);
    static_cast<Field<Order, Lanes>&>(field) = sums;
  }

  const Parameters& parameters() const { return parameters_; }

  // Calls visit(p, changes) for each parameter, with the derivatives of S_1 to S_Varied by it. For
  // each mass, S_n changes by dm / (z - x)^n + n m dx / (z - x)^(n + 1).
  template <int Varied, class Visit>
  SG_INLINE void for_each_parameter(const Image& image, const Complex<Lanes>* inverses,
                                    Visit visit) const {
    const auto powers_of = [&](int k, Complex<Lanes>* by_mass, Complex<Lanes>* by_moment)
                               SG_INLINE_LAMBDA {
                                 Complex<Lanes> power = inverses[k];
                                 SG_UNROLL
                                 for (int n = 0; n < Varied; ++n) {
                                   by_mass[n] = power;
                                   power = power * inverses[k];
                                   by_moment[n] = n == 0 ? power : power * (n + 1.0);
                                 }
                               };
    Complex<Lanes> by_mass[2][Varied], by_moment[2][Varied], changes[Varied];
    const auto visit_with = [&](int p, auto change) SG_INLINE_LAMBDA {
      SG_UNROLL
      for (int n = 0; n < Varied; ++n) changes[n] = change(n);
      visit(p, changes);
    };
    if (!has_own_parameters_) {
      powers_of(0, by_mass[0], by_moment[0]);
      powers_of(1, by_mass[1], by_moment[1]);
      visit_with(0, [&](int n) { return (by_moment[0][n] - by_moment[1][n]) * by_s_; });
      visit_with(1, [&](int n) {
        return scale_add(
            by_moment[0][n], by_q_[0],
            scale_add(by_moment[1][n], by_q_[1], (by_mass[0][n] - by_mass[1][n]) * by_q_[2]));
      });
      return;
    }
    const Complex<Lanes> z = image.home + image.z + origin_, zero = from_real(Lanes(0.0));
    visit_with(0, [&](int n) { return n == 0 ? z : n == 1 ? from_real(Lanes(-1.0)) : zero; });
    visit_with(1, [&](int n) {
      return n == 0 ? Complex<Lanes>{z.im, -z.re} : n == 1 ? Complex<Lanes>{0.0, 1.0} : zero;
    });
    for (int k = 0; k < chosen_.count + chosen_.idle; ++k) {
      powers_of(k, by_mass[0], by_moment[0]);
      const Lanes& mass = masses_[k].mass;
      visit_with(2 + 3 * k, [&](int n) { return by_moment[0][n] * mass; });
      visit_with(3 + 3 * k, [&](int n) {
        return Complex<Lanes>{-by_moment[0][n].im, by_moment[0][n].re} * mass;
      });
      visit_with(4 + 3 * k, [&](int n) { return by_mass[0][n]; });
    }
  }

  // A mass that grows from zero brings an image of negative parity. This adds its parity times its
  // motion to the sum for that parameter, at the nodes y.
  void add_new_images(Complex<Lanes>* by_parameter, const Complex<Lanes>& y) const;

  // One lane's image of the node y, in twice the precision.
  Complex<DoubleDouble> refined(const Image& image, int lane, const Complex<DoubleDouble>& y);

 protected:
  // Sets what choose_source must, for the masses of the first lane.
  int trace_first_lane();

  // Lets the solver's last roots be read as images. home(i) is where root i is measured from.
  template <class Roots, class Home>
  SG_INLINE void publish(Roots& roots, Home home) {
    source_lipschitz_ = select(solved_, greatest(roots, &Found<Lanes>::source_lipschitz), infinity);
    int i = 0;
    for (; i < roots.count() && any(roots.is_true(i)); ++i)
      images_[i] = {home(i), roots.z(i), roots.found(i).magnification};
    image_slots_ = i;
  }

  // Makes the parameters those of Parameters::of_masses, in the place of a binary's s and q.
  void vary_own_parameters();

  struct MassInLanes {
    Lanes mass;
    Complex<Lanes> place;
  };

  MassInLanes masses_[max_masses];
  // For a binary, the first mass times its place's derivative by s. The second's is the opposite.
  Lanes by_s_;
  // The same for each mass by q / (1 + q), and then the first mass's own derivative.
  Lanes by_q_[3];
  Complex<Lanes> origin_{};
  Lanes source_lipschitz_ = infinity;  // The greatest among the published roots.
  MaskOf<Lanes> solved_ = no_lanes<Lanes>();
  Caustics caustics_;
  Work work_;
  Image* images_ = nullptr;
  Parameters parameters_;
  Masses chosen_;  // A solver sets its counts and its shear, which are the same in all lanes.
  int statuses_[Lanes::width]{};
  unsigned redone_ = 0;

 private:
  bool has_own_parameters_ = false;
  Extent extent_{};
  int image_slots_ = 0;
};

}  // namespace sg::SG_ISA
