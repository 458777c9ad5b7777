// Whether this CPU can run each set of x86 kernels. It asks the CPU itself, since the compiler's
// builtin for this needs a runtime library that some linkers lack.
#pragma once

#ifdef __x86_64__
#include <cpuid.h>

namespace sg {

// Leaf 1 of CPUID has its features in ECX, and leaf 7 in EBX.
inline bool has_features(unsigned leaf, unsigned features) {
  unsigned eax = 0, ebx = 0, ecx = 0, edx = 0;
  return __get_cpuid_count(leaf, 0, &eax, &ebx, &ecx, &edx) != 0 &&
         ((leaf == 1 ? ecx : ebx) & features) == features;
}

// Whether the system keeps these parts of XCR0 when it switches threads. It needs OSXSAVE.
inline bool saves_registers(unsigned parts) {
  unsigned low = 0, high = 0;
  __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
  return (low & parts) == parts;
}

inline bool has_avx2() {
  constexpr unsigned xmm_and_ymm = 0x06;
  return has_features(1, bit_OSXSAVE | bit_AVX | bit_FMA | bit_POPCNT) &&
         saves_registers(xmm_and_ymm) && has_features(7, bit_AVX2);
}

inline bool has_avx512() {
  constexpr unsigned masks_and_zmm = 0xe0;
  return has_avx2() && saves_registers(masks_and_zmm) &&
         has_features(7, bit_AVX512F | bit_AVX512CD | bit_AVX512DQ | bit_AVX512VL);
}

}  // namespace sg
#endif
