/* Prints the light curve of OGLE-2003-BLG-235, a hundred times a day. */
#include <stdio.h>
#include <stdlib.h>

#include "ogle_235.h"

enum { count = 7001 };

static double time_of(int i) { return 2452810 + 0.01 * i; }

int main(void) {
  static cmplx_t sources[count];
  static double magnifications[count];
  for (int i = 0; i < count; ++i) sources[i] = ogle_source(time_of(i));

  const double gamma = 0, tolerance = 1e-4;
  const int status = cmplx_lens_disc(magnifications, NULL, sources, count, ogle_s, ogle_q, ogle_rho,
                                     gamma, tolerance, 1);
  if (status != CMPLX_OK) fprintf(stderr, "%s\n", cmplx_status_message(status));
  if (status < 0) return EXIT_FAILURE;

  printf("# time x y magnification\n");
  for (int i = 0; i < count; ++i)
    printf("%.2f %.6f %.6f %.3f\n", time_of(i), creal(sources[i]), cimag(sources[i]),
           magnifications[i]);
  return EXIT_SUCCESS;
}
