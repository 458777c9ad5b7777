// Up to a pack's worth of a polynomial's roots, by their indices. Spare lanes repeat the last.
#pragma once
#include "arith/range.hpp"
#include "lanes/pack.hpp"

namespace sg::SG_ISA {

struct Group {
  using Lanes = Pack<1>;

  const int* indices;
  int count;

  SG_INLINE int index(int lane) const { return indices[lesser(lane, count - 1)]; }
  // value(index) is that root's number.
  template <class Value>
  SG_INLINE Lanes collect(Value value) const {
    return lanes_of<Lanes>([&](int lane) { return value(index(lane)); });
  }
  SG_INLINE Lanes numbers() const {
    return collect([](int i) { return i; });
  }

  SG_INLINE Complex<Lanes> load(const Point* roots) const {
    return gather<Lanes>([&](int lane) { return roots + index(lane); });
  }
  SG_INLINE void store(Point* roots, const Complex<Lanes>& z) const {
    Point spare;
    scatter([&](int lane) { return lane < count ? roots + indices[lane] : &spare; }, z);
  }

  // Calls visit(lane, index) for each root in the mask.
  template <class Visit>
  SG_INLINE void for_each(const MaskOf<Lanes>& mask, Visit visit) const {
    for_each_lane(lane_bits(mask) & first_lanes(count),
                  [&](int lane) { visit(lane, indices[lane]); });
  }
};

template <class Work>
SG_INLINE void for_each_group(const int* indices, int count, Work work) {
  for (int first = 0; first < count; first += Group::Lanes::width)
    work(Group{indices + first, lesser(Group::Lanes::width, count - first)});
}

}  // namespace sg::SG_ISA
