// zroots and laguer for C++ programs written against Numerical Recipes' second or third edition.
// SPDX-License-Identifier: Apache-2.0
//
// They take any 0-based vector of std::complex that has size() and []. Bad input, or a `roots`
// that is shorter than the degree, gives NaN. Link with the core library, cmplx_roots_sg.
#ifndef CMPLX_ROOTS_SG_ZROOTS_HPP
#define CMPLX_ROOTS_SG_ZROOTS_HPP

// NOLINTBEGIN(modernize-*): this header is C++98 too.
#include <cmplx_roots_sg.h>

#include <complex>
#include <limits>
#include <vector>

// Some vectors take a signed index and some an unsigned one, so no type suits them all.
#ifdef __GNUC__
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wsign-conversion"
#endif

namespace cmplx_roots_sg {
namespace legacy {

typedef std::complex<double> Complex;

inline Complex unknown() {
  return Complex(std::numeric_limits<double>::quiet_NaN(),
                 std::numeric_limits<double>::quiet_NaN());
}

// Contiguous doubles: on the stack up to degree 100.
class Buffer {
 public:
  explicit Buffer(int count) : heap_(count > local_count ? 2 * static_cast<size_t>(count) : 0) {}
  cmplx_t* data() { return reinterpret_cast<cmplx_t*>(parts()); }
  Complex get(int i) { return reinterpret_cast<Complex*>(parts())[i]; }
  template <class Vector>
  cmplx_t* fill_from(const Vector& values, int count) {
    for (int i = 0; i < count; ++i) reinterpret_cast<Complex*>(parts())[i] = Complex(values[i]);
    return data();
  }

 private:
  static const int local_count = 101;
  double* parts() { return heap_.empty() ? local_ : &heap_[0]; }

  double local_[2 * local_count];
  std::vector<double> heap_;
};

// Negative if the vector is empty or too long.
template <class Vector>
int degree_of(const Vector& a) {
  return static_cast<size_t>(a.size()) > CMPLX_MAX_DEGREE + 1 ? -1 : static_cast<int>(a.size()) - 1;
}

template <class Real>
void assign(std::complex<Real>& to, const Complex& from) {
  to = std::complex<Real>(static_cast<Real>(from.real()), static_cast<Real>(from.imag()));
}

}  // namespace legacy
}  // namespace cmplx_roots_sg

template <class Coefficients, class Roots>
void zroots(const Coefficients& a, Roots& roots, bool polish) {
  const int degree = cmplx_roots_sg::legacy::degree_of(a), room = static_cast<int>(roots.size());
  if (degree < 0 || room < degree) {
    for (int i = 0; i < room; ++i)
      cmplx_roots_sg::legacy::assign(roots[i], cmplx_roots_sg::legacy::unknown());
    return;
  }
  cmplx_roots_sg::legacy::Buffer poly(degree + 1), found(degree);
  cmplx_roots_sorted(found.data(), poly.fill_from(a, degree + 1), degree, 2e-14, polish ? 0 : 1);
  for (int i = 0; i < degree; ++i) cmplx_roots_sg::legacy::assign(roots[i], found.get(i));
}

template <class Coefficients, class Real>
void laguer(const Coefficients& a, std::complex<Real>& x, int& its) {
  const int degree = cmplx_roots_sg::legacy::degree_of(a);
  cmplx_roots_sg::legacy::Buffer poly(degree + 1);
  cmplx_roots_sg::legacy::Complex root(x);
  bool success = false;
  cmplx_laguerre(poly.fill_from(a, degree + 1), degree, reinterpret_cast<cmplx_t*>(&root), &its,
                 &success);
  cmplx_roots_sg::legacy::assign(x, success ? root : cmplx_roots_sg::legacy::unknown());
}

// The second edition calls them NR::zroots and NR::laguer.
namespace NR {
using ::laguer;
using ::zroots;
}  // namespace NR

#ifdef __GNUC__
#pragma GCC diagnostic pop
#endif
// NOLINTEND(modernize-*)

#endif
