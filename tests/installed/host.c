/* A host that loads the library, and then does what hosts do. Usage: host LIBRARY DEED */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier) */
#include <cmplx_roots_sg.h>
#include <complex.h>
#include <dlfcn.h>
#include <sched.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { count = 300000 };

static cmplx_t polys[count][3], roots[count][2];
static void* library;

static bool solves(int threads) {
  int (*batch)(cmplx_t*, int*, const cmplx_t*, int, size_t, unsigned, int) = NULL;
  *(void**)&batch = dlsym(library, "cmplx_roots_batch");
  memset(roots, 0, sizeof roots);
  for (int i = 0; i < count; ++i) {
    polys[i][0] = -(1.0 + i) * (1.0 + i);
    polys[i][2] = 1;
  }
  roots[0][0] = 1;
  roots[0][1] = -1;
  const unsigned flags = CMPLX_ROOTS_PATH | CMPLX_ROOTS_WARM;
  bool right = batch(roots[0], NULL, polys[0], 2, count, flags, threads) == CMPLX_OK;
  for (int i = 0; i < count; ++i) right = right && cabs(roots[i][0] - (1.0 + i)) < 1e-8;
  return right;
}

static bool forks(void) {
  if (!solves(2)) return false;
  const pid_t child = fork();
  if (child == 0) {
    alarm(30);
    _exit(solves(2) ? 0 : 1);
  }
  int status = 1;
  return child > 0 && waitpid(child, &status, 0) == child && status == 0 && solves(2);
}

static bool unloads(void) { return solves(2) && dlclose(library) == 0 && usleep(200000) == 0; }

/* The last limit leaves room for no thread at all. */
static bool starves(void) {
  bool right = true;
  for (rlim_t megabytes = 400; megabytes > 0; megabytes /= 8) {
    const struct rlimit limit = {megabytes << 20U, megabytes << 20U};
    right = right && setrlimit(RLIMIT_AS, &limit) == 0 && solves(64);
  }
  return right;
}

static bool keeps_subnormals(void) {
  const volatile double tiny = 1e-310, one = 1, product = tiny * one;
  return product * 1e300 > 0;
}

static int processors(void) {
#ifdef CPU_COUNT
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
  return 0;
}

int main(int argc, char** argv) {
  const int before = processors();
  library = argc == 3 ? dlopen(argv[1], RTLD_NOW) : NULL;
  if (library == NULL) return 2;
  const char* deed = argv[2];
  const bool right = strcmp(deed, "fork") == 0     ? forks()
                     : strcmp(deed, "unload") == 0 ? unloads()
                     : strcmp(deed, "starve") == 0
                         ? starves()
                         : keeps_subnormals() && solves(0) && processors() == before;
  puts(right ? "right" : "wrong");
  return right ? 0 : 1;
}
