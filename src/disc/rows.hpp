// Writes a pack of sources' outputs into the caller's arrays.
#pragma once
#include "disc/promise.hpp"

namespace sg::SG_ISA {

// The first `used` lanes go to the places index(lane). A column with no output gets zero.
template <class L, class Index>
SG_INLINE void write_rows(const SourceChunk& chunk, const Promise& promise, double rho,
                          const PerOutput<Complex<L>>& values, const Complex<L>& sources, int used,
                          Index index) {
  const Spread<L> light(values[magnification].re);
  for (int lane = 0; lane < used && lane < L::width; ++lane)
    chunk.magnifications[index(lane)] = light[lane];
  Point spare[most_columns / 2];
  if (chunk.centroids != nullptr)
    scatter([&](int lane) { return lane < used ? chunk.centroids + index(lane) : spare; },
            scale_add(values[moment], L(1.0) / values[magnification].re, sources));
  if (chunk.gradients == nullptr) return;

  const Columns& columns = chunk.columns;
  double* rows[L::width];
  for (int lane = 0; lane < L::width; ++lane)
    rows[lane] = lane < used ? chunk.gradients + columns.length * index(lane) : &spare->re;
  const auto put = [&](int column, const L& first, const L& second) SG_INLINE_LAMBDA {
    scatter([&](int lane) { return reinterpret_cast<Point*>(rows[lane] + column); },
            Complex<L>{first, second});
  };
  const auto by_coefficient = [&](int k) {
    return (promise.wanted & by_coefficients & bit(by_darkening + k)) != 0
               ? values[by_darkening + k].re
               : L(0.0);
  };
  const auto by_parameter = [&](int p) {
    return values[by_lens + p].re * promise.parameters.each[p].scale;
  };
  const double unit = rho > 0 ? 1 / greater(rho, smallest_normal) : 1;
  put(0, values[by_source].re * unit, values[by_source].im * -unit);
  put(columns.rho, values[by_radius].re * unit, by_coefficient(0));
  for (int k = 1; k < columns.coefficients; k += 2)
    put(columns.rho + 1 + k, by_coefficient(k), by_coefficient(k + 1));
  // With an odd count, the last pair overlaps the one before.
  for (int next = 0; next < promise.parameters.count; next += 2) {
    const int p = lesser(next, promise.parameters.count - 2);
    put(columns.lens + p, by_parameter(p), by_parameter(p + 1));
  }
}

}  // namespace sg::SG_ISA
