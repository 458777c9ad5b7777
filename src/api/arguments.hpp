// Checks that the entry points share. They use no floating-point arithmetic, so need no guard.
#pragma once
#include "arith/arrays.hpp"

namespace sg {

template <class... Pointers>
SG_INLINE bool any_null(const Pointers*... pointers) {
  return ((pointers == nullptr) || ...);
}

SG_INLINE bool is_valid_degree(int degree) { return degree >= 0 && degree <= CMPLX_MAX_DEGREE; }

// How many roots an error may overwrite. A degree over the limit is more likely garbage than the
// length of an array.
SG_INLINE int trusted_length(int degree) { return degree > CMPLX_MAX_DEGREE ? 1 : degree; }

// Degree 0 has no roots, so it needs no array for them.
SG_INLINE int check_polynomial(const void* roots, const void* poly, int degree) {
  if (!is_valid_degree(degree)) return CMPLX_ERROR_DEGREE;
  return poly == nullptr || (roots == nullptr && degree > 0) ? CMPLX_ERROR_NULL_POINTER : CMPLX_OK;
}

// A count that no array could have, such as a negative one cast to size_t, must write nothing.
SG_INLINE bool fits_in_memory(std::size_t count, std::size_t points_each) {
  return points_each == 0 || count <= PTRDIFF_MAX / sizeof(Point) / points_each;
}

SG_RARE inline int refuse(int status, Point* roots, int degree) {
  baseline::fill(roots, trusted_length(degree), unknown_point);
  return status;
}

template <class T>
SG_INLINE void set_if_given(T* output, const T& value) {
  if (output != nullptr) *output = value;
}

SG_INLINE std::uint64_t magnitude_bits(double x) {
  return baseline::bit_cast<std::uint64_t>(x) << 1U;
}
SG_INLINE bool is_finite_argument(double x) { return magnitude_bits(x) < magnitude_bits(infinity); }
SG_INLINE bool is_finite_and_not_negative(double x) {
  return baseline::bit_cast<std::uint64_t>(x) < baseline::bit_cast<std::uint64_t>(infinity) ||
         magnitude_bits(x) == 0;
}
SG_INLINE bool is_positive(double x) {
  return baseline::bit_cast<std::uint64_t>(x) - 1 < baseline::bit_cast<std::uint64_t>(infinity);
}
SG_INLINE bool is_in_unit_interval(double x) {
  return is_finite_and_not_negative(x) && magnitude_bits(x) <= magnitude_bits(1.0);
}

}  // namespace sg
