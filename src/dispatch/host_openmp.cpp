#include "dispatch/host_openmp.hpp"

#ifdef SG_HAS_PLACES
#include <dlfcn.h>
#include <link.h>

#include <climits>
#include <cstring>

// A program that has not linked these has loaded no runtime with them.
#pragma weak dlopen
#pragma weak dlsym
#pragma weak dlclose
#endif

#ifdef __ELF__
extern "C" {
__attribute__((weak)) int omp_get_max_threads();
__attribute__((weak)) int omp_get_active_level();
__attribute__((weak)) int omp_get_max_active_levels();
__attribute__((weak)) int omp_get_place_num();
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

#ifdef SG_HAS_PLACES
namespace {

struct Runtime {
  decltype(&omp_get_place_num) own_place;
  decltype(&omp_get_num_places) place_count;
  decltype(&omp_get_place_num_procs) place_size;
  decltype(&omp_get_place_proc_ids) place_members;

  void add_place(cpu_set_t& processors, int place) const {
    int ids[CPU_SETSIZE];
    const int count = place_size(place);
    if (count > CPU_SETSIZE) return;
    place_members(place, ids);
    for (int i = 0; i < count; ++i) CPU_SET(static_cast<std::size_t>(ids[i]), &processors);
  }

  // A pin that is not this runtime's own was set by someone else, and must stay.
  void add_places(cpu_set_t& processors, const cpu_set_t& pin) const {
    if (own_place == nullptr || place_count == nullptr || place_size == nullptr ||
        place_members == nullptr || place_count() == 0)
      return;
    cpu_set_t own{};
    add_place(own, own_place() > 0 ? own_place() : 0);
    if (!CPU_EQUAL(&own, &pin)) return;
    for (int place = 0; place < place_count(); ++place) add_place(processors, place);
  }
};

// Opens the loaded runtime that has `skipped` others before it, or returns null. Python's
// extensions load theirs locally, where no linker finds it, and often under an altered name.
void* open_runtime(int skipped) {
  struct Search {
    int skipped;
    char path[PATH_MAX];
  } search{skipped, {}};
  const auto visit = [](dl_phdr_info* library, std::size_t /*size*/, void* context) {
    Search& own = *static_cast<Search*>(context);
    const char* path = library->dlpi_name;
    const auto is = [&](const char* name) { return std::strstr(path, name) != nullptr; };
    if (!(is("/libgomp") || is("/libomp") || is("/libiomp")) || own.skipped-- > 0) return 0;
    std::strncpy(own.path, path, sizeof own.path - 1);
    return 1;
  };
  const bool found = dlopen != nullptr && dl_iterate_phdr(visit, &search) != 0;
  return found ? dlopen(search.path, RTLD_LAZY | RTLD_NOLOAD) : nullptr;
}

}  // namespace

bool add_host_places(cpu_set_t& processors) {
  const auto is_set = [](const char* name) { return std::getenv(name) != nullptr; };
  if (!is_set("OMP_PROC_BIND") && !is_set("OMP_PLACES") && !is_set("GOMP_CPU_AFFINITY") &&
      !is_set("KMP_AFFINITY"))
    return false;
  const cpu_set_t pin = processors;
  Runtime{omp_get_place_num, omp_get_num_places, omp_get_place_num_procs, omp_get_place_proc_ids}
      .add_places(processors, pin);
  for (int i = 0; void* library = open_runtime(i); ++i) {
#define SG_LOOK_UP(name) reinterpret_cast<decltype(&(name))>(dlsym(library, #name))
    Runtime{SG_LOOK_UP(omp_get_place_num), SG_LOOK_UP(omp_get_num_places),
            SG_LOOK_UP(omp_get_place_num_procs), SG_LOOK_UP(omp_get_place_proc_ids)}
        .add_places(processors, pin);
    dlclose(library);
  }
  // LLVM's runtime pins the first thread that asks it anything.
  sched_setaffinity(0, sizeof pin, &pin);
  return !CPU_EQUAL(&processors, &pin);
}
#endif

}  // namespace sg
