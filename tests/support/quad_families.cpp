#include "support/quad_families.hpp"

#if CMPLX_HAS_QUAD
namespace support {
namespace {

using Number = cmplx_roots_sg::QuadComplex;

// With all 113 bits. Half of the draws of each family are real.
Number any_number(Random& r, bool real) {
  const auto part = [&] {
    return QuadReal(r.between(-1, 1)) + QuadReal(0x1p-53 * r.between(0, 1)) +
           QuadReal(0x1p-106 * r.between(0, 1));
  };
  const QuadReal re = part();
  return {re, real ? 0 : part()};
}

bool coin(Random& r) { return r.integer(0, 1) == 0; }

// next(roots so far) gives a root. For a real polynomial, its conjugate follows.
template <class Next>
QuadVector with_roots(Random& r, int degree, Next next) {
  const bool real = coin(r);
  QuadVector roots;
  while (static_cast<int>(roots.size()) < degree) {
    const bool is_last = static_cast<int>(roots.size()) + 1 == degree;
    const Number z = next(roots, real && coin(r));
    roots.push_back(real && is_last ? z.real() : z);
    if (real && roots.back().imag() != 0) roots.push_back(conj(z));
  }
  QuadVector poly = quad_from_roots(roots);
  for (Number& a : poly) a = real ? a.real() : a;
  return poly;
}

QuadVector ordinary(Random& r, int degree) {
  const bool real = coin(r);
  QuadVector poly;
  for (int k = 0; k <= degree; ++k) poly.push_back(any_number(r, real));
  return poly;
}

QuadVector sparse(Random& r, int degree) {
  QuadVector poly = ordinary(r, degree);
  for (size_t k = 0; k + 1 < poly.size(); ++k) poly[k] = r.integer(0, 2) > 0 ? Number() : poly[k];
  return poly;
}

// The coefficients span the whole range, subnormals too, and the roots half of it each way.
QuadVector extreme(Random& r, int degree) {
  QuadVector poly = ordinary(r, degree);
  const int span = static_cast<int>(r.log_between(10, 16000)),
            least = r.integer(-16450, 16380 - span);
  for (Number& a : poly) a *= quad_power_of_two(r.integer(least, least + span));
  return poly;
}

QuadVector other_units(Random& r, int degree) {
  QuadVector poly = ordinary(r, degree);
  const int unit = r.integer(-16000, 16000) / degree;
  for (int k = 0; k <= degree; ++k)
    poly[static_cast<size_t>(k)] *= quad_power_of_two(unit * (2 * k - degree));
  return degree > 1 ? poly : QuadVector{poly[0], 1};
}

QuadVector close_pairs(Random& r, int degree) {
  return with_roots(r, degree, [&](const QuadVector& roots, bool real) {
    return roots.empty() || r.integer(0, 2) > 0
               ? any_number(r, real)
               : roots.back() + any_number(r, real) * QuadReal(r.log_between(1e-25, 1e-6));
  });
}

// Rounded coefficients split these.
QuadVector clusters(Random& r, int degree) {
  return with_roots(r, degree, [&](const QuadVector& roots, bool real) {
    return roots.empty() || r.integer(0, 3) == 0 ? any_number(r, real)
                                                 : roots[r.index(roots.size())];
  });
}

QuadVector exact_multiples(Random& r, int degree) {
  return with_roots(r, degree, [&](const QuadVector& roots, bool real) {
    return roots.empty() || coin(r) ? Number(r.integer(-8, 8) / 4.0, real ? 0 : r.integer(-2, 2))
                                    : roots[r.index(roots.size())];
  });
}

QuadVector spaced(Random& r, int degree) {
  const Number first = any_number(r, true) * QuadReal(r.log_between(1, 1e6)),
               step = any_number(r, coin(r));
  QuadVector roots;
  for (int i = 0; i < degree; ++i) roots.push_back(first + step * QuadReal(i));
  return quad_from_roots(roots);
}

QuadVector of_doubles(Random& r, int degree) {
  QuadVector poly = to_quad(poly_families[r.index(poly_families.size())].draw(r, degree));
  if (poly.back() == Number()) poly.back() = 1;
  return poly;
}

}  // namespace

const std::array<QuadFamily, 9> quad_families{{{"ordinary", ordinary},
                                               {"sparse", sparse},
                                               {"extreme", extreme},
                                               {"other_units", other_units},
                                               {"close_pairs", close_pairs},
                                               {"clusters", clusters},
                                               {"exact_multiples", exact_multiples},
                                               {"spaced", spaced},
                                               {"of_doubles", of_doubles}}};

QuadVector to_quad(const Poly& poly) {
  QuadVector quads;
  for (const Complex& a : poly) quads.emplace_back(a.real(), a.imag());
  return quads;
}

QuadVector quad_from_roots(const QuadVector& roots) {
  QuadVector poly{QuadReal(1)};
  for (const Number& root : roots) poly = product(poly, {-root, QuadReal(1)});
  return poly;
}

QuadReal quad_power_of_two(int exponent) {
  QuadReal power = std::ldexp(1.0, exponent % 1000);
  for (int i = 0; i < std::abs(exponent / 1000); ++i) power *= exponent > 0 ? 0x1p1000 : 0x1p-1000;
  return power;
}

}  // namespace support
#endif
