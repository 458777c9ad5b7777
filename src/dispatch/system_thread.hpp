// All that the library asks of the operating system, and of a host's OpenMP runtime, about threads.
#pragma once
#if defined(SG_THREADS) && !defined(_WIN32)
#include <pthread.h>
#endif

namespace sg {

#ifdef SG_THREADS
constexpr bool has_threads = true;
#else
constexpr bool has_threads = false;
#endif

// Calls start(argument) in a new thread, unless the system refuses. The destructor waits for it.
class SystemThread {
 public:
  SystemThread(void (*start)(const void*), const void* argument);
  ~SystemThread();
  SystemThread(const SystemThread&) = delete;
  SystemThread& operator=(const SystemThread&) = delete;

  void run() const { start_(argument_); }

 private:
  void (*start_)(const void*);
  const void* argument_;
#ifdef _WIN32
  void* handle_ = nullptr;
#elif defined(SG_THREADS)
  pthread_t handle_{};
  bool started_ = false;
#endif
};

int usable_processors();

// The library loads no OpenMP runtime, but follows the settings of one that the program has. With
// none, these are 0 and false.
int host_openmp_threads();
bool host_forbids_nesting();

}  // namespace sg
