// Any lens, as finite sources see it: its images, the field at each, and its caustics. Each lane
// may have a lens of its own. binary/in_lanes.hpp and multiple/in_lanes.hpp are its two solvers.
#pragma once
#include "arith/double_double.hpp"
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

// A field, and the derivatives of its S_1 to S_Varied by each of the lens's parameters.
template <int Order, int Varied>
struct VariedField : Field<Order, Lanes> {
  Complex<Lanes> by_parameter[lens_parameters][Varied];

  // How an image moves, over its signed magnification. It is as if the source had moved.
  SG_INLINE Complex<Lanes> motion(int p) const {
    const Complex<Lanes> shift = conj(by_parameter[p][0]);
    return step_times_jacobian(shift, shift, (*this)[2]);
  }
};

struct Parameter {
  double size;   // A change that would be large for this lens.
  double scale;  // Turns a derivative by this parameter into the caller's.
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

  template <int Order>
  SG_INLINE Field<Order, Lanes> field(const Image& image) const {
    return field_at<Order, Lanes>(mass_count_, [&](int k) { return pole(image, k); });
  }

  // S_n changes by dm / (z - x)^n + n m dx / (z - x)^(n + 1) for each mass.
  template <int Order, int Varied>
  SG_INLINE VariedField<Order, Varied> varied_field(const Image& image) const {
    Complex<Lanes> by[lens_parameters][Varied]{};
    const auto vary = [&](int k, int n, const Complex<Lanes>& power,
                          const Complex<Lanes>& next) SG_INLINE_LAMBDA {
      if (n > Varied) return;
      const Complex<Lanes> by_place = n == 1 ? next : next * (1.0 * n);
      SG_UNROLL
      for (int p = 0; p < lens_parameters; ++p)
        by[p][n - 1] = mul_add(by_place, masses_[k].by[p].moment,
                               scale_add(power, masses_[k].by[p].mass, by[p][n - 1]));
    };
    VariedField<Order, Varied> varied{field_at<Order, Lanes>(
                                          mass_count_, [&](int k) { return pole(image, k); }, vary),
                                      {}};
    for (int p = 0; p < lens_parameters; ++p) copy(varied.by_parameter[p], by[p], Varied);
    return varied;
  }
  const Parameter& parameter(int p) const { return parameters_[p]; }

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

  struct MassInLanes {
    Lanes mass;
    Complex<Lanes> place;
    // For each parameter, the mass's derivative, and the mass times its place's derivative.
    struct {
      Lanes mass;
      Complex<Lanes> moment;
    } by[lens_parameters];
  };

  MassInLanes masses_[max_masses];
  Complex<Lanes> origin_{};
  Lanes source_lipschitz_ = infinity;  // The greatest among the published roots.
  MaskOf<Lanes> solved_ = no_lanes<Lanes>();
  Caustics caustics_;
  Work work_;
  Image* images_ = nullptr;
  Parameter parameters_[lens_parameters]{{1, 1}, {1, 1}};
  int mass_count_ = 0, statuses_[Lanes::width]{};
  unsigned redone_ = 0;

 private:
  SG_INLINE Pole<Lanes> pole(const Image& image, int k) const {
    return pole_of(masses_[k].mass, image.home - masses_[k].place + image.z);
  }

  Masses chosen_;
  Extent extent_{};
  int image_slots_ = 0;
};

}  // namespace sg::SG_ISA
