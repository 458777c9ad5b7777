#include "solve/quad/binary128.hpp"

namespace sg::SG_ISA {
namespace {

constexpr int bias = 16383, fraction_bits = 112;
constexpr std::uint64_t hidden_bit = std::uint64_t{1} << 48U;

// A whole number of 128 bits, modulo 2^128.
struct Whole {
  std::uint64_t high, low;

  Whole operator+(const Whole& b) const {
    return {high + b.high + (low + b.low < low ? 1 : 0), low + b.low};
  }
  Whole operator-() const { return Whole{~high, ~low} + Whole{0, 1}; }
  // For a shift from 1 to 127.
  Whole operator>>(int shift) const {
    return shift < 64 ? Whole{high >> shift, low >> shift | high << (64 - shift)}
                      : Whole{0, high >> (shift - 64)};
  }
};

// The whole part of x, for |x| < 2^127. Signed conversions are the quick ones.
Whole whole_part(double x) {
  const auto high = static_cast<std::int64_t>(magnitude(x) * 0x1p-64);
  const double rest = magnitude(x) - static_cast<double>(high) * 0x1p64;
  const Whole size{static_cast<std::uint64_t>(high), static_cast<std::uint64_t>(rest)};
  return x < 0 ? -size : size;
}

// (parts[0] + parts[1] + parts[2]) 2^exponent, with the first in [1, 2) unless all are zero.
struct Real {
  double parts[3];
  int exponent;
};

Real take_apart(const Binary128& x) {
  if (is_zero(x)) return {{}, -4 * bias};
  const int biased = static_cast<int>(x.high >> 48U & 0x7FFFU);
  Whole bits{(x.high & (hidden_bit - 1)) | (biased != 0 ? hidden_bit : 0), x.low};
  int exponent = greater(biased, 1) - bias;
  for (; bits.high < hidden_bit; --exponent) bits = bits + bits;
  const auto part = [&](std::uint64_t word, double unit) {
    return static_cast<double>(static_cast<std::int64_t>(word)) *
           (x.high < quad_sign ? unit : -unit);
  };
  return {{part((bits >> 60).low, 0x1p-52), part(bits.low << 4U >> 11U, 0x1p-105),
           part(bits.low & 0x7FU, 0x1p-112)},
          exponent};
}

// The parts must not cancel. It has twelve guard bits.
Binary128 put_together(const Real& x) {
  if (magnitude(x.parts[0]) < 0x1p-880) return {};
  const int lead = exponent_of(magnitude(x.parts[0]));
  const double unit = times_sign(power_of_two(125 - lead), x.parts[0]);
  Whole bits =
      whole_part(x.parts[0] * unit) + whole_part(x.parts[1] * unit) + whole_part(x.parts[2] * unit);
  const int top = 127 - __builtin_clzll(bits.high), biased = x.exponent + lead + top - 125 + bias,
            shift = top - fraction_bits + greater(1 - biased, 0);
  if (shift > 127) return {};
  bits = ((bits >> (shift - 1)) + Whole{0, 1}) >> 1;
  // The hidden bit adds 1 to the exponent, and so does a carry from the rounding.
  bits.high += static_cast<std::uint64_t>(lesser(greater(biased, 1), 0x7FFF) - 1) << 48U;
  if (bits.high >= quad_infinity) bits = {quad_infinity, 0};
  return from_words(bits.high | (x.parts[0] < 0 && (bits.high | bits.low) != 0 ? quad_sign : 0),
                    bits.low);
}

bool is_less(const Binary128& a, const Binary128& b) {
  const bool is_smaller = a.high != b.high ? a.high < b.high : a.low < b.low,
             differ = a.high != b.high || a.low != b.low;
  return (a.high | b.high) < quad_sign ? is_smaller : differ && !is_smaller;
}

}  // namespace

LongWide widen(const QuadPoint& z) {
  if (is_zero(z)) return {};
  const Real re = take_apart(z.re), im = take_apart(z.im);
  const int exponent = greater(re.exponent, im.exponent);
  const auto unit = [&](const Real& x) {
    return x.exponent < exponent - 900 ? 0 : power_of_two(x.exponent - exponent);
  };
  const auto part = [&](int i) { return Point{re.parts[i] * unit(re), im.parts[i] * unit(im)}; };
  return {{part(0), exponent}, {part(1), part(2)}};
}

bool narrow(QuadPoint& rounded, const LongWide& z) {
  const auto put = [&](double least) {
    const auto part = [&](double Point::*of) {
      return magnitude(z.mantissa.*of) < least
                 ? Binary128{}
                 : put_together({{z.mantissa.*of, z.tails[0].*of, z.tails[1].*of}, z.exponent});
    };
    rounded = {part(&Point::re), part(&Point::im)};
  };
  put(0);
  if (is_finite(rounded) && ((rounded.re.high | rounded.im.high) & quad_infinity) != 0) return true;
  // Beside an infinite part, rounding noise would look like a result.
  put(8 * quad_roundoff);
  return false;
}

bool precedes(const QuadPoint& a, const QuadPoint& b) {
  return is_less(a.re, b.re) || (!is_less(b.re, a.re) && is_less(a.im, b.im));
}

}  // namespace sg::SG_ISA
