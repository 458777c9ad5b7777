// The F90 dialect passes array descriptors, which only Fortran can read. Its externals, in
// fortran/, unpack them and call these.
#include "api/zroots/dialect.hpp"

extern "C" void cmplx_f90_zroots(const sg::Legacy* a, int m, sg::Legacy* roots, int root_count,
                                 bool polish) {
  const bool fits = sg::is_valid_degree(m) && root_count >= m;
  if (fits)
    sg::legacy_zroots(a, m, roots, polish, sg::fortran_real_tolerance);
  else
    sg::baseline::fill(roots, root_count, sg::legacy_unknown);
}

extern "C" void cmplx_f90_laguer(const sg::Legacy* a, int m, sg::Legacy* x, int* its) {
  sg::legacy_laguer(a, m, x, its);
}
