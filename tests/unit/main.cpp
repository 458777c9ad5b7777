#include <cmplx_roots_sg.h>
#include <gtest/gtest.h>

#include <cstdlib>

// Each suite is run once for each instruction set. It is skipped if this CPU lacks that set, and
// fails if the library went above it.
int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  const char* wanted = std::getenv("CMPLX_ROOTS_SG_ISA");
  const std::string in_use = cmplx_instruction_set(), ascending = "baseline neon avx2 avx512";
  std::printf("Kernels: %s\n", in_use.c_str());
  if (wanted != nullptr && in_use != wanted)
    return ascending.find(in_use) < ascending.find(wanted) ? 77 : 1;
  return RUN_ALL_TESTS();
}
