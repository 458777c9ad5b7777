// Point sources of a binary, one in each lane. Each lane may have its own separation.
#pragma once
#include "lens/binary/limits.hpp"
#include "lens/precision.hpp"
#include "lens/solver.hpp"

namespace sg::SG_ISA {

// It has the members that lens/solver.hpp asks of a solver.
class BinaryInLanes : public Redone {
 public:
  static constexpr bool has_parameters = true;

  explicit BinaryInLanes(const Lens& lens) : unit_(lighter_frame<double>({1, lens.q})), q_(lens.q) {
    place_masses(lens.s);
  }

  SG_INLINE void separate(const Lanes& separations) {
    if (!all(magnitude(separations - s_) < smallest_normal)) place_masses(separations);
  }

  static constexpr int mass_count() { return 2; }
  SG_INLINE const Lanes& mass(int k) const { return k == 0 ? frame_.mass : frame_.other_mass; }
  SG_INLINE Complex<Lanes> origin() const { return from_real(frame_.origin); }
  Masses masses_of_first_lane() const;
  // From the centre of mass.
  Masses masses_at(double s) const { return masses_of({s, q_}); }

  // How the masses and their places change with s, and with q.
  SG_INLINE Variation variation(int parameter) const {
    if (parameter == 0) return {{0.0, 0.0}, {-side_ * frame_.other_mass, side_ * frame_.mass}};
    const double rate = square(q_ > 1 ? unit_.mass : unit_.other_mass);  // 1 / (1 + q)^2
    return {{side_ * -rate, side_ * rate}, {s_ * -rate, s_ * -rate}};
  }

  static constexpr int root_count() { return 5; }
  SG_INLINE Complex<Lanes>& root(int i) { return solutions_.z[i]; }
  SG_INLINE Solutions<Lanes>& solutions() { return solutions_; }

  SG_INLINE bool solve(const Complex<Lanes>& sources, const Aim& aim, bool has_guesses) {
    const Complex<Lanes> y = frame_.local(sources);
    const bool served = has_guesses && all(solved_ = solutions_.settle(frame_, y, aim));
    if (!served) solve_cold(y, aim);
    if (is_for_points(aim)) solved_ = solved_ && is_precise(solutions_, frame_, y);
    complete(sources, aim);
    return served;
  }

  void guess_nodes(const Complex<Lanes>* y, int count);
  SG_INLINE void solve_node(int pack, const Complex<Lanes>& y, const Aim& aim) {
    settle_estimate(pack, y, aim);
    complete(frame_.global(y), aim);
  }

  SG_INLINE int image_count(int lane) const {
    return is_redone(lane)                                  ? image_counts_[lane]
           : (lane_bits(solutions_.five) >> lane & 1U) != 0 ? 5
                                                            : 3;
  }
  SG_INLINE Lanes total_magnification() const { return solutions_.total_magnification(); }
  SG_INLINE Lanes stiffness() const {
    return select(solved_, solutions_.extremes.stiffness, infinity);
  }

  template <class Visit>
  SG_INLINE void for_each_image(Visit visit) const {
    for (int i = 0, count = any(solutions_.five) ? 5 : 3; i < count; ++i) {
      const Complex<Lanes>& z = solutions_.z[i];
      visit(z, solutions_.settled[i].magnification, [&](int k) SG_INLINE_LAMBDA {
        return k == 0 ? z : Complex<Lanes>{z.re - frame_.other_x, z.im};
      });
    }
  }

 private:
  SG_INLINE void complete(const Complex<Lanes>& sources, const Aim& aim) {
    solved_ = solved_ && ordinary_;
    redone_ = lane_bits(!solved_);
    if (redone_ != 0) redo_alone(sources, aim);
  }
  void place_masses(const Lanes& separations);
  void solve_cold(const Complex<Lanes>& y, const Aim& aim);
  void settle_estimate(int pack, const Complex<Lanes>& y, const Aim& aim);
  void redo_alone(const Complex<Lanes>& sources, const Aim& aim);

  Solutions<Lanes> solutions_{};
  Complex<Lanes> estimates_[most_packs][5];
  Complex<Pack<2>> seeds_[2]{};
  Complex<Lanes> seed_source_ = to_lanes<Lanes>(unknown_point);
  Frame<Lanes> frame_;
  Lanes s_;
  Lanes side_;  // 1 if the other mass lies to the right, and otherwise -1.
  MaskOf<Lanes> ordinary_, solved_{};
  Frame<double> unit_;  // For s = 1.
  double q_;
  int image_counts_[Lanes::width]{};
};

}  // namespace sg::SG_ISA
