// Point sources of one lens, one in each lane.
#pragma once
#include "lanes/pack.hpp"
#include "lens/solutions.hpp"

namespace sg::SG_ISA {

struct Brightness {
  double magnification;
  int image_count, status;
};

Brightness brightness_alone(const Lens& lens, const Point& source);

class SourcesInLanes {
 public:
  using Lanes = Pack<1>;

  // For a lens that is not extreme.
  explicit SourcesInLanes(const Lens& lens) : lens_(lens), frame_(lighter_frame<double>(lens)) {}

  // The guesses on the way in, and the solutions on the way out.
  SG_INLINE Solutions<Lanes>& solutions() { return solutions_; }

  // Returns whether the guesses served every lane. If not, all lanes start again without them.
  SG_INLINE bool solve(const Complex<Lanes>& sources, bool has_guesses) {
    if (has_guesses) {
      solved_ = solutions_.settle(frame_, frame_.local(sources));
      if (all(solved_)) return true;
    }
    solve_cold(sources);
    return false;
  }

  // Calls take(lane, Brightness) for the first `count` lanes. Any that failed is redone alone,
  // from source(lane).
  template <class Source, class Take>
  SG_INLINE void report(int count, Source source, Take take) const {
    const Spread<Lanes> totals(solutions_.total_magnification());
    const unsigned solved = lane_bits(solved_), five = lane_bits(solutions_.five);
    for (int lane = 0; lane < count; ++lane)
      take(lane, (solved >> lane & 1U) != 0
                     ? Brightness{totals[lane], (five >> lane & 1U) != 0 ? 5 : 3, CMPLX_OK}
                     : brightness_alone(lens_, *source(lane)));
  }

 private:
  void solve_cold(const Complex<Lanes>& sources);

  Solutions<Lanes> solutions_{};
  MaskOf<Lanes> solved_{};
  Lens lens_;
  Frame<double> frame_;
};

}  // namespace sg::SG_ISA
