#include "solve/form/form.hpp"

#include "arith/arrays.hpp"
#include "arith/range.hpp"
#include "arith/status.hpp"
#include "lanes/pack.hpp"
#include "solve/all_roots.hpp"
#include "solve/degree.hpp"
#include "solve/fast/real_factors.hpp"
#include "solve/form/matching.hpp"

namespace sg::SG_ISA {
namespace {

using Lanes = Pack<1>;

// Writes number(roots, indices) of each pack to `numbers`.
template <class Number>
SG_INLINE void number_roots(int* numbers, const Point* roots, int count, Number number) {
  for (int first = 0; first < count; first += Lanes::width) {
    const int width = lesser(Lanes::width, count - first);
    const Spread<Lanes> found(
        number(load_points<Lanes>(roots + first, width), lane_numbers<Lanes>() + first));
    for (int i = first; i < count && i < first + Lanes::width; ++i)
      numbers[i] = static_cast<int>(found[i - first]);
  }
}

// The root that is nearest to each one's mirror image. A real root is its own.
SG_INLINE void find_partners(int* partners, const Point* roots, int count) {
  number_roots(partners, roots, count, [&](const Complex<Lanes>& z, Lanes partner) {
    Lanes least = square(z.im + z.im);
    const MaskOf<Lanes> in_range = Lanes(1e-200) < norm(z) && norm(z) < Lanes(1e200);
    for (int j = 0; j < count; ++j) {
      const Lanes distance = norm(conj(z) - to_lanes<Lanes>(roots[j]));
      partner = select(distance < least, Lanes(j), partner);
      least = lesser(distance, least);
    }
    return select(in_range, partner, Lanes(no_partner));
  });
}

// Whether exact conjugates lie side by side, and only real roots follow.
SG_INLINE bool are_paired(const Point* roots, int count) {
  int i = 0;
  while (i + 1 < count && roots[i].im != 0 && is_zero(roots[i] - conj(roots[i + 1]))) i += 2;
  return is_real(roots + i, count - i - 1);
}

// The usual case of pair_conjugates, wholly in lanes: each root is very near one mirror image, and
// twice as far from all others. Two such roots must have chosen each other. On anything else it
// fails, and what it has paired by then stays so.
SG_INLINE bool pair_clear_conjugates(Point* roots, int count) {
  constexpr double partner_share = 1e-7;
  for (int first = 0; first < count; first += Lanes::width) {
    const Complex<Lanes> z = load_points<Lanes>(roots + first, count - first), mirror = conj(z);
    const Lanes reach = norm(z) * square(2 * partner_share);
    Complex<Lanes> partner = z;
    Lanes candidates = 0.0;
    for (int j = 0; j < count; ++j) {
      const Complex<Lanes> other = to_lanes<Lanes>(roots[j]);
      const MaskOf<Lanes> is_near = norm(mirror - other) < reach;
      partner = select(is_near, other, partner);
      candidates = select(is_near, candidates + 1.0, candidates);
    }
    if (!all(magnitude(candidates - 1.0) < Lanes(0.5) && norm(mirror - partner) * 4.0 < reach &&
             Lanes(1e-200) < reach && reach < Lanes(1e200)))
      return false;
    // The upper root stays as it is.
    Complex<Lanes> kept = select(z.im < Lanes(0.0), conj(partner), z);
    kept.im = select(norm(mirror - z) < reach, Lanes(0.0), kept.im);
    store_points(roots + first, count - first, with_unsigned_zeros(kept));
  }
  return true;
}

// For roots that are repeated, clustered or out of range.
SG_OUTLINE void settle_disputes(int* partners, const Point* roots, int count) {
  settle_partners(partners, count, [&](int i, int j) {
    // Roots beyond a double's range still pair up, by which of their parts are infinite.
    const Point mirror = conj(roots[i]), z = roots[j];
    return modulus(
        {z.re == mirror.re ? 0 : z.re - mirror.re, z.im == mirror.im ? 0 : z.im - mirror.im});
  });
}

// Counting each root's predecessors takes no branch that depends on the data. Returns false on a
// tie.
SG_INLINE bool rank_by_real_part(int* ranks, const Point* roots, int count) {
  int sum = 0;
  for (int i = 0; i < count; ++i) {
    int rank = 0;
    for (int j = 0; j < count; ++j) rank += roots[j].re < roots[i].re ? 1 : 0;
    ranks[i] = rank;
    sum += rank;
  }
  return 2 * sum == count * (count - 1);
}

template <Order order>
SG_INLINE void rank_roots(int* ranks, const Point* roots, int count) {
  const auto key = [](const auto& im) {
    return order == Order::by_imaginary_part ? im : magnitude(im);
  };
  number_roots(ranks, roots, count, [&](const Complex<Lanes>& z, const Lanes& index) {
    Lanes rank = 0.0;
    const Lanes own = key(z.im);
    for (int j = 0; j < count; ++j) {
      const Lanes re = roots[j].re, im = key(roots[j].im);
      const MaskOf<Lanes> wins_tie = im < own || (!(own < im) && Lanes(j) < index);
      rank = select(re < z.re || (!(z.re < re) && wins_tie), rank + 1.0, rank);
    }
    return rank;
  });
}

template <class T>
SG_INLINE bool move_to_ranks(T* values, const int* ranks, int count) {
  const Scratch<T> before(count);
  if (before == nullptr) return false;
  copy<T>(before, values, count);
  for (int i = 0; i < count; ++i) values[ranks[i]] = before[i];
  return true;
}

}  // namespace

bool pair_conjugates(Point* roots, double* radii, int count) {
  if (are_paired(roots, count)) {
    for (int i = 0; i < count; ++i) roots[i] = with_unsigned_zeros(roots[i]);
    return true;
  }
  if (radii == nullptr && pair_clear_conjugates(roots, count)) return true;
  const Scratch<int> partners(count);
  if (partners == nullptr) return false;
  find_partners(partners, roots, count);
  bool mutual = true;
  for (int i = 0; i < count; ++i)
    mutual = mutual && partners[i] != no_partner && partners[partners[i]] == i;
  if (!mutual) settle_disputes(partners, roots, count);
  for (int i = 0; i < count; ++i) {
    // The first of a pair stays as it is. Adding zero turns a negative zero positive.
    const int partner = partners[i];
    const Point old = roots[i], first = roots[lesser(i, partner)];
    const double parts[] = {0.0 - first.im, 0.0, first.im + 0.0};
    roots[i] = {first.re + 0.0, parts[(partner >= i ? 1 : 0) + (partner > i ? 1 : 0)]};
    if (radii != nullptr && is_finite(radii[i]))
      radii[i] = (radii[i] + modulus(roots[i] - old)) * (1 + 8 * unit_roundoff);
  }
  return true;
}

bool sort_roots(Point* roots, double* radii, int count, Order order) {
  const auto sort_without_ties = [&](auto n) {
    int ranks[n.value];
    return rank_by_real_part(ranks, roots, n.value) && move_to_ranks(roots, ranks, n.value);
  };
  if (order == Order::by_imaginary_part && radii == nullptr && is_tuned(count) &&
      with_degree(count, sort_without_ties))
    return true;
  const Scratch<int> ranks(count);
  if (ranks == nullptr) return false;
  if (order == Order::by_imaginary_part)
    rank_roots<Order::by_imaginary_part>(ranks, roots, count);
  else
    rank_roots<Order::by_distance_from_axis>(ranks, roots, count);
  return move_to_ranks(roots, ranks, count) &&
         (radii == nullptr || move_to_ranks(radii, ranks, count));
}

namespace {

SG_INLINE int in_order(int status, Point* roots, double* radii, int degree, unsigned flags) {
  if (status < 0 || (flags & CMPLX_ROOTS_SORTED) == 0 ||
      sort_roots(roots, radii, degree, Order::by_imaginary_part))
    return status;
  return reported(CMPLX_ERROR_NO_MEMORY, roots, radii, degree);
}

// For a real polynomial, after the real factors have left this outcome.
SG_OUTLINE int finish_real(Point* roots, double* radii, const Point* poly, int degree,
                           unsigned flags, Outcome outcome) {
  const int status = (outcome == Outcome::nothing ? solve_cold : solve_from_guesses)(
      roots, poly, degree, request_for(flags, radii));
  if (status >= 0 && !pair_conjugates(roots, radii, degree))
    return reported(CMPLX_ERROR_NO_MEMORY, roots, radii, degree);
  return in_order(status, roots, radii, degree, flags);
}

// Coefficient k is real[k * stride]. rest(outcome) serves what the real factors do not.
template <class Rest>
SG_INLINE int solve_real(Point* roots, double* radii, const double* real, int stride, int degree,
                         unsigned flags, Rest rest) {
  const Outcome outcome = degree >= 2 && degree <= max_factored_degree
                              ? solve_by_real_factors(roots, real, stride, degree)
                              : Outcome::nothing;
  return is_certified(outcome) && request_for(flags, radii).is_plain()
             ? in_order(CMPLX_OK, roots, nullptr, degree, flags)
             : rest(outcome);
}

// Calls solve(poly) on a complex copy.
template <class Solve>
SG_OUTLINE int as_complex(Point* roots, double* radii, const double* real, int degree,
                          Solve solve) {
  const Scratch<Point> poly(degree + 1);
  if (poly == nullptr) return reported(CMPLX_ERROR_NO_MEMORY, roots, radii, degree);
  for (int k = 0; k <= degree; ++k) poly[k] = {real[k], 0};
  return solve(poly);
}

}  // namespace

int solve_in_form(Point* roots, double* radii, const Point* poly, int degree, unsigned flags) {
  const Request request = request_for(flags, radii);
  if ((flags & CMPLX_ROOTS_WARM) != 0) return solve_warm(roots, poly, degree, request);
  if (!is_real(poly, degree))
    return in_order(solve_cold(roots, poly, degree, request), roots, radii, degree, flags);
  return solve_real(roots, radii, &poly->re, 2, degree, flags, [&](Outcome outcome) {
    return finish_real(roots, radii, poly, degree, flags, outcome);
  });
}

int solve_real_in_form(Point* roots, double* radii, const double* real, int degree,
                       unsigned flags) {
  if ((flags & CMPLX_ROOTS_WARM) != 0)
    return as_complex(roots, radii, real, degree, [=](const Point* poly) {
      return solve_warm(roots, poly, degree, request_for(flags, radii));
    });
  return solve_real(roots, radii, real, 1, degree, flags, [&](Outcome outcome) {
    return as_complex(roots, radii, real, degree, [=](const Point* poly) {
      return finish_real(roots, radii, poly, degree, flags, outcome);
    });
  });
}

}  // namespace sg::SG_ISA
