// The fast path for all the roots of one real polynomial of low degree, from its real factors.
#pragma once
#include "solve/fast/outcome.hpp"

namespace sg::SG_ISA {

// Measured: above this degree, the complex methods are as quick.
constexpr int max_factored_degree = 6;

// For a degree from 2, with coefficient k at real[k * stride]. A certified root is exactly real or
// has its exact conjugate, and no part is a negative zero. It gives no guesses for a polynomial
// that is not tame.
Outcome solve_by_real_factors(Point* roots, const double* real, int stride, int degree);

}  // namespace sg::SG_ISA
