#include "dispatch/system_thread.hpp"

#include <algorithm>
#include <cstddef>

#ifdef _WIN32
#include <process.h>
#include <windows.h>
#else
#include <sched.h>
#include <unistd.h>
#endif

#ifdef __ELF__
extern "C" {
__attribute__((weak)) int omp_get_max_threads();
__attribute__((weak)) int omp_get_active_level();
__attribute__((weak)) int omp_get_max_active_levels();
__attribute__((weak)) int omp_get_num_places();
__attribute__((weak)) int omp_get_place_num_procs(int place);
__attribute__((weak)) void omp_get_place_proc_ids(int place, int* ids);
}
#endif

namespace sg {

#ifdef __ELF__
int host_openmp_threads() { return omp_get_max_threads != nullptr ? omp_get_max_threads() : 0; }

bool host_forbids_nesting() {
  return omp_get_active_level != nullptr && omp_get_max_active_levels != nullptr &&
         omp_get_active_level() >= omp_get_max_active_levels();
}
#else
int host_openmp_threads() { return 0; }
bool host_forbids_nesting() { return false; }
#endif

int usable_processors() {
#ifdef _WIN32
  SYSTEM_INFO system;
  GetSystemInfo(&system);
  return static_cast<int>(system.dwNumberOfProcessors);
#else
#ifdef CPU_COUNT
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return static_cast<int>(std::max(1L, sysconf(_SC_NPROCESSORS_ONLN)));
#endif
}

// Far more than the kernels need. Systems' own defaults run from too little to so much that a team
// fills a limited address space.
[[maybe_unused]] constexpr std::size_t stack_bytes = std::size_t{2} << 20U;

#ifndef SG_THREADS

SystemThread::SystemThread(void (*start)(const void*), const void* argument)
    : start_(start), argument_(argument) {}
SystemThread::~SystemThread() {}  // NOLINT(performance-trivially-destructible)

#elif defined(_WIN32)

static unsigned __stdcall enter(void* self) {
  static_cast<SystemThread*>(self)->run();
  return 0;
}

SystemThread::SystemThread(void (*start)(const void*), const void* argument)
    : start_(start), argument_(argument) {
  handle_ = reinterpret_cast<void*>(_beginthreadex(nullptr, stack_bytes, enter, this,
                                                   STACK_SIZE_PARAM_IS_A_RESERVATION, nullptr));
}

SystemThread::~SystemThread() {
  if (handle_ == nullptr) return;
  WaitForSingleObject(handle_, INFINITE);
  CloseHandle(handle_);
}

#else

// Under OMP_PROC_BIND the calling thread is pinned to one place, which a new one would inherit.
static void allow_all_places([[maybe_unused]] pthread_attr_t& attributes) {
#if defined(__ELF__) && defined(__GLIBC__)
  if (omp_get_num_places == nullptr || omp_get_place_num_procs == nullptr ||
      omp_get_place_proc_ids == nullptr)
    return;
  cpu_set_t allowed;
  CPU_ZERO(&allowed);
  for (int place = 0; place < omp_get_num_places(); ++place) {
    int ids[CPU_SETSIZE];
    const int count = omp_get_place_num_procs(place);
    if (count > CPU_SETSIZE) return;
    omp_get_place_proc_ids(place, ids);
    for (int i = 0; i < count; ++i) CPU_SET(static_cast<std::size_t>(ids[i]), &allowed);
  }
  if (CPU_COUNT(&allowed) > 0) pthread_attr_setaffinity_np(&attributes, sizeof allowed, &allowed);
#endif
}

static void* enter(void* self) {
  static_cast<SystemThread*>(self)->run();
  return nullptr;
}

SystemThread::SystemThread(void (*start)(const void*), const void* argument)
    : start_(start), argument_(argument) {
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0) return;
  pthread_attr_setstacksize(&attributes, stack_bytes);
  allow_all_places(attributes);
  started_ = pthread_create(&handle_, &attributes, enter, this) == 0;
  pthread_attr_destroy(&attributes);
}

SystemThread::~SystemThread() {
  if (started_) pthread_join(handle_, nullptr);
}

#endif

}  // namespace sg
