// Any lens, as finite sources see it. binary/in_lanes.hpp and multiple/in_lanes.hpp are its two
// solvers. Each step returns what the next one needs: a LensModel gives the Solution for some
// sources, or the ChosenLens of one, and that gives the Solution for nodes about it.
#pragma once
#include "arith/double_double.hpp"
#include "lens/caustics/caustics.hpp"
#include "lens/solution.hpp"

// A pure virtual function would need the C++ runtime.
#define SG_ABSTRACT \
  { __builtin_unreachable(); }

namespace sg::SG_ISA {

// The most points of a rim that are solved together.
constexpr int most_nodes = 16, most_packs = most_nodes / Lanes::width;

// The sources that the lanes hold at one step. Lanes that have run off the end wait at the last.
struct Stride {
  const Selection::Index* indices;
  int count, stretch, step = 0;

  SG_INLINE explicit Stride(const Selection& all)
      : indices(all.indices),
        count(all.count),
        stretch((count + Lanes::width - 1) / Lanes::width) {}
  SG_INLINE bool is_done() const { return step == stretch; }
  SG_INLINE int index(int lane) const { return indices[lesser(lane * stretch + step, count - 1)]; }
  SG_INLINE int lanes_in_use() const { return (count - step + stretch - 1) / stretch; }
  SG_INLINE Complex<Lanes> sources(const SourceChunk& chunk) const {
    return gather<Lanes>([&](int lane) { return chunk.sources + index(lane); });
  }
};

// Work is counted in terms of a sum over masses or roots, for one pack. One takes a few ns.
// Counting, unlike a clock, keeps results repeatable.
struct Work {
  double spent = 0, limit = infinity, last_start = infinity;

  // Allows only this much more. Nothing new starts in the last part, so that all can be finished.
  void allow(double more) {
    limit = lesser(limit, spent + more);
    last_start = spent + 0.7 * (limit - spent);
  }
  bool may_go_on() const { return spent < last_start; }
  bool is_spent() const { return !(spent < limit); }
};
// Measured: about three million nodes of a binary.
constexpr double tested_work = 8e6;
// Measured: the cost of a term in twice the precision.
constexpr double fine_term_work = 30;
// Measured: about 20 ms. A lens outside the tested ranges gets this much for a point, and again for
// a disc.
constexpr double untested_work = 5e6;

class NodeReader {
 public:
  virtual void read(int /*pack*/, const Solution&) SG_ABSTRACT;
};

// The lens of one source, in every lane.
class ChosenLens : protected Solution {
 public:
  using Solution::background;
  using Solution::mass_count;
  using Solution::origin;

  // Solves packs of nodes that lie close together, and shows the reader each in turn.
  virtual void solve_nodes(const Complex<Lanes>* /*y*/, int /*packs*/, const Aim&,
                           NodeReader&) SG_ABSTRACT;

  const Caustics& caustics() const { return caustics_; }
  int trace_status() const { return trace_status_; }
  const Extent& extent() const { return extent_; }
  Work& work() { return work_; }
  // Starts the account for one disc.
  void renew_work();

  // Calls visit(source) for each mass that is too light to have a caustic. That source has an image
  // on the mass, and is where its caustic would start.
  template <class Visit>
  void for_each_shadow(Visit visit) const {
    for (int k = 0; k < mass_count(); ++k)
      if (chosen_.mass[k] < least_mass_ratio * extent_.total_mass) visit(shadow_of(k));
  }

  // A mass that grows from zero brings an image of negative parity. This adds its parity times its
  // motion to the sum for that parameter, at the nodes y.
  void add_new_images(Complex<Lanes>* by_parameter, const Complex<Lanes>& y) const;

  // One lane's image of the node y, in twice the precision.
  Complex<DoubleDouble> refined(const Image& image, int lane, const Complex<DoubleDouble>& y);

 protected:
  // Chooses the masses of the first lane, and traces their caustics.
  void trace_first_lane();

  Caustics caustics_;
  Work work_;

 private:
  Point shadow_of(int k) const;

  Extent extent_{};
  int trace_status_ = CMPLX_OK;
};

// Caustics in the sources' own frame, and how far those of any source may be from them.
struct SharedCaustics {
  const Caustics* caustics = nullptr;
  double margin = infinity;
};

class LensModel : protected ChosenLens {
 public:
  using Solution::parameters;

  // The masses, for a caller that finds the images itself.
  Solution& lens() { return *this; }
  // Gives each lane the lens of its source. Returns the lanes where that is neither invalid, nor so
  // extreme that it counts as single lenses.
  virtual MaskOf<Lanes> place_masses(const SourceChunk&, const Stride&) SG_ABSTRACT;

  // For a stride of the chunk's sources, which it also writes to `sources`.
  virtual const Solution& solve_sources(Complex<Lanes>& /*sources*/, const SourceChunk&,
                                        const Stride&, const Aim&) SG_ABSTRACT;

  // The margin is infinite if these sources have one lens, or if it cannot tell.
  virtual SharedCaustics trace_for_all(const SourceChunk&, const int* /*indices*/, int /*count*/) {
    return {};
  }

  virtual ChosenLens& choose_source(const SourceChunk&, int /*index*/) SG_ABSTRACT;
};

}  // namespace sg::SG_ISA
