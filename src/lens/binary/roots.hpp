// The binary's five roots, as lens/certificate.hpp wants them, for a source in each lane.
#pragma once
#include "lens/binary/geometry.hpp"
#include "lens/certificate.hpp"

namespace sg::SG_ISA {

// All is in the lighter mass's frame.
template <class L>
struct BinaryRoots : RootSet<L> {
  static constexpr int capacity = 5;

  Frame<L> frame;
  Complex<L> points[5];
  Found<L> results[5];

  static constexpr int count() { return 5; }
  static constexpr int least_images() { return 3; }
  SG_INLINE Complex<L>& z(int i) { return points[i]; }
  SG_INLINE Found<L>& found(int i) { return results[i]; }
  SG_INLINE Field<3, L> field(int i, const Complex<L>& y) const {
    return field_at<3>(frame, y, points[i]);
  }
  SG_INLINE Complex<L> offset(int i, const Complex<L>& point) const { return point - points[i]; }
  SG_INLINE Complex<L> gap(int i, int j) const { return points[i] - points[j]; }

  // Whether rounding leaves a point's promise. It may use half of the promised shift.
  SG_INLINE MaskOf<L> are_precise(const Complex<L>& y) {
    const MaskOf<L> plainly = greatest(*this, &Found<L>::rounding) < L(square(rounding_tolerance));
    if (all(plainly)) return plainly;
    const L scale = greater(greater(L(1.0), square(frame.other_x)), norm(frame.global(y)));
    return plainly || rounding_is_harmless(*this, y, scale * square(32 * unit_roundoff));
  }
};

}  // namespace sg::SG_ISA
