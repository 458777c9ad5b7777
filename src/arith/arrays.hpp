// Working memory, and the few array operations that the kernels need. The standard library's
// versions are inline functions, which instruction sets must not share.
#pragma once
#include <cstddef>
#include <cstdlib>

#include "arith/complex.hpp"

namespace sg::SG_ISA {

// Room for `count` values: on the stack for polynomials up to degree 100, and on the heap beyond.
template <class T, int local_count = 101>
class Scratch {
 public:
  SG_INLINE explicit Scratch(int count)
      : data_(count <= local_count
                  ? local_
                  : static_cast<T*>(std::malloc(sizeof(T) * static_cast<std::size_t>(count)))) {}
  SG_INLINE ~Scratch() {
    if (data_ != local_) std::free(data_);
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  // Null if there was no memory.
  SG_INLINE operator T*() const { return data_; }

 private:
  T local_[local_count];
  T* data_;
};

template <class T, class Count>
SG_INLINE void copy(T* to, const T* from, Count count) {
  // NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign): it cannot follow a vector's store.
  for (Count i = 0; i < count; ++i) to[i] = from[i];
}

// Does nothing to a null array, so that it serves optional outputs too.
template <class T, class Count>
SG_INLINE void fill(T* to, Count count, const T& value) {
  if (to == nullptr) return;
  for (Count i = 0; i < count; ++i) to[i] = value;
}

template <class T>
SG_INLINE T* advanced(T* optional, std::size_t by) {
  return optional != nullptr ? optional + by : nullptr;
}

SG_INLINE bool all_finite(const Point* points, int count) {
  bool finite = true;
  for (int i = 0; i < count; ++i) finite = finite && is_finite(points[i]);
  return finite;
}

SG_INLINE bool is_real(const Point* poly, int degree) {
  for (int k = 0; k <= degree; ++k)
    if (poly[k].im != 0) return false;
  return true;
}

// Asks for `count` points that begin `ahead` points on. They need not exist.
SG_INLINE void prefetch(const Point* points, int ahead, int count) {
  constexpr std::size_t cache_line = 64;
  const auto first =
      reinterpret_cast<std::uintptr_t>(points) + sizeof(Point) * static_cast<std::size_t>(ahead);
  for (std::size_t offset = 0; offset < sizeof(Point) * static_cast<std::size_t>(count);
       offset += cache_line)
    __builtin_prefetch(
        reinterpret_cast<const void*>(first + offset));  // NOLINT(performance-no-int-to-ptr)
}

SG_INLINE bool is_identity(const int* order, int count) {
  for (int i = 0; i < count; ++i)
    if (order[i] != i) return false;
  return true;
}

// values[i] becomes the old values[order[i]].
template <class T>
SG_INLINE void permute(T* values, const int* order, int count, T* spare) {
  copy(spare, values, count);
  for (int i = 0; i < count; ++i) values[i] = spare[order[i]];
}

}  // namespace sg::SG_ISA
