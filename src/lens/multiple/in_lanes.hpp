// Point sources of three or more masses, one in each lane.
#pragma once
#include "arith/growing.hpp"
#include "lens/multiple/solutions.hpp"
#include "lens/solver.hpp"

namespace sg::SG_ISA {

// It has the members that lens/solver.hpp asks of a solver.
class MultipleInLanes : public Redone {
 public:
  static constexpr bool has_parameters = false;

  // For distinct masses, whose sum is about 1.
  explicit MultipleInLanes(const Masses& masses) : solutions_{masses, nullptr} {
    if (slots_.reserve(root_count())) solutions_.slots = slots_.begin();
  }
  bool has_memory() const { return solutions_.slots != nullptr; }

  SG_INLINE int mass_count() const { return solutions_.masses.count; }
  SG_INLINE Lanes mass(int k) const { return solutions_.masses.mass[k]; }
  static SG_INLINE Complex<Lanes> origin() { return from_real(Lanes(0.0)); }
  const Masses& masses_of_first_lane() const { return solutions_.masses; }

  SG_INLINE int root_count() const { return solutions_.count(); }
  SG_INLINE Complex<Lanes>& root(int i) { return slots_[i].root.z; }

  bool solve(const Complex<Lanes>& sources, const Aim& aim, bool has_guesses);
  SG_INLINE void guess_nodes(const Complex<Lanes>* /*y*/, int /*count*/) {}
  void solve_node(int pack, const Complex<Lanes>& y, const Aim& aim);

  SG_INLINE int image_count(int lane) const {
    return status(lane) < 0 ? 0 : static_cast<int>(lane_of(solutions_.image_count, lane));
  }
  SG_INLINE Lanes total_magnification() const { return solutions_.total_magnification(); }
  SG_INLINE Lanes stiffness() const {
    return select(solved_, solutions_.extremes.stiffness, infinity);
  }

  template <class Visit>
  SG_INLINE void for_each_image(Visit visit) const {
    for (int i = 0; any(solutions_.is_true(i)); ++i) {
      const Root<Lanes>& root = slots_[i].root;
      visit(root.home + root.z, slots_[i].settled.magnification,
            [&](int k) SG_INLINE_LAMBDA { return root.from(solutions_.masses.place[k]); });
    }
  }

 private:
  void search(const Complex<Lanes>& y, const Aim& aim);
  MaskOf<Lanes> is_precise(const Complex<Lanes>& y) const;
  void complete(const Complex<Lanes>& y, const Aim& aim);

  Growing<Slot<Lanes>> slots_;
  MultipleSolutions<Lanes> solutions_;
  Complex<Lanes> last_source_{};
  MaskOf<Lanes> solved_ = no_lanes<Lanes>();
};

}  // namespace sg::SG_ISA
