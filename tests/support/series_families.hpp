// Seeded draws of Chebyshev series, whose last coefficient is not zero.
#pragma once
#include "support/families.hpp"

namespace support {

extern const std::array<PolyFamily, 8> series_families;

Poly series_from_roots(const Roots& roots);
Poly legendre_series(int degree);

}  // namespace support
