/* A host whose own threads, data or pins could upset the library's team. It counts the threads that
 * start, and notes where they may run. Usage: team_host LIBRARY DEED [OPENMP_RUNTIME] */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include <cmplx_roots_sg.h>
#include <complex.h>
#include <dlfcn.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <string.h>

#ifndef LOCAL_KIB
#define LOCAL_KIB 1
#endif

enum { count = 100000 };

static __thread volatile char local_data[LOCAL_KIB * 1024];
static cmplx_t polys[count][6], roots[count][5];
static int (*batch)(cmplx_t*, int*, const cmplx_t*, int, size_t, unsigned, int);
static int started, helper_processors, calls_begun, calls_ended;

static int processors(void) {
  cpu_set_t allowed;
  return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 0;
}

static void* (*first_start)(void*);
static void* note_and_start(void* argument) {
  helper_processors = processors();
  return first_start(argument);
}

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name) */
int pthread_create(pthread_t* thread, const pthread_attr_t* attributes, void* (*start)(void*),
                   void* argument) {
  int (*create)(pthread_t*, const pthread_attr_t*, void* (*)(void*), void*) = NULL;
  *(void**)&create = dlsym(RTLD_NEXT, "pthread_create");
  const bool is_first = first_start == NULL;
  if (is_first) first_start = start;
  const int error = create(thread, attributes, is_first ? note_and_start : start, argument);
  if (error == 0) __sync_add_and_fetch(&started, 1);
  return error;
}

static bool solves(int threads) {
  return batch(roots[0], NULL, polys[0], 5, count, 0, threads) == CMPLX_OK &&
         cabs(cpow(roots[count - 1][0], 5) - count) < 1e-6;
}

static void* solve_until_cancelled(void* unused) {
  for (;; pthread_testcancel()) {
    __sync_add_and_fetch(&calls_begun, 1);
    if (solves(4)) __sync_add_and_fetch(&calls_ended, 1);
  }
  return unused;
}

static bool is_cancelled_between_calls(void) {
  for (int round = 0; round < 10; ++round) {
    pthread_t thread;
    void* result = NULL;
    const int before = calls_begun;
    if (pthread_create(&thread, NULL, solve_until_cancelled, NULL) != 0) return false;
    while (__sync_add_and_fetch(&calls_begun, 0) == before) sched_yield();
    pthread_cancel(thread);
    pthread_join(thread, &result);
    if (result != PTHREAD_CANCELED || calls_ended != calls_begun) return false;
  }
  return true;
}

/* As MPI may, after a runtime has chosen its places. */
static void pin_to_last(const cpu_set_t* allowed) {
  size_t last = CPU_SETSIZE - 1;
  while (!CPU_ISSET(last, allowed)) --last;
  cpu_set_t pin;
  CPU_ZERO(&pin);
  CPU_SET(last, &pin);
  sched_setaffinity(0, sizeof pin, &pin);
}

int main(int argc, char** argv) {
  cpu_set_t allowed;
  if (argc < 3 || sched_getaffinity(0, sizeof allowed, &allowed) != 0) return 2;
  const char* deed = argv[2];
  if (argc > 3) {
    /* LLVM's runtime pins a thread only when it is first used. */
    int (*use)(void) = NULL;
    void* runtime = dlopen(argv[3], RTLD_NOW | RTLD_LOCAL);
    if (runtime == NULL) return 2;
    *(void**)&use = dlsym(runtime, "omp_get_max_threads");
    use();
  }
  if (strcmp(deed, "pin") == 0) pin_to_last(&allowed);
  void* library = dlopen(argv[1], RTLD_NOW);
  if (library == NULL) return 2;
  *(void**)&batch = dlsym(library, "cmplx_roots_batch");
  for (int i = 0; i < count; ++i) {
    polys[i][0] = -1.0 - i;
    polys[i][5] = 1;
  }
  local_data[0] = 1;
  const int own = processors();
  const bool right = strcmp(deed, "cancel") == 0 ? is_cancelled_between_calls()
                                                 : solves(strcmp(deed, "default") == 0 ? 0 : 2);
  if (!right || local_data[0] != 1 || processors() != own) return 1;
  printf("%d started, on %d processors\n", started, helper_processors);
  return 0;
}
