// All that the library asks of the operating system about threads.
#pragma once
#include "dispatch/host_openmp.hpp"

#if defined(SG_THREADS) && !defined(_WIN32)
#include <pthread.h>
#define SG_PTHREADS
#endif

namespace sg {

#ifdef SG_THREADS
constexpr bool has_threads = true;
#else
constexpr bool has_threads = false;
#endif

// The calling thread, for as long as it has helpers. They work on its stack, so it cannot be
// cancelled meanwhile.
class Leader {
 public:
  Leader();
  ~Leader();
  Leader(const Leader&) = delete;
  Leader& operator=(const Leader&) = delete;

  // How many its helpers may run on.
  int processor_count() const;

 private:
  friend class SystemThread;
#ifdef SG_HAS_PLACES
  cpu_set_t processors_{};  // Empty if they are unknown.
  bool is_pinned_ = false;  // To fewer than those, by an OpenMP runtime.
#endif
#ifdef SG_PTHREADS
  int cancel_state_ = 0;
#endif
};

// Calls start(argument) in a new thread, unless the system refuses. The destructor waits for it.
class SystemThread {
 public:
  SystemThread(const Leader& leader, void (*start)(const void*), const void* argument);
  ~SystemThread();
  SystemThread(const SystemThread&) = delete;
  SystemThread& operator=(const SystemThread&) = delete;

  void run() const { start_(argument_); }

 private:
  void (*start_)(const void*);
  const void* argument_;
#ifdef _WIN32
  void* handle_ = nullptr;
#elif defined(SG_PTHREADS)
  pthread_t handle_{};
  bool started_ = false;
#endif
};

}  // namespace sg
