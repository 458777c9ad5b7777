// The lane type: K registers that act as one. K > 1 holds all the roots of a polynomial, or hides
// the latency of one register's chain behind another's.
#pragma once
#include "lanes/native.hpp"

namespace sg::SG_ISA {

// Returns a Type whose part i is the expression.
#define SG_EACH_PART(Type, ...)                             \
  Type result;                                              \
  SG_UNROLL                                                 \
  for (int i = 0; i < K; ++i) result.part[i] = __VA_ARGS__; \
  return result

template <int K, class T>
struct Mask {
  native::Flags<T> part[K];

  Mask() = default;
  SG_INLINE Mask(const Mask& other) { *this = other; }
  // NOLINTNEXTLINE(bugprone-unhandled-self-assignment): it is harmless.
  SG_INLINE Mask& operator=(const Mask& other) {
    SG_UNROLL
    for (int i = 0; i < K; ++i) part[i] = other.part[i];
    return *this;
  }

  friend SG_INLINE Mask operator&&(const Mask& a, const Mask& b) {
    SG_EACH_PART(Mask, a.part[i] & b.part[i]);
  }
  friend SG_INLINE Mask operator||(const Mask& a, const Mask& b) {
    SG_EACH_PART(Mask, a.part[i] | b.part[i]);
  }
  friend SG_INLINE Mask operator!(const Mask& a) {
    SG_EACH_PART(Mask, native::opposite(a.part[i]));
  }

  friend SG_INLINE unsigned lane_bits(const Mask& a) {
    unsigned bits = 0;
    SG_UNROLL
    for (int i = 0; i < K; ++i) bits |= native::lane_bits(a.part[i]) << (i * native::lanes<T>);
    return bits;
  }
  friend SG_INLINE bool any(const Mask& a) { return lane_bits(a) != 0; }
  friend SG_INLINE bool all(const Mask& a) {
    return lane_bits(a) == ~0U >> (32 - K * native::lanes<T>);
  }
};

template <int K, class T = double>
struct Pack {
  using Flags = Mask<K, T>;
  static constexpr int width = K * native::lanes<T>;
  native::Register<T> part[K];

  Pack() = default;
  // Copies go register by register. GCC sends a default copy through memory, in narrower pieces.
  SG_INLINE Pack(const Pack& other) { *this = other; }
  // NOLINTNEXTLINE(bugprone-unhandled-self-assignment): it is harmless.
  SG_INLINE Pack& operator=(const Pack& other) {
    SG_UNROLL
    for (int i = 0; i < K; ++i) part[i] = other.part[i];
    return *this;
  }
  SG_INLINE Pack(double x) {  // Implicit, so that formulas can mix packs and constants.
    SG_UNROLL
    for (int i = 0; i < K; ++i) part[i] = native::broadcast(static_cast<T>(x));
  }

  static SG_INLINE Pack load(const T* from) {
    SG_EACH_PART(Pack, native::load(from + i * native::lanes<T>));
  }
  friend SG_INLINE void store(T* to, const Pack& a) {
    SG_UNROLL
    for (int i = 0; i < K; ++i) native::store(to + i * native::lanes<T>, a.part[i]);
  }

  // NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign): it lets any(mask) change its answer.
  friend SG_INLINE Pack operator-(const Pack& a) { SG_EACH_PART(Pack, -a.part[i]); }
  friend SG_INLINE Pack operator+(const Pack& a, const Pack& b) {
    SG_EACH_PART(Pack, a.part[i] + b.part[i]);
  }
  friend SG_INLINE Pack operator-(const Pack& a, const Pack& b) {
    SG_EACH_PART(Pack, a.part[i] - b.part[i]);
  }
  friend SG_INLINE Pack operator*(const Pack& a, const Pack& b) {
    SG_EACH_PART(Pack, a.part[i] * b.part[i]);
  }
  friend SG_INLINE Pack operator/(const Pack& a, const Pack& b) {
    SG_EACH_PART(Pack, a.part[i] / b.part[i]);
  }
  // The only comparison. It is false for NaN, so a check that is written with it fails on NaN.
  friend SG_INLINE Flags operator<(const Pack& a, const Pack& b) {
    SG_EACH_PART(Flags, native::less(a.part[i], b.part[i]));
  }

  friend SG_INLINE Pack mul_add(const Pack& a, const Pack& b, const Pack& c) {
    SG_EACH_PART(Pack, native::mul_add(a.part[i], b.part[i], c.part[i]));
  }
  friend SG_INLINE Pack neg_mul_add(const Pack& a, const Pack& b, const Pack& c) {
    SG_EACH_PART(Pack, native::neg_mul_add(a.part[i], b.part[i], c.part[i]));
  }
  friend SG_INLINE Pack square_root(const Pack& a) {
    SG_EACH_PART(Pack, native::square_root(a.part[i]));
  }
  friend SG_INLINE Pack magnitude(const Pack& a) {
    SG_EACH_PART(Pack, native::magnitude(a.part[i]));
  }
  friend SG_INLINE Pack times_sign(const Pack& a, const Pack& sign) {
    SG_EACH_PART(Pack, native::times_sign(a.part[i], sign.part[i]));
  }
  friend SG_INLINE Pack guess_power(const Pack& a, double power) {
    SG_EACH_PART(Pack, native::guess_power(a.part[i], power));
  }
  friend SG_INLINE Pack binary_exponent(const Pack& a) {
    SG_EACH_PART(Pack, native::binary_exponent(a.part[i]));
  }
  friend SG_INLINE Pack two_to_the(const Pack& a) {
    SG_EACH_PART(Pack, native::two_to_the(a.part[i]));
  }
  friend SG_INLINE Pack lesser(const Pack& a, const Pack& b) {
    SG_EACH_PART(Pack, native::lesser(a.part[i], b.part[i]));
  }
  friend SG_INLINE Pack greater(const Pack& a, const Pack& b) {
    SG_EACH_PART(Pack, native::greater(a.part[i], b.part[i]));
  }
  friend SG_INLINE Pack select(const Flags& mask, const Pack& yes, const Pack& no) {
    SG_EACH_PART(Pack, native::select(mask.part[i], yes.part[i], no.part[i]));
  }
};

#undef SG_EACH_PART

template <int K>
inline constexpr double negligible<Pack<K, float>> = 1e-30;

// Single precision has twice the lanes, for work that only needs to come close.
template <int K>
using RoughPack = Pack<K, native::Rough>;
constexpr int registers_per_rough = native::lanes<native::Rough> / native::width;

// From the packs wide(0), wide(1), ... of one register each, and the way back to pack `index`.
template <int K, class Wide>
SG_INLINE RoughPack<K> to_rough(Wide wide) {
  RoughPack<K> result;
  SG_UNROLL
  for (int i = 0; i < K; ++i)
    result.part[i] =
        native::to_rough([&](int half) { return wide(i * registers_per_rough + half).part[0]; });
  return result;
}

template <int K>
SG_INLINE Pack<1> from_rough(const RoughPack<K>& rough, int index) {
  Pack<1> result;
  result.part[0] =
      native::from_rough(rough.part[index / registers_per_rough], index % registers_per_rough);
  return result;
}

// The same without rounding.
template <int K, class Wide>
SG_INLINE Pack<K> joined(Wide wide) {
  Pack<K> result;
  SG_UNROLL
  for (int i = 0; i < K; ++i) result.part[i] = wide(i).part[0];
  return result;
}

template <int K, class Wide>
SG_INLINE Complex<Pack<K>> joined_points(Wide wide) {
  return {joined<K>([&](int i) { return wide(i).re; }),
          joined<K>([&](int i) { return wide(i).im; })};
}

template <int K, class T>
SG_INLINE Pack<1, T> part_of(const Pack<K, T>& pack, int index) {
  Pack<1, T> result;
  result.part[0] = pack.part[index];
  return result;
}
template <int K, class T>
SG_INLINE Complex<Pack<1, T>> part_of(const Complex<Pack<K, T>>& z, int index) {
  return {part_of(z.re, index), part_of(z.im, index)};
}

template <int K, class T>
SG_INLINE void set_part(Complex<Pack<K, T>>& z, int index, const Complex<Pack<1, T>>& part) {
  z.re.part[index] = part.re.part[0];
  z.im.part[index] = part.im.part[0];
}

// The narrowest pack with at least `Count` lanes.
template <int Count>
using PackFor = Pack<(Count + native::width - 1) / native::width>;

// at(lane) is the address of that lane's point.
template <class L, class Address>
SG_INLINE Complex<L> gather(Address at) {
  Complex<L> z;
  SG_UNROLL
  for (int i = 0; i < L::width / native::width; ++i) {
    const auto part = native::gather([&](int lane) { return at(i * native::width + lane); });
    z.re.part[i] = part.re;
    z.im.part[i] = part.im;
  }
  return z;
}

template <int K, class Address>
SG_INLINE void scatter(Address at, const Complex<Pack<K>>& z) {
  SG_UNROLL
  for (int i = 0; i < K; ++i)
    native::scatter([&](int lane) { return at(i * native::width + lane); }, z.re.part[i],
                    z.im.part[i]);
}

// Consecutive points. Spare lanes repeat the last one, so they need no care of their own.
template <class L>
SG_INLINE Complex<L> load_points(const Point* points, int count) {
  return gather<L>([&](int lane) { return points + lesser(lane, count - 1); });
}

// The same where the pack is usually full, since its loads then need no indices.
template <class L>
SG_INLINE Complex<L> load_usually_full(const Point* points, int count) {
  return count == L::width ? load_points<L>(points, L::width) : load_points<L>(points, count);
}

template <int K>
SG_INLINE void store_points(Point* points, int count, const Complex<Pack<K>>& z) {
  Point spare;
  // GCC 16 warns of a negative lane unless it is ruled out here.
  scatter([&](int lane) { return 0 <= lane && lane < count ? points + lane : &spare; }, z);
}

// A pack's lanes, for scalar code to read and change.
template <class L>
struct Spread {
  alignas(sizeof(native::Register<double>)) double lane[L::width];

  SG_INLINE explicit Spread(const L& x) { store(lane, x); }
  SG_INLINE double& operator[](int i) { return lane[i]; }
  // NOLINTNEXTLINE(clang-analyzer-core.uninitialized.UndefReturn): store() has set it.
  SG_INLINE double operator[](int i) const { return lane[i]; }
  SG_INLINE L pack() const { return L::load(lane); }
};

template <int K>
SG_INLINE double lane_of(const Pack<K>& x, int lane) {
  // NOLINTNEXTLINE(clang-analyzer-core.uninitialized.UndefReturn): store() has set it.
  return Spread<Pack<K>>(x)[lane];
}
template <int K>
SG_INLINE Point lane_of(const Complex<Pack<K>>& z, int lane) {
  return {lane_of(z.re, lane), lane_of(z.im, lane)};
}

// For lanes that are not NaN.
SG_INLINE Pack<1> least_of_lanes(const Pack<1>& x) {
  Spread<Pack<1>> spread(x);
  SG_UNROLL
  for (int half = native::width / 2; half > 0; half /= 2)
    for (int i = 0; i < half; ++i) spread[i] = lesser(spread[i], spread[i + half]);
  return spread[0];
}

template <int K>
SG_INLINE double greatest_lane(const Pack<K>& x) {
  Pack<1> most = part_of(x, 0);
  for (int i = 1; i < K; ++i) most = greater(most, part_of(x, i));
  return -lane_of(least_of_lanes(-most), 0);
}
SG_INLINE double greatest_lane(double x) { return x; }

template <int K>
SG_INLINE void set_lane(Pack<K>& x, int lane, double value) {
  Spread<Pack<K>> spread(x);
  spread[lane] = value;
  x = spread.pack();
}
template <int K>
SG_INLINE void set_lane(Complex<Pack<K>>& z, int lane, const Point& value) {
  set_lane(z.re, lane, value.re);
  set_lane(z.im, lane, value.im);
}

// value(lane) is that lane's number.
template <class L, class Value>
SG_INLINE L lanes_of(Value value) {
  Spread<L> spread(0.0);
  for (int lane = 0; lane < L::width; ++lane) spread[lane] = value(lane);
  return spread.pack();
}

template <class L>
SG_INLINE L lane_numbers() {
  static constexpr double numbers[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  static_assert(L::width <= 16);
  return L::load(numbers);
}

// Calls visit(lane) for each set bit.
template <class Visit>
SG_INLINE void for_each_lane(unsigned bits, Visit visit) {
  for (; bits != 0; bits &= bits - 1) visit(__builtin_ctz(bits));
}

// The bits of the first `count` lanes, for 1 <= count <= 32.
SG_INLINE unsigned first_lanes(int count) { return ~0U >> (32 - count); }

}  // namespace sg::SG_ISA
