// A C++98 caller of zroots, with a vector class of its own.
#include <cmath>
#include <cmplx_roots_sg_zroots.hpp>
#include <cstdio>

template <class T, int N>
class Vec {
 public:
  int size() const { return N; }
  T& operator[](int i) { return v_[i]; }
  const T& operator[](int i) const { return v_[i]; }

 private:
  T v_[N];
};

// A name that old programs often have.
typedef std::complex<double> cmplx;  // NOLINT(modernize-use-using)

int main() {
  // (z^2 - 2)(z^2 + 1)
  Vec<cmplx, 5> a;
  Vec<cmplx, 4> roots;
  a[0] = -2;
  a[2] = -1;
  a[4] = 1;
  NR::zroots(a, roots, true);
  cmplx x(2, 0);
  int its = 0;
  laguer(a, x, its);
  const double error = abs(roots[0] + std::sqrt(2.0)) + abs(roots[1] - cmplx(0, -1)) +
                       abs(roots[3] - std::sqrt(2.0)) + abs(x - std::sqrt(2.0));
  const bool right = error < 1e-14 && roots[2] == conj(roots[1]) && roots[3].imag() == 0;
  std::puts(right ? "right" : "wrong");
  return right ? 0 : 1;
}
