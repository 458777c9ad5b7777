#pragma once
#include <complex>

namespace bench {

void solve_by_baseline(std::complex<double>* roots, const std::complex<double>* poly, int degree);

}  // namespace bench
