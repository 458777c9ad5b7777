/* A C caller of zroots as in 1992: its own declarations, and roots counted from 1. */
#include <math.h>
#include <stdio.h>

typedef struct {
  REAL r, i;
} fcomplex;

void zroots(fcomplex a[], int m, fcomplex roots[], int polish);
void laguer(fcomplex a[], int m, fcomplex* x, int* its);

static int is_at(fcomplex z, double re, double im) {
  return hypot(z.r - re, z.i - im) < (sizeof(REAL) == 4 ? 1e-6 : 1e-14) && (im != 0 || z.i == 0);
}

int main(void) {
  /* (z + 3)(z^2 - 2)(z^2 - 2z + 5) */
  static fcomplex a[6] = {{-30, 0}, {2, 0}, {13, 0}, {-3, 0}, {1, 0}, {1, 0}};
  static fcomplex roots[7] = {{7, 7}}, x = {1, 3};
  int its, right;

  zroots(a, 5, roots, 1);
  laguer(a, 5, &x, &its);
  right = is_at(roots[0], 7, 7) && is_at(roots[1], -3, 0) && is_at(roots[2], -sqrt(2), 0) &&
          is_at(roots[3], 1, -2) && is_at(roots[4], 1, 2) && is_at(roots[5], sqrt(2), 0) &&
          is_at(roots[6], 0, 0) && is_at(x, 1, 2) && its > 1;
  puts(right ? "right" : "wrong");
  return !right;
}
