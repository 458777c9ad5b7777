// Seeded draws from the families of the case files, and from a few harder ones.
#pragma once
#include <array>

#include "bench/workloads.hpp"
#include "support/lens_reference.hpp"

namespace support {

struct Random : yardstick::Random {
  explicit Random(std::uint64_t seed) : yardstick::Random{std::mt19937_64(seed)} {}
  int integer(int low, int high) {
    return low + static_cast<int>(bits() % static_cast<unsigned>(high - low + 1));
  }
  bool one_in(int count) { return integer(1, count) == 1; }
  size_t index(size_t count) { return static_cast<size_t>(bits() % std::uint64_t{count}); }
  Complex in_square(double half_side = 1) {
    return {between(-half_side, half_side), between(-half_side, half_side)};
  }
  Complex of_size(double low, double high) {
    const double size = log_between(low, high);
    return std::polar(size, between(0, 2 * M_PI));
  }
};

struct PolyFamily {
  const char* name;
  Poly (*draw)(Random& random, int degree);
  size_t share;  // Of the soak. Those that need the slow reference solver get less.
};

struct LensFamily {
  const char* name;
  Scene (*draw)(Random& random);
};

extern const std::array<PolyFamily, 17> poly_families;
extern const std::array<LensFamily, 11> lens_families;

Poly from_roots(const Roots& roots);
// Ascending roots, mostly repeated, whose polynomial has exact coefficients up to degree 12. With
// `real` those are real.
Roots exact_repeats(Random& random, int degree, bool real);

Poly lens_quintic(const Scene& scene);

// Starting values of one kind, from 0 to start_kinds - 1: near, shuffled, duplicated, partly
// unknown, not finite, wild, or poor.
constexpr int start_kinds = 7;
Roots spoil(Random& random, Roots roots, int kind);

}  // namespace support
