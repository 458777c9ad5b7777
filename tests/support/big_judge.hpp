// The contracts of the quad and Chebyshev calls, checked in 320 bits. Each check returns an empty
// string, or says what is wrong. The last coefficient must not be zero, and the roots must be in
// range.
#pragma once
#include <cmplx_roots_sg.hpp>
#include <string>

#include "support/big.hpp"

namespace support {

// The status, the residual bound, the whole set, and for a real series the conjugates.
std::string judge_series(const Poly& series, const Roots& roots, int status);

#if CMPLX_HAS_QUAD
// The same. A warm call promises no conjugates.
std::string judge_quad(const cmplx_roots_sg::QuadVector& poly,
                       const cmplx_roots_sg::QuadVector& roots, int status, bool is_warm = false);
#endif

}  // namespace support
