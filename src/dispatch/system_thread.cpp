#include "dispatch/system_thread.hpp"

#include <algorithm>
#include <atomic>
#include <cstddef>

#ifdef _WIN32
#include <process.h>
#include <windows.h>
#else
#include <sched.h>
#include <unistd.h>
#endif
#ifdef __GLIBC__
#include <link.h>
#endif

namespace sg {

// Far more than the kernels need. Systems' own defaults run from too little to so much that a team
// fills a limited address space.
[[maybe_unused]] constexpr std::size_t stack_bytes = std::size_t{2} << 20U;

#ifndef SG_PTHREADS
Leader::Leader() = default;
Leader::~Leader() {}  // NOLINT(performance-trivially-destructible)
#endif

#ifndef SG_THREADS

int Leader::processor_count() const { return 1; }

SystemThread::SystemThread(const Leader& /*leader*/, void (*start)(const void*),
                           const void* argument)
    : start_(start), argument_(argument) {}
SystemThread::~SystemThread() {}  // NOLINT(performance-trivially-destructible)

#elif defined(_WIN32)

int Leader::processor_count() const {
  SYSTEM_INFO system;
  GetSystemInfo(&system);
  return static_cast<int>(system.dwNumberOfProcessors);
}

static unsigned __stdcall enter(void* self) {
  static_cast<SystemThread*>(self)->run();
  return 0;
}

SystemThread::SystemThread(const Leader& /*leader*/, void (*start)(const void*),
                           const void* argument)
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

Leader::Leader() {
  pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancel_state_);
#ifdef SG_HAS_PLACES
  is_pinned_ =
      sched_getaffinity(0, sizeof processors_, &processors_) == 0 && add_host_places(processors_);
#endif
}

Leader::~Leader() { pthread_setcancelstate(cancel_state_, &cancel_state_); }

int Leader::processor_count() const {
#ifdef SG_HAS_PLACES
  if (CPU_COUNT(&processors_) > 0) return CPU_COUNT(&processors_);
#elif defined(CPU_COUNT)
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return static_cast<int>(std::max(1L, sysconf(_SC_NPROCESSORS_ONLN)));
}

// glibc takes a thread's copy of the program's thread-local data out of its stack. That amount is
// fixed when the program starts.
static std::size_t thread_local_bytes() {
#ifdef __GLIBC__
  static std::atomic<std::size_t> known{0};
  std::size_t total = known.load();
  const auto add = [](dl_phdr_info* library, std::size_t /*size*/, void* sum) {
    for (const auto* part = library->dlpi_phdr; part < library->dlpi_phdr + library->dlpi_phnum;
         ++part)
      if (part->p_type == PT_TLS) *static_cast<std::size_t*>(sum) += part->p_memsz + part->p_align;
    return 0;
  };
  if (total == 0) dl_iterate_phdr(add, &total);
  return known = total;
#else
  return 0;
#endif
}

static void* enter(void* self) {
  static_cast<SystemThread*>(self)->run();
  return nullptr;
}

SystemThread::SystemThread([[maybe_unused]] const Leader& leader, void (*start)(const void*),
                           const void* argument)
    : start_(start), argument_(argument) {
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0) return;
  pthread_attr_setstacksize(&attributes, stack_bytes + thread_local_bytes());
#ifdef SG_HAS_PLACES
  if (leader.is_pinned_)
    pthread_attr_setaffinity_np(&attributes, sizeof leader.processors_, &leader.processors_);
#endif
  started_ = pthread_create(&handle_, &attributes, enter, this) == 0;
  pthread_attr_destroy(&attributes);
}

SystemThread::~SystemThread() {
  if (started_) pthread_join(handle_, nullptr);
}

#endif

}  // namespace sg
