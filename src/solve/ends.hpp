// Zero coefficients at a polynomial's ends, which stand for roots at zero and at infinity.
#pragma once
#include "arith/arrays.hpp"

namespace sg::SG_ISA {

SG_INLINE bool is_proper(const Point* poly, int degree) {
  return !is_zero(poly[0]) && !is_zero(poly[degree]);
}

// Section 2.5 has callers write zero for an unknown root, so all zeros is a cold call.
SG_INLINE bool has_starts(const Point* roots, int degree) {
  for (int i = 0; i < degree; ++i)
    if (is_finite(roots[i]) && !is_zero(roots[i])) return true;
  return false;
}

// What is left without them is poly + zeros, of degree `proper`. That is -1 if all are zero.
struct Ends {
  int zeros = 0, proper, degree;

  SG_INLINE Ends(int zero_count, int proper_degree, int whole_degree)
      : zeros(zero_count), proper(proper_degree), degree(whole_degree) {}
  template <class Number>
  SG_INLINE Ends(const Number* poly, int whole_degree)
      : proper(whole_degree), degree(whole_degree) {
    while (proper >= 0 && is_zero(poly[proper])) --proper;
    for (; proper > 0 && is_zero(poly[zeros]); --proper) ++zeros;
  }

  SG_INLINE int status() const { return zeros + proper < degree ? CMPLX_DEGREE_REDUCED : CMPLX_OK; }

  // The proper roots come first, then those at zero, which the paper's search finds first.
  template <class T>
  SG_INLINE void append(T* roots, const T& zero, const T& infinite) const {
    for (int i = proper; i < degree; ++i) roots[i] = i < proper + zeros ? zero : infinite;
  }
};

// In a warm call, the places of the zero roots.
class ZeroPlaces {
 public:
  // Finds a start for each zero root, and closes up the other starts. It fails, and changes
  // nothing, unless each is nearer to zero than to any other root.
  SG_INLINE bool take_out(Point* starts, const Point* poly, const Ends& ends) {
    if (ends.degree > most || ends.status() != CMPLX_OK) return false;
    double size = 0;
    for (int taken = 0; taken < ends.zeros; ++taken) {
      int best = 0;
      size = infinity;
      for (int i = ends.degree - 1; i >= 0; --i) {
        const double own = has(i) ? infinity : sum_of_parts(starts[i]);
        best = own < size ? i : best;
        size = lesser(own, size);
      }
      places_ |= std::uint64_t{1} << best;
    }
    if (size != 0 && !has_no_root_within(2 * size, poly + ends.zeros, ends.proper)) return false;
    for (int i = 0, kept = 0; i < ends.degree; ++i) {
      starts[kept] = starts[i];
      kept += has(i) ? 0 : 1;
    }
    return true;
  }

  template <class T>
  SG_INLINE void put_back(T* roots, const Ends& ends) const {
    for (int i = ends.degree - 1, left = ends.proper; i >= 0; --i)
      roots[i] = has(i) ? T{} : roots[--left];
  }

 private:
  static constexpr int most = 64;  // A bit for each place.

  SG_INLINE bool has(int i) const { return (places_ >> (i & (most - 1)) & 1U) != 0; }

  // By Cauchy's bound.
  static SG_INLINE bool has_no_root_within(double radius, const Point* poly, int degree) {
    double sum = 0;
    for (int k = degree; k > 0; --k) sum = (sum + sum_of_parts(poly[k])) * radius;
    return sum < larger_part(poly[0]) && is_finite(radius);
  }

  std::uint64_t places_ = 0;
};

}  // namespace sg::SG_ISA
