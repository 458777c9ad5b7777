// Connected sets of indices, by union and find.
#pragma once
#include "arith/arrays.hpp"

namespace sg::SG_ISA {

class Components {
 public:
  SG_INLINE explicit Components(int count) : parents_(count) {
    for (int i = 0; has_memory() && i < count; ++i) parents_[i] = i;
  }
  SG_INLINE bool has_memory() const { return parents_ != nullptr; }

  // The least index of i's set.
  SG_INLINE int leader(int i) {
    while (parents_[i] != i) i = parents_[i] = parents_[parents_[i]];
    return i;
  }
  SG_INLINE void join(int i, int j) {
    const int a = leader(i), b = leader(j);
    parents_[greater(a, b)] = lesser(a, b);
  }

 private:
  Scratch<int> parents_;
};

}  // namespace sg::SG_ISA
