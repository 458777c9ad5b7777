#include <cmplx_roots_sg.h>
#include <gtest/gtest.h>

#include <cstdlib>

#ifndef _WIN32
#include <pthread.h>
#endif

namespace {

// With SG_ON_A_THREAD set, the tests have only the stack that the system gives a new thread.
int run_tests() {
#ifndef _WIN32
  if (std::getenv("SG_ON_A_THREAD") != nullptr) {
    pthread_attr_t attributes;
    pthread_t thread;
    size_t bytes = 0;
    int status = 1;
    pthread_attr_init(&attributes);
    pthread_attr_getstacksize(&attributes, &bytes);
    std::printf("Stack: %zu KiB\n", bytes / 1024);
    const auto run = [](void* result) -> void* {
      *static_cast<int*>(result) = RUN_ALL_TESTS();
      return nullptr;
    };
    if (pthread_create(&thread, &attributes, run, &status) == 0) pthread_join(thread, nullptr);
    pthread_attr_destroy(&attributes);
    return status;
  }
#endif
  return RUN_ALL_TESTS();
}

}  // namespace

// Each suite is run once for each instruction set. It is skipped if this CPU lacks that set, and
// fails if the library went above it.
int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  const char* wanted = std::getenv("CMPLX_ROOTS_SG_ISA");
  const std::string in_use = cmplx_instruction_set(), ascending = "baseline neon avx2 avx512";
  std::printf("Kernels: %s\n", in_use.c_str());
  if (wanted != nullptr && in_use != wanted)
    return ascending.find(in_use) < ascending.find(wanted) ? 77 : 1;
  return run_tests();
}
