// Numbers that are sums of several doubles, for the quadruple-precision solver. They extend the
// compensated Horner step of compensated.hpp from two parts to K.
#pragma once
#include "arith/compensated.hpp"
#include "arith/range.hpp"

namespace sg::SG_ISA {

constexpr double quad_roundoff = 0x1p-113;

// Each part holds what the rounding lost from the one before.
template <int K, class L>
struct Expansion {
  Complex<L> parts[K];
};

template <int K, class L>
SG_INLINE Expansion<K, L> operator*(Expansion<K, L> z, const L& power_of_two) {
  for (Complex<L>& part : z.parts) part = part * power_of_two;
  return z;
}

template <class L, int K>
SG_INLINE Expansion<K, L> to_lanes(const Expansion<K, double>& z) {
  Expansion<K, L> lanes;
  for (int i = 0; i < K; ++i) lanes.parts[i] = to_lanes<L>(z.parts[i]);
  return lanes;
}

// Adds x to sums[level], and passes each rounding error down. Only the last level loses any.
template <int K, class L>
SG_INLINE void deposit(L (&sums)[K], int level, L x) {
  SG_UNROLL
  for (int i = level; i < K - 1; ++i) {
    const Compensated<L> sum = two_sum(sums[i], x);
    sums[i] = sum.value;
    x = sum.error;
  }
  sums[K - 1] = sums[K - 1] + x;
}

// a z + c
template <int K, class L, int Z, int C>
SG_OUTLINE Expansion<K, L> mul_add(const Expansion<K, L>& a, const Expansion<Z, L>& z,
                                   const Expansion<C, L>& c) {
  L re[K], im[K];
  SG_UNROLL
  for (int i = 0; i < K; ++i) {
    re[i] = i < C ? c.parts[i].re : L(0.0);
    im[i] = i < C ? c.parts[i].im : L(0.0);
  }
  const auto add_product = [](L(&sums)[K], int level, const L& x, const L& y) SG_INLINE_LAMBDA {
    if (level == K - 1) {
      sums[level] = mul_add(x, y, sums[level]);
    } else {
      const Compensated<L> product = two_product(x, y);
      deposit(sums, level, product.value);
      deposit(sums, level + 1, product.error);
    }
  };
  SG_UNROLL
  for (int i = 0; i < K; ++i) {
    SG_UNROLL
    for (int j = 0; j < Z; ++j) {
      if (i + j >= K) continue;
      const Complex<L>&x = a.parts[i], &y = z.parts[j];
      add_product(re, i + j, x.re, y.re);
      add_product(im, i + j, x.re, y.im);
      add_product(re, i + j, -x.im, y.im);
      add_product(im, i + j, x.im, y.re);
    }
  }
  Expansion<K, L> sum;
  for (int i = 0; i < K; ++i) sum.parts[i] = {re[i], im[i]};
  return sum;
}

// Estimated: the error after n such Horner steps, over S. Level j rounds 6, 14, 30, 45 and then 60
// times in a step, which gives the product of those over K!, times (n u)^K. That is under this.
SG_INLINE constexpr double expansion_noise(int parts, int degree) {
  double noise = 1;
  for (int i = 0; i < parts; ++i) noise *= 10 * degree * unit_roundoff;
  return noise;
}

// The same sum, with parts that do not cancel, so that the first is nearly the whole.
template <int K, class L>
SG_INLINE Expansion<K, L> distilled(Expansion<K, L> z) {
  for (int pass = 0; pass < K; ++pass) {
    for (int i = K - 1; i > 0; --i) {
      const Compensated<L> re = two_sum(z.parts[i - 1].re, z.parts[i].re),
                           im = two_sum(z.parts[i - 1].im, z.parts[i].im);
      z.parts[i - 1] = {re.value, im.value};
      z.parts[i] = {re.error, im.error};
    }
  }
  return z;
}

template <int K, class L>
SG_INLINE Complex<L> rounded(const Expansion<K, L>& z) {
  return distilled(z).parts[0];
}

// A Wide with two more parts to its mantissa, which is enough to hold any binary128 number.
struct LongWide : Wide {
  Point tails[2];

  SG_INLINE Expansion<3, double> whole() const { return {{mantissa, tails[0], tails[1]}}; }
};

SG_INLINE LongWide lengthened(const Wide& z) { return {z, {}}; }

// z with its mantissa's larger part in [1, 2).
SG_INLINE LongWide normalised(const LongWide& z) {
  const Wide head = widen(z.mantissa, z.exponent);
  const int shift = z.exponent - head.exponent;
  return {head, {times_power_of_two(z.tails[0], shift), times_power_of_two(z.tails[1], shift)}};
}

// The offset is in z's units, and so is the result.
inline LongWide plus(const LongWide& z, const Point& offset) {
  const auto sum = distilled(Expansion<4, double>{{z.mantissa, offset, z.tails[0], z.tails[1]}});
  return {{sum.parts[0], z.exponent}, {sum.parts[1], sum.parts[2]}};
}

// a - b in b's units, with the limits of in_units_of. Close parts subtract exactly.
SG_INLINE Point gap_between(const LongWide& a, const LongWide& b) {
  const auto part = [&](const Point& own, const Point& other) {
    return in_units_of({own, a.exponent}, b.exponent) - other;
  };
  return part(a.mantissa, b.mantissa) + part(a.tails[0], b.tails[0]) + part(a.tails[1], b.tails[1]);
}

// A number that grows with the distance, over any range. Either point may be zero.
inline double log_distance(const LongWide& a, const LongWide& b) {
  const bool is_first = is_zero(b.mantissa) || (!is_zero(a.mantissa) && a.exponent > b.exponent);
  const Point gap = is_first ? gap_between(b, a) : gap_between(a, b);
  return is_zero(gap) ? -infinity : log2_modulus(gap) + (is_first ? a.exponent : b.exponent);
}

}  // namespace sg::SG_ISA
