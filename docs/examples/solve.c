/* Solves the polynomial whose coefficients are the arguments, from the constant term up.
 * With no arguments it solves the quintic of the planet OGLE-2003-BLG-235. */
#include <cmplx_roots_sg.h>
#include <complex.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Reads one signed term, such as "-2.5", "+3i" or "i". Returns where it ends, or NULL. */
static const char* read_term(const char* text, double* value, bool* imaginary) {
  char* number_end = NULL;
  *value = strtod(text, &number_end);
  const char* end = number_end;
  const bool has_number = end != text;
  if (!has_number) {
    *value = *text == '-' ? -1 : 1;
    if (*end == '-' || *end == '+') ++end;
  }
  *imaginary = *end == 'i' || *end == 'j';
  if (*imaginary) return end + 1;
  return has_number ? end : NULL;
}

/* Reads "2", "-1.5e3i", "2-3i" or "2,-3". */
static bool read_coefficient(const char* text, cmplx_t* coefficient) {
  double parts[2] = {0, 0}, value = 0;
  bool imaginary = false;
  const char* end = read_term(text, &value, &imaginary);
  if (end == NULL) return false;
  parts[imaginary ? 1 : 0] = value;
  if (!imaginary && *end != '\0' && strchr(",+-", *end) != NULL) {
    const bool is_pair = *end == ',';
    end = read_term(is_pair ? end + 1 : end, &parts[1], &imaginary);
    if (end == NULL || imaginary == is_pair) return false;
  }
  memcpy(coefficient, parts, sizeof parts);
  return *end == '\0' && isfinite(parts[0]) && isfinite(parts[1]);
}

static int solve(cmplx_t* roots, double* radii, const cmplx_t* poly, int degree) {
  const int status = cmplx_roots_solve(roots, radii, poly, degree, CMPLX_ROOTS_ACCURATE);
  if (status != CMPLX_OK) fprintf(stderr, "%s\n", cmplx_status_message(status));
  if (status < 0) return EXIT_FAILURE;
  if (degree == 0) printf("A constant has no roots.\n");
  for (int i = 0; i < degree; ++i)
    printf("%24.16g %+24.16gi   to within %.1e\n", creal(roots[i]), cimag(roots[i]), radii[i]);
  return EXIT_SUCCESS;
}

static int solve_planet(void) {
  const double s = 1.120, q = 0.0039;
  const cmplx_t source = 0.1866 - 0.0053 * I;
  cmplx_t poly[6], roots[5], images[5];
  double shift = 0, radii[5], magnifications[5];
  int count = 0;
  cmplx_lens_polynomial(poly, &shift, &source, s, q);
  printf("OGLE-2003-BLG-235: s = %.3f, q = %.4f, source at (%g, %g).\n", s, q, creal(source),
         cimag(source));
  printf("The quintic's roots, measured from the planet at x = %.6f:\n", shift);
  if (solve(roots, radii, poly, 5) != EXIT_SUCCESS) return EXIT_FAILURE;
  if (cmplx_lens_images(images, magnifications, &count, &source, s, q) < 0) return EXIT_FAILURE;
  printf("%d of them are images, with signed magnifications:\n", count);
  for (int i = 0; i < count; ++i)
    printf("%12.6f at (%9.6f, %9.6f)\n", magnifications[i], creal(images[i]), cimag(images[i]));
  return EXIT_SUCCESS;
}

static int solve_arguments(cmplx_t* poly, cmplx_t* roots, double* radii, char** arguments,
                           int count) {
  for (int k = 0; k < count; ++k) {
    if (read_coefficient(arguments[k], &poly[k])) continue;
    fprintf(
        stderr,
        "Argument %d, \"%s\", is not a finite number.\n"
        "Give the coefficients from the constant term up, each like 2, -1.5e3, 3i, 2-3i or 2,-3.\n",
        k + 1, arguments[k]);
    return EXIT_FAILURE;
  }
  return solve(roots, radii, poly, count - 1);
}

int main(int argc, char** argv) {
  fprintf(argc <= 1 ? stdout : stderr, "Kernels: %s\n", cmplx_instruction_set());
  if (argc <= 1) return solve_planet();
  cmplx_t* poly = malloc((size_t)argc * sizeof *poly);
  cmplx_t* roots = malloc((size_t)argc * sizeof *roots);
  double* radii = malloc((size_t)argc * sizeof *radii);
  int result = EXIT_FAILURE;
  if (poly != NULL && roots != NULL && radii != NULL)
    result = solve_arguments(poly, roots, radii, argv + 1, argc - 1);
  else
    fprintf(stderr, "%s\n", cmplx_status_message(CMPLX_ERROR_NO_MEMORY));
  free(poly);
  free(roots);
  free(radii);
  return result;
}
