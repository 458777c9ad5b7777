// Point sources of a binary, one in each lane. Each lane may have its own separation.
#pragma once
#include "lens/binary/roots.hpp"
#include "lens/track.hpp"

namespace sg::SG_ISA {

class BinaryInLanes final : public LensModel {
 public:
  // Its parameters are s and the mass fraction q / (1 + q), or each mass's own with the lighter
  // first. With s = q = 0 there is then only one.
  explicit BinaryInLanes(const Lens& lens, bool has_own_parameters = false);

  using Solution::status;
  SG_INLINE BinaryRoots<Lanes>& roots() { return roots_; }
  SG_INLINE int image_count(int lane) const {
    return static_cast<int>(lane_of(roots_.image_count, lane)) -
           ((redone_ >> lane & 1U) != 0 ? missing_images_[lane] : 0);
  }

  // Finds each lane's images, and redoes any lane that fails. Returns whether the guesses in
  // roots() served every lane.
  SG_INLINE bool solve(const Complex<Lanes>& sources, const Aim& aim, bool has_guesses) {
    const Complex<Lanes> y = roots_.frame.local(sources);
    const bool served = has_guesses && all(solved_ = certify(roots_, y, aim));
    if (!served) solve_cold(y, aim);
    if (is_for_points(aim)) solved_ = solved_ && roots_.are_precise(y);
    complete(sources, aim);
    return served;
  }

  MaskOf<Lanes> place_masses(const SourceChunk& chunk, const Stride& stride) override {
    if (chunk.separations != nullptr)
      separate(lanes_of<Lanes>([&](int lane) { return chunk.separations[stride.index(lane)]; }));
    return ordinary_;
  }

  SG_INLINE Complex<Lanes> advance(const SourceChunk& chunk, const Stride& stride, const Aim& aim) {
    place_masses(chunk, stride);
    Complex<Lanes> sources = stride.sources(chunk);
    tracker_.advance(roots_, trails_, sources, stride.step == 0,
                     [&](bool has_guesses) { return solve(sources, aim, has_guesses); });
    return sources;
  }

  const Solution& solve_sources(Complex<Lanes>& sources, const SourceChunk& chunk,
                                const Stride& stride, const Aim& aim) override;
  SharedCaustics trace_for_all(const SourceChunk& chunk, const int* indices, int count) override;
  ChosenLens& choose_source(const SourceChunk& chunk, int index) override;

 private:
  void solve_nodes(const Complex<Lanes>* y, int packs, const Aim& aim, NodeReader& reader) override;
  SG_INLINE void separate(const Lanes& separations) {
    if (!all(magnitude(separations - s_) < smallest_normal)) set_frame(separations);
  }
  SG_INLINE void complete(const Complex<Lanes>& sources, const Aim& aim) {
    solved_ = solved_ && ordinary_;
    redone_ = lane_bits(!solved_);
    if (redone_ != 0) redo_alone(sources, aim);
  }
  void set_frame(const Lanes& separations);
  template <int Packs>
  void guess_about(const Complex<Lanes>* y, int first, const Complex<Lanes>* near_roots);
  void certify_guess(int pack, const Complex<Lanes>& y, const Aim& aim);
  void solve_cold(const Complex<Lanes>& y, const Aim& aim);
  void redo_alone(const Complex<Lanes>& sources, const Aim& aim);

  BinaryRoots<Lanes> roots_{};
  Complex<Lanes> guesses_[most_packs][5];
  BinaryRates rates_;
  Tracker tracker_;
  Trail<Lanes> trails_[5];
  Image own_images_[5];
  Lanes s_;
  MaskOf<Lanes> ordinary_;  // Not an extreme lens, as in limits.hpp.
  Frame<double> unit_;      // For s = 1.
  double q_, traced_s_ = not_a_number;
  int missing_images_[Lanes::width]{};
};

}  // namespace sg::SG_ISA
