// Point sources of any masses and shear, one in each lane. Each lane may have its own positions.
#pragma once
#include "arith/growing.hpp"
#include "lens/multiple/roots.hpp"
#include "lens/track.hpp"

namespace sg::SG_ISA {

class MultipleInLanes final : public LensModel {
 public:
  // For distinct masses, whose sum is about 1.
  explicit MultipleInLanes(const Masses& masses);
  bool has_memory() const { return images_ != nullptr; }

  using Solution::status;
  SG_INLINE MultipleRoots<Lanes>& roots() { return roots_; }
  SG_INLINE int image_count(int lane) const {
    return status(lane) < 0 ? 0 : static_cast<int>(lane_of(roots_.image_count, lane));
  }

  MaskOf<Lanes> place_masses(const SourceChunk& chunk, const Stride& stride) override;
  Complex<Lanes> advance(const SourceChunk& chunk, const Stride& stride, const Aim& aim);
  const Solution& solve_sources(Complex<Lanes>& sources, const SourceChunk& chunk,
                                const Stride& stride, const Aim& aim) override;
  ChosenLens& choose_source(const SourceChunk& chunk, int index) override;

 private:
  void solve_nodes(const Complex<Lanes>* nodes, int packs, const Aim& aim,
                   NodeReader& reader) override;
  template <class Row>
  void move_masses(Row row);
  Masses masses_in(int lane) const;
  bool certify_all(const Complex<Lanes>& y, const Aim& aim);
  bool search_to(double precision, const Complex<Lanes>& y, const Aim& aim, bool afresh);
  bool search(const Complex<Lanes>& y, const Aim& aim, bool afresh);
  void complete(const Complex<Lanes>& y, const Aim& aim);

  Growing<Root<Lanes>> slots_;
  Growing<Trail<Lanes>> trails_;
  Growing<Image> own_images_;
  MassesOf<Lanes> lens_;
  MultipleRoots<Lanes> roots_;
  Tracker tracker_;
  Complex<Lanes> last_source_{};
  bool is_traced_ = false, has_roots_ = false, is_fine_ = false;
};

}  // namespace sg::SG_ISA
