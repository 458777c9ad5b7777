// The kernels overflow and divide by zero freely, and then reject the result. This guard hides that
// from the caller, and gives the kernels the rounding and the subnormals that their bounds assume.
#pragma once
#include "lanes/types.hpp"

#ifndef __x86_64__
#include <cfenv>
#endif

namespace sg {

#if defined(__x86_64__) && defined(_WIN32)
// MinGW's sines and logarithms run on the x87 unit, which has a mode of its own.
class X87Guard {
 public:
  SG_INLINE X87Guard() {
    __asm__ volatile("fnstcw %0" : "=m"(saved_) : : "memory");
    if (saved_ != default_mode) write(default_mode);
  }
  SG_INLINE ~X87Guard() {
    if (saved_ != default_mode) write(saved_);
  }

 private:
  static constexpr unsigned short default_mode = 0x37F;

  static SG_INLINE void write(unsigned short mode) {
    __asm__ volatile("fldcw %0" : : "m"(mode) : "memory");
  }

  unsigned short saved_ = 0;
};
#else
class X87Guard {};
#endif

class FloatGuard : X87Guard {
 public:
  FloatGuard(const FloatGuard&) = delete;
  FloatGuard& operator=(const FloatGuard&) = delete;

#ifdef __x86_64__
  // Writing the register is slow, and the common call needs no write.
  SG_INLINE FloatGuard() : saved_(read()) {
    if ((saved_ & ~all_flags) != default_mode) write(default_mode);
  }
  SG_INLINE ~FloatGuard() {
    if (((read() ^ saved_) & ~inexact_flag) != 0) write(saved_);
  }

 private:
  static constexpr unsigned all_flags = 0x3F, inexact_flag = 0x20, default_mode = 0x1F80;

  static SG_INLINE unsigned read() {
    unsigned state = 0;
    __asm__ volatile("stmxcsr %0" : "=m"(state) : : "memory");
    return state;
  }
  static SG_INLINE void write(unsigned state) {
    __asm__ volatile("ldmxcsr %0" : : "m"(state) : "memory");
  }

  unsigned saved_;
#else
  FloatGuard() {
    std::fegetenv(&saved_);
    std::fesetenv(FE_DFL_ENV);
  }
  ~FloatGuard() { std::fesetenv(&saved_); }

 private:
  std::fenv_t saved_;
#endif
};

// Compilers may move arithmetic across a change of mode, but not out of a call that they cannot
// see into. Arithmetic that is not already behind the table of kernels goes through this.
#ifdef __clang__
#define SG_OPAQUE __attribute__((noinline))
#else
#define SG_OPAQUE __attribute__((noipa))
#endif

template <class Work>
SG_OPAQUE int run_opaquely(const Work& work) {
  return work();
}

template <class Work>
SG_INLINE int guarded(const Work& work) {
  const FloatGuard guard;
  return run_opaquely(work);
}

}  // namespace sg
