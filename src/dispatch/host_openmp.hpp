// The library loads no OpenMP runtime, but it follows one that the program has loaded.
#pragma once
#include <cstdlib>

#if defined(SG_THREADS) && defined(__GLIBC__)
#include <sched.h>
#define SG_HAS_PLACES
#endif

namespace sg {

// With no runtime among the program's own libraries, these are 0 and false.
int host_openmp_threads();
bool host_forbids_nesting();

#ifdef SG_HAS_PLACES
// Under OMP_PROC_BIND, a runtime pins the calling thread to one of its places, and a new thread
// would inherit that pin. This adds the other places to the calling thread's processors. A runtime
// takes its places from what taskset or MPI allows, so their pins stay. Returns whether it adds
// any.
bool add_host_places(cpu_set_t& processors);
#endif

}  // namespace sg
