// What is averaged over a disc. Every output is linear in the surface brightness, so one integrand
// and one quadrature serve them all.
#pragma once
#include <type_traits>

#include "disc/tuning.hpp"
#include "lens/parameters.hpp"

namespace sg::SG_ISA {

// Each is held as a complex number. The moment has x + iy, and by_source has d/dx - i d/dy.
enum Output {
  magnification,
  moment,        // The magnification times the centroid, from the disc's centre.
  by_darkening,  // One for each coefficient.
  // This and the next are the derivatives times rho, or for a point times 1.
  by_source = by_darkening + most_coefficients,
  by_radius,
  by_lens,  // One for each of the lens's parameters.
  output_count = by_lens + most_parameters
};

// A set of outputs, as bits.
using Outputs = std::uint64_t;
constexpr Outputs bit(int output) { return Outputs{1} << output; }
constexpr Outputs bits(int first, int count) { return bit(first + count) - bit(first); }
constexpr Outputs complex_outputs = bit(moment) | bit(by_source),
                  by_coefficients = bits(by_darkening, most_coefficients);
// A singular output's integrand jumps, or has no bound, on a caustic. The others are continuous.
constexpr Outputs singular_outputs = bits(by_source, output_count - by_source);

// The outputs of uniform discs that make these of a darkened one.
constexpr Outputs of_uniform(Outputs set) { return (set & ~by_coefficients) | bit(magnification); }

template <class Visit>
SG_INLINE void for_each_output(Outputs set, Visit visit) {
  for (; set != 0; set &= set - 1) visit(__builtin_ctzll(set));
}
// The same, and visit is also given each output's rank in the set.
template <class Visit>
SG_INLINE void for_each_rank(Outputs set, Visit visit) {
  for (int rank = 0; set != 0; set &= set - 1) visit(__builtin_ctzll(set), rank++);
}

// Only the entries of the wanted outputs mean anything. A double pack is for one lens alone.
template <class T>
struct PerOutput {
  static constexpr bool is_wide = std::is_same_v<T, Pack<2>> || std::is_same_v<T, Complex<Pack<2>>>;
  T entries[is_wide ? by_lens + place_parameter(1) : output_count];

  SG_INLINE T& operator[](int j) { return entries[j]; }
  SG_INLINE const T& operator[](int j) const { return entries[j]; }
};
using Errors = PerOutput<double>;

// A value is a Point. Behind one lens it is real, and each lane has that of another source.
SG_INLINE double size_of(const Point& value) { return sum_of_parts(value); }
template <int K>
SG_INLINE Pack<K> size_of(const Pack<K>& value) {
  return magnitude(value);
}
template <class V>
using RealOf = decltype(size_of(V{}));

template <class V>
struct Estimate {
  PerOutput<V> values;
  PerOutput<RealOf<V>> errors;

  SG_INLINE void clear(Outputs set) {
    for_each_output(set, [&](int j) {
      values[j] = V{};
      errors[j] = 0.0;
    });
  }
  // Most of a long vector is idle, and copying all of it would show in a light curve's time.
  SG_INLINE void assign(const Estimate& from, Outputs set) {
    for_each_output(set, [&](int j) {
      values[j] = from.values[j];
      errors[j] = from.errors[j];
    });
  }
};

// The output whose error is greatest beside what is allowed. A NaN counts as infinite.
struct Excess {
  int output = magnification;
  double ratio = 0;

  template <class L>
  SG_INLINE Excess(const PerOutput<L>& errors, const PerOutput<L>& allowed, Outputs wanted) {
    for_each_output(wanted, [&](int j) {
      const double own = greatest_lane(lesser(errors[j] / allowed[j], L(infinity)));
      if (own > ratio) output = j;
      ratio = greater(own, ratio);
    });
  }
};

}  // namespace sg::SG_ISA
