// An array of sources, and what is computed for them.
#pragma once
#include "arith/arrays.hpp"

namespace sg {

constexpr int max_masses = CMPLX_MAX_LENSES, most_coefficients = 4;

// The older calls' brightness, 1 - gamma (1 - 1.5 mu), beside the header's laws.
constexpr int gamma_law = -1;

// rho = 0 is a point.
struct Disc {
  double rho;
  int law;
  double coefficients[most_coefficients], tolerance;
};

// Bounds on the square of Kantorovich's number (newton.hpp). A true image is done when that is
// under `wanted`, or is only rounding and under `allowed`.
struct Aim {
  double wanted, allowed;
  bool needs_proof = true;  // Otherwise a residual that is only rounding will do.
};

// Derived: it leaves an error of 2e-12, out of a point's promised 1e-11.
constexpr Aim point_aim{1e-12, 1e-12};
// Derived: this much still shows that an image exists, and is distinct from the others.
constexpr double existence_limit = 1e-4;

// A walk pays for a cold start in each lane, so chunks of points are long. One disc can cost as
// much as a thousand points, so their chunks are short enough to share.
constexpr int point_chunk = 2056, disc_chunk = 264, hexadecapole_chunk = 64;

// A gradient's row starts with x and y. The coefficients follow rho.
struct Columns {
  int length, rho, coefficients, lens;

  // Otherwise the lens's parameters are a binary's s and q.
  SG_INLINE constexpr bool has_masses() const { return lens == CMPLX_BY_SHEAR_RE; }
};
constexpr Columns binary_columns{6, 4, 1, 2};
constexpr int most_columns = CMPLX_BY_LENSES + 3 * max_masses;

// Consecutive sources from an array: what one thread takes at a time. Every array after the first
// two may be null.
struct SourceChunk {
  const Point* sources;
  double* magnifications;
  int* statuses = nullptr;
  int* image_counts = nullptr;
  double* errors = nullptr;
  double* gradients = nullptr;
  Point* centroids = nullptr;
  const double* separations = nullptr;  // In the place of the lens's own.
  const Point* positions = nullptr;     // The same, with a row of lens_count for each source.
  int count = 0, lens_count = 0;
  Columns columns = binary_columns;
};

// Some of a chunk's sources, in their order.
struct Selection {
  using Index = std::uint16_t;
  Index* indices;
  int count;
};

namespace SG_ISA {

SG_INLINE SourceChunk part_of(const SourceChunk& all, std::size_t first, int count) {
  return {all.sources + first,
          all.magnifications + first,
          advanced(all.statuses, first),
          advanced(all.image_counts, first),
          advanced(all.errors, first),
          advanced(all.gradients, first * static_cast<std::size_t>(all.columns.length)),
          advanced(all.centroids, first),
          advanced(all.separations, first),
          advanced(all.positions, first * static_cast<std::size_t>(all.lens_count)),
          count,
          all.lens_count,
          all.columns};
}

// Gives every output the value for an error, and returns the status.
inline int spoil(const SourceChunk& all, std::size_t count, int status) {
  fill(all.magnifications, count, not_a_number);
  fill(all.statuses, count, status);
  fill(all.image_counts, count, 0);
  fill(all.errors, count, not_a_number);
  fill(all.gradients, count * static_cast<std::size_t>(all.columns.length), not_a_number);
  fill(all.centroids, count, unknown_point);
  return status;
}

SG_INLINE bool is_for_points(const Aim& aim) { return aim.allowed <= point_aim.allowed; }

}  // namespace SG_ISA
}  // namespace sg
