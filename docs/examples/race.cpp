// Times this library against the ZROOTS scheme on this machine. The quintics and the scheme are
// those of docs/speed.md.
#include <cmplx_roots_sg.h>

#include <cstdio>
#include <cstdlib>

#include "bench/workloads.hpp"
#include "bench/yardstick.hpp"

int main() {
  constexpr size_t count = 10000;
  const yardstick::Polys polys = yardstick::lens_cold(count, 1);
  yardstick::Polys roots(5 * count);
  bool solved = true;
  const auto by_zroots = [&] {
    for (size_t i = 0; i < count; ++i) bench::solve_by_baseline(&roots[5 * i], &polys[6 * i], 5);
  };
  const auto singly = [&] {
    for (size_t i = 0; i < count; ++i)
      solved &= cmplx_roots_solve(&roots[5 * i], nullptr, &polys[6 * i], 5, 0) == CMPLX_OK;
  };
  const auto in_a_batch = [&] {
    solved &= cmplx_roots_batch(roots.data(), nullptr, polys.data(), 5, count, 0, 1) == CMPLX_OK;
  };
  const std::vector<double> seconds = yardstick::best_seconds({by_zroots, singly, in_a_batch});
  if (!solved) {
    std::fprintf(stderr, "A quintic was not solved.\n");
    return EXIT_FAILURE;
  }

  std::printf("\n%zu such quintics, on one core of this machine:\n", count);
  std::printf("  the ZROOTS scheme   %6.0f ns each\n", 1e9 * seconds[0] / count);
  const char* names[] = {"one a call", "in a batch"};
  for (size_t job = 1; job <= 2; ++job)
    std::printf("  %-19s %6.0f ns each, %5.1f times faster\n", names[job - 1],
                1e9 * seconds[job] / count, seconds[0] / seconds[job]);
  return EXIT_SUCCESS;
}
