/* A C99 caller with a complex type of its own. */
struct pair {
  double re, im;
};
#define CMPLX_COMPLEX_TYPE struct pair
#include <cmplx_roots_sg.h>
#include <math.h>
#include <stdio.h>

int main(void) {
  /* (z - 2i)(z - 3), 600 times over, which is enough to need threads. */
  enum { count = 600 };
  static struct pair polys[count][3], roots[count][2];
  for (int i = 0; i < count; ++i) {
    polys[i][0] = (struct pair){0, 6};
    polys[i][1] = (struct pair){-3, -2};
    polys[i][2] = (struct pair){1, 0};
  }
  const int status = cmplx_roots_batch(roots[0], NULL, polys[0], 2, count, 0, 2);
  const struct pair* last = roots[count - 1];
  const double error = hypot(last[0].re - 3, last[0].im) + hypot(last[1].re, last[1].im - 2);
  const bool right =
      status == CMPLX_OK && error < 1e-14 && cmplx_version() >= CMPLX_ROOTS_SG_VERSION;
  printf("%s\n%s\n", cmplx_instruction_set(), right ? "right" : "wrong");
  return right ? 0 : 1;
}
