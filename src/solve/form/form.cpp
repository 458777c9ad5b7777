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
    for (int lane = 0; lane < width; ++lane) numbers[first + lane] = static_cast<int>(found[lane]);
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

// The usual case of pair_conjugates, wholly in lanes: each root's mirror image is very near one root,
// and far from all others. Those two must then have chosen each other. It fails on anything else.
SG_INLINE bool pair_clear_conjugates(Point* roots, int count) {
  Point paired[max_lane_degree];
  if (count > max_lane_degree) return false;
  for (int first = 0; first < count; first += Lanes::width) {
    const Complex<Lanes> z = load_points<Lanes>(roots + first, count - first);
    Complex<Lanes> partner = z;
    Lanes least = infinity, second_least = infinity;
    for (int j = 0; j < count; ++j) {
      const Complex<Lanes> mirror = to_lanes<Lanes>(conj(roots[j]));
      const Lanes distance = norm(z - mirror);
      partner = select(distance < least, mirror, partner);
      note_distance(least, second_least, distance);
    }
    const Lanes near = norm(z) * square(1e-7);
    if (!all(least < near && near * 4.0 < second_least && Lanes(1e-200) < near)) return false;
    // The upper root stays as it is. Adding zero turns a negative zero positive.
    const MaskOf<Lanes> real = square(z.im + z.im) < near * 2.0;
    const Complex<Lanes> kept = select(z.im < Lanes(0.0), partner, z);
    store_points(paired + first, Lanes::width,
                 Complex<Lanes>{kept.re + 0.0, select(real, Lanes(0.0), kept.im)});
  }
  copy(roots, paired, count);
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
SG_OUTLINE int as_complex(Point* roots, double* radii, const double* real, int degree, Solve solve) {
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
