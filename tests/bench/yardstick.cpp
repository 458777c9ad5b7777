// The baseline has a file to itself, so that it is built with -O2 and nothing else.
#include "bench/yardstick.hpp"

#include "bench/baseline.hpp"

void bench::solve_by_baseline(std::complex<double>* roots, const std::complex<double>* poly,
                              int degree) {
  yardstick::textbook_roots(roots, poly, degree);
}
