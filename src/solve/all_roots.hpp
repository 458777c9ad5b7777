// All roots of one polynomial: the chain of fail-safes that every solver ends in (section 4.3).
// Each routine keeps the whole contract, and returns a status.
#pragma once
#include "solve/fast/estimate.hpp"

namespace sg::SG_ISA {

struct Request {
  double* radii = nullptr;
  bool accurate = false;
  Ending ending = Ending::cubic;  // Of a search, whose roots it orders.

  SG_INLINE bool is_plain() const { return radii == nullptr && !accurate; }
};

SG_INLINE Request request_for(unsigned flags, double* radii = nullptr) {
  return {radii, (flags & CMPLX_ROOTS_ACCURATE) != 0};
}

int solve_cold(Point* roots, const Point* poly, int degree, Request request = {});

// `roots` holds starting values, and the roots come in their places.
int solve_warm(Point* roots, const Point* poly, int degree, Request request = {});

// `roots` holds what a fast stage has left, whose order need not be kept. The degree fits the
// lanes, and the polynomial has no root at zero or infinity.
int solve_from_estimates(Point* roots, const Point* poly, int degree, Request request = {});

// The same for a tame polynomial, and guesses that a search should replace unless they are good.
int solve_from_guesses(Point* roots, const Point* poly, int degree, Request request);

// The paper's general solver (section 2.5), whose cold call finds the last root first.
int solve_general(Point* roots, const Point* poly, int degree, bool warm);

}  // namespace sg::SG_ISA
