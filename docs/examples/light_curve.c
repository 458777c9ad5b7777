/* Prints the light curve of OGLE-2003-BLG-235 for a point source, a hundred times a day. */
#include <stdio.h>
#include <stdlib.h>

#include "ogle_235.h"

enum { count = 7001 };

static double time_of(int i) { return 2452810 + 0.01 * i; }

int main(void) {
  static cmplx_t sources[count];
  static double magnifications[count];
  static int image_counts[count];
  for (int i = 0; i < count; ++i) sources[i] = ogle_source(time_of(i));

  const int status =
      cmplx_lens_magnification(magnifications, image_counts, sources, count, ogle_s, ogle_q, 1);
  if (status != CMPLX_OK) fprintf(stderr, "%s\n", cmplx_status_message(status));
  if (status < 0) return EXIT_FAILURE;

  printf("# time x y images magnification\n");
  for (int i = 0; i < count; ++i)
    printf("%.2f %.6f %.6f %d %.9f\n", time_of(i), creal(sources[i]), cimag(sources[i]),
           image_counts[i], magnifications[i]);
  return EXIT_SUCCESS;
}
