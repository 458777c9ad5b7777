// One SIMD register. This is the only file that knows xsimd or an intrinsic. It goes round xsimd
// where version 8 lacks an operation, or gives it different meanings on two targets.
#pragma once
#include "lanes/guess.hpp"

#ifdef SG_USE_XSIMD
// xsimd's inline functions get a namespace per instruction set too.
#define SG_JOIN_TOKENS(a, b) a##b
#define SG_JOIN(a, b) SG_JOIN_TOKENS(a, b)
#define xsimd SG_JOIN(xsimd_, SG_ISA)
#include <xsimd/xsimd.hpp>
#endif

namespace sg::SG_ISA::native {

#ifndef SG_USE_XSIMD

template <class T>
using Register = T;
template <class T>
using Flags = bool;
template <class T>
constexpr int lanes = 1;
// With one lane, single precision has nothing to gain.
using Rough = double;

using SG_ISA::binary_exponent;
using SG_ISA::greater;
using SG_ISA::guess_power;
using SG_ISA::lane_bits;
using SG_ISA::lesser;
using SG_ISA::magnitude;
using SG_ISA::mul_add;
using SG_ISA::neg_mul_add;
using SG_ISA::select;
using SG_ISA::square_root;
using SG_ISA::times_sign;
using SG_ISA::two_to_the;
SG_INLINE double broadcast(double x) { return x; }
SG_INLINE bool less(double a, double b) { return a < b; }
SG_INLINE bool opposite(bool a) { return !a; }
SG_INLINE double load(const double* from) { return *from; }
SG_INLINE void store(double* to, double x) { *to = x; }

template <class Part>
SG_INLINE double to_rough(Part part) {
  return part(0);
}
SG_INLINE double from_rough(double x, int /*half*/) { return x; }

template <class Address>
SG_INLINE Point gather(Address at) {
  return *at(0);
}
template <class Address>
SG_INLINE void scatter(Address at, double re, double im) {
  *at(0) = {re, im};
}

#else

#if defined(__AVX512F__)
using Arch = xsimd::avx512f;
#define SG_X86(name) _mm512_##name
#elif defined(__AVX2__)
using Arch = xsimd::avx2;
#define SG_X86(name) _mm256_##name
#elif defined(__SSE2__)
using Arch = xsimd::sse2;
#define SG_X86(name) _mm_##name
#else
using Arch = xsimd::neon64;
#endif

// Registers travel as the compiler's own vectors, and become xsimd's only within one operation.
// Its wrapper would double the time to compile.
template <class T>
using Batch = xsimd::batch<T, Arch>;
template <class T>
struct Vector {
  typedef T Type __attribute__((vector_size(sizeof(Batch<double>))));  // NOLINT(modernize-*)
};
template <class T>
using Register = typename Vector<T>::Type;
template <class T>
constexpr int lanes = Batch<T>::size;
using Rough = float;
using Doubles = Register<double>;
using Floats = Register<float>;

// R is Doubles or Floats.
template <class R>
using Element = std::decay_t<decltype(R{}[0])>;
template <class R>
SG_INLINE Batch<Element<R> > wrapped(R x) {
  return bit_cast<typename Batch<Element<R> >::register_type>(x);
}
template <class T>
SG_INLINE Register<T> unwrapped(Batch<T> x) {
  return bit_cast<Register<T> >(x.data);
}

#ifdef __AVX512F__
template <class T>
using Flags = std::conditional_t<sizeof(T) == 4, __mmask16, __mmask8>;
#else
template <class T>
using Flags = Register<std::conditional_t<sizeof(T) == 4, std::int32_t, std::int64_t> >;
#endif

template <class T>
SG_INLINE Register<T> broadcast(T x) {
  return unwrapped(Batch<T>(x));
}
template <class T>
SG_INLINE Register<T> load(const T* from) {
  return unwrapped(Batch<T>::load_unaligned(from));
}
template <class T>
SG_INLINE void store(T* to, Register<T> x) {
  wrapped(x).store_unaligned(to);
}
template <class R>
SG_INLINE R square_root(R x) {
  return unwrapped(xsimd::sqrt(wrapped(x)));
}
template <class R>
SG_INLINE R magnitude(R x) {
  return unwrapped(xsimd::abs(wrapped(x)));
}
template <class R>
SG_INLINE R times_sign(R x, R sign) {
  return unwrapped(wrapped(x) ^ (wrapped(sign) & wrapped(-R{})));
}
template <class R>
SG_INLINE Flags<Element<R> > less(R a, R b) {
  return bit_cast<Flags<Element<R> > >((wrapped(a) < wrapped(b)).data);
}
template <class F>
SG_INLINE F opposite(F a) {
  return static_cast<F>(~a);
}

// Returns the intrinsic for float or for double, as R holds.
#define SG_BY_TYPE(for_float, for_double, ...) \
  if constexpr (sizeof(Element<R>) == 4)       \
    return for_float(__VA_ARGS__);             \
  else                                         \
    return for_double(__VA_ARGS__)

template <class F, class R>
SG_INLINE R select(F mask, R yes, R no) {
#if defined(__AVX2__) && !defined(__AVX512F__) && !defined(__clang__)
  // GCC puts a needless comparison before the intrinsic, unless it has just seen the mask made.
  R chosen;
  if constexpr (sizeof(Element<R>) == 4)
    __asm__("vblendvps %3, %2, %1, %0" : "=x"(chosen) : "x"(no), "xm"(yes), "x"(mask));
  else
    __asm__("vblendvpd %3, %2, %1, %0" : "=x"(chosen) : "x"(no), "xm"(yes), "x"(mask));
  return chosen;
#else
  using Bool = xsimd::batch_bool<Element<R>, Arch>;
  return unwrapped(
      xsimd::select(Bool(bit_cast<typename Bool::register_type>(mask)), wrapped(yes), wrapped(no)));
#endif
}

#ifdef SG_X86
template <class R>
SG_INLINE R lesser(R a, R b) {
  SG_BY_TYPE(SG_X86(min_ps), SG_X86(min_pd), a, b);
}
template <class R>
SG_INLINE R greater(R a, R b) {
  SG_BY_TYPE(SG_X86(max_ps), SG_X86(max_pd), a, b);
}
SG_INLINE Doubles even_lanes(Doubles a, Doubles b) { return SG_X86(unpacklo_pd)(a, b); }
SG_INLINE Doubles odd_lanes(Doubles a, Doubles b) { return SG_X86(unpackhi_pd)(a, b); }
#else
template <class R>
SG_INLINE R lesser(R a, R b) {
  return select(less(a, b), a, b);
}
template <class R>
SG_INLINE R greater(R a, R b) {
  return select(less(b, a), a, b);
}
SG_INLINE Doubles even_lanes(Doubles a, Doubles b) { return vzip1q_f64(a, b); }
SG_INLINE Doubles odd_lanes(Doubles a, Doubles b) { return vzip2q_f64(a, b); }
#endif

template <class R>
SG_INLINE R mul_add(R a, R b, R c) {
#if defined(__FMA__)
  SG_BY_TYPE(SG_X86(fmadd_ps), SG_X86(fmadd_pd), a, b, c);
#elif defined(SG_X86)
  return a * b + c;
#else
  SG_BY_TYPE(vfmaq_f32, vfmaq_f64, c, a, b);
#endif
}

template <class R>
SG_INLINE R neg_mul_add(R a, R b, R c) {
#if defined(__FMA__)
  SG_BY_TYPE(SG_X86(fnmadd_ps), SG_X86(fnmadd_pd), a, b, c);
#elif defined(SG_X86)
  return c - a * b;
#else
  SG_BY_TYPE(vfmsq_f32, vfmsq_f64, c, a, b);
#endif
}

template <class F>
SG_INLINE unsigned lane_bits(F mask) {
#if defined(__AVX512F__)
  return mask;
#elif defined(SG_X86)
  if constexpr (sizeof(mask[0]) == 4)
    return static_cast<unsigned>(SG_X86(movemask_ps)(bit_cast<Floats>(mask)));
  else
    return static_cast<unsigned>(SG_X86(movemask_pd)(bit_cast<Doubles>(mask)));
#else
  unsigned bits = 0;
  for (unsigned lane = 0; lane < sizeof mask / sizeof mask[0]; ++lane)
    bits |= static_cast<unsigned>(mask[lane] & 1) << lane;
  return bits;
#endif
}

// As in guess.hpp. The lower word of a double goes through the same sum, which does no harm.
template <class R>
SG_INLINE R guess_power(R x, double power) {
  using Words = Register<std::int32_t>;
  const auto offset = static_cast<float>(sizeof(x[0]) == 4 ? power_offset(power, 127, 23)
                                                           : power_offset(power, 1023, 20));
  const auto logarithm = __builtin_convertvector(bit_cast<Words>(x), Floats);
  return bit_cast<R>(
      __builtin_convertvector(offset + logarithm * static_cast<float>(power), Words));
}

SG_INLINE Doubles binary_exponent(Doubles x) {
  return exponent_in_bits<Register<std::uint64_t> >(x);
}
SG_INLINE Doubles two_to_the(Doubles exponent) {
  return power_in_bits<Register<std::uint64_t> >(exponent);
}

// part(0) and part(1) side by side in single precision, and the way back.
template <class Part>
SG_INLINE Floats to_rough(Part part) {
#if defined(__AVX512F__)
  return _mm512_insertf32x8(_mm512_castps256_ps512(_mm512_cvtpd_ps(part(0))),
                            _mm512_cvtpd_ps(part(1)), 1);
#elif defined(__AVX2__)
  return _mm256_set_m128(_mm256_cvtpd_ps(part(1)), _mm256_cvtpd_ps(part(0)));
#elif defined(SG_X86)
  return _mm_movelh_ps(_mm_cvtpd_ps(part(0)), _mm_cvtpd_ps(part(1)));
#else
  return vcombine_f32(vcvt_f32_f64(part(0)), vcvt_f32_f64(part(1)));
#endif
}

SG_INLINE Doubles from_rough(Floats x, int half) {
#if defined(__AVX512F__)
  return _mm512_cvtps_pd(half == 0 ? _mm512_castps512_ps256(x) : _mm512_extractf32x8_ps(x, 1));
#elif defined(__AVX2__)
  return _mm256_cvtps_pd(half == 0 ? _mm256_castps256_ps128(x) : _mm256_extractf128_ps(x, 1));
#elif defined(SG_X86)
  return _mm_cvtps_pd(half == 0 ? x : _mm_movehl_ps(x, x));
#else
  return vcvt_f64_f32(half == 0 ? vget_low_f32(x) : vget_high_f32(x));
#endif
}

// The points at(first), at(first + 2), ... side by side in one register, and the way back.
template <class Address>
SG_INLINE Doubles load_alternate(Address at, int first) {
#if defined(__AVX2__)
  const auto two = [&](int lane) { return _mm256_loadu2_m128d(&at(lane + 2)->re, &at(lane)->re); };
#if defined(__AVX512F__)
  return _mm512_insertf64x4(_mm512_castpd256_pd512(two(first)), two(first + 4), 1);
#else
  return two(first);
#endif
#else
  return load(&at(first)->re);
#endif
}

template <class Address>
SG_INLINE void store_alternate(Address at, int first, Doubles x) {
#if defined(__AVX2__)
  const auto two = [&](int lane, __m256d half) {
    _mm256_storeu2_m128d(&at(lane + 2)->re, &at(lane)->re, half);
  };
#if defined(__AVX512F__)
  two(first, _mm512_castpd512_pd256(x));
  two(first + 4, _mm512_extractf64x4_pd(x, 1));
#else
  two(first, x);
#endif
#else
  store(&at(first)->re, x);
#endif
}

// at(lane) is the address of that lane's point.
template <class Address>
SG_INLINE Complex<Doubles> gather(Address at) {
  const Doubles even = load_alternate(at, 0), odd = load_alternate(at, 1);
  return {even_lanes(even, odd), odd_lanes(even, odd)};
}

template <class Address>
SG_INLINE void scatter(Address at, Doubles re, Doubles im) {
  store_alternate(at, 0, even_lanes(re, im));
  store_alternate(at, 1, odd_lanes(re, im));
}

#endif

constexpr int width = lanes<double>;

}  // namespace sg::SG_ISA::native
