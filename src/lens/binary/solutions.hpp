// The five solutions of the binary's lens equation for a source in each lane, and their
// certificate. However they were guessed, five distinct converged solutions are all there are. That
// decides the number of images with no threshold on a residual.
#pragma once
#include "lens/settle.hpp"

namespace sg::SG_ISA {

// All in the lighter mass's frame.
template <class L>
struct Solutions {
  Complex<L> z[5];  // The first three are true images.
  MaskOf<L> five;   // Whether the last two are true too, or are each other's partners.
  Settled<L> settled[5];
  Extremes<L> extremes;

  // Newton's method from the guesses. Returns the lanes that are certified.
  SG_OUTLINE MaskOf<L> settle(const Frame<L>& frame, const Complex<L>& y, const Aim& aim) {
    const Equation equation{frame, y, z};
    extremes = {0.0, 0.0};
    MaskOf<L> right = settle_couple(equation, 3, five, aim, settled + 3, extremes);
    for (int i = 0; i < 3; ++i)
      right = right && settle_image(equation, i, aim, settled[i], extremes);
    const auto apart = [&](int i, int j) { return is_apart(z[i] - z[j], settled[i].sensitivity); };
    right = right && apart(0, 1) && apart(0, 2) && apart(1, 2) && apart(3, 4);
    if (any(five))
      for (int i = 0; i < 3; ++i) right = right && (!five || (apart(i, 3) && apart(i, 4)));
    return right;
  }

  SG_INLINE L total_magnification() const {
    L total = 0.0;
    for (const Settled<L>& root : settled) total = total + magnitude(root.magnification);
    return total;
  }

 private:
  struct Equation {
    const Frame<L>& frame;
    const Complex<L>& y;
    Complex<L>* roots;

    SG_INLINE Complex<L>& z(int i) const { return roots[i]; }
    SG_INLINE Field<L> field(int i) const { return field_at(frame, y, roots[i]); }
    SG_INLINE Complex<L> miss(int i, const Complex<L>& mapped) const { return mapped - roots[i]; }
  };
};

}  // namespace sg::SG_ISA
