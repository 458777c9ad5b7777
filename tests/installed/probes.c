/* Stands between a program and glibc, for module_team.f90. */
#include <errno.h>
#include <pthread.h>
#include <stddef.h>

/* NOLINTBEGIN(bugprone-reserved-identifier, readability-*) */
void* __libc_malloc(size_t bytes);

static int allocations, failing, teams, attempts;

void fail_allocation(int number) {
  allocations = 0;
  failing = number;
}
int allocations_made(void) { return allocations; }
void* malloc(size_t bytes) { return ++allocations == failing ? NULL : __libc_malloc(bytes); }

/* How many threads really start depends on timing. With all refused, the calling thread halves its
 * team at each attempt, so the attempts show the team's size. Each team begins with this call. */
int pthread_setcancelstate(int state, int* before) {
  if (state == PTHREAD_CANCEL_DISABLE) ++teams;
  *before = PTHREAD_CANCEL_ENABLE;
  return 0;
}
int pthread_create(pthread_t* thread, const pthread_attr_t* attributes, void* (*start)(void*),
                   void* argument) {
  (void)thread, (void)attributes, (void)start, (void)argument;
  ++attempts;
  return EAGAIN;
}
/* NOLINTEND(bugprone-reserved-identifier, readability-*) */

/* The mean over the teams since the last call, rounded down. */
int halvings(void) {
  const int mean = teams > 0 ? attempts / teams : 0;
  attempts = teams = 0;
  return mean;
}
