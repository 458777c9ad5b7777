/* cmplx_roots_sg: roots of complex polynomials, after Skowron & Gould (2012), arXiv:1203.1034.
 * SPDX-License-Identifier: Apache-2.0
 *
 *   #include <cmplx_roots_sg.h>
 *   cmplx_t poly[4] = {-6, 11, -6, 1}, roots[3];            // -6 + 11 z - 6 z^2 + z^3
 *   int status = cmplx_roots_solve(roots, NULL, poly, 3, 0);
 *   if (status < 0) fprintf(stderr, "%s\n", cmplx_status_message(status));
 *
 *   cc prog.c $(pkg-config --cflags --libs cmplx_roots_sg)
 *
 * Coefficients run from the constant term up. Indices are 0-based. Arrays need no alignment beyond
 * a double's, and an output must not overlap an input unless its routine says so.
 *
 * Every solver of all roots keeps these promises.
 * - On success each root z has |p(z)| <= 8 n u sum |a_k| |z|^k, with u = 2^-53, and the n roots are
 *   the whole set. That holds from any starting values, at any scale of the coefficients.
 * - An exact multiple root that the arithmetic can tell from its neighbours is one value, repeated.
 * - A zero constant term gives an exact zero root. A starting value that is not finite is unknown.
 * - On an error the roots are NaN. A degree over the limit is not trusted as the array's length,
 *   so then only the first root is written. Degree 0 has no roots and writes nothing.
 *
 * The bound on a root is checked on every call. The error of a disc's magnification is estimated.
 *
 * Every routine is re-entrant, and never prints, exits or throws. It leaves the floating-point
 * mode, and the flags for division by zero, overflow and invalid, as it found them. Up to degree
 * 100 a single call for roots does not allocate, and no call takes over 96 KiB of stack.
 */
#ifndef CMPLX_ROOTS_SG_H
#define CMPLX_ROOTS_SG_H

/* NOLINTBEGIN(modernize-*): this header is C99 too. */
#include <stddef.h>
#ifndef __cplusplus
#include <stdbool.h>
#endif

#define CMPLX_ROOTS_SG_VERSION_MAJOR 1
#define CMPLX_ROOTS_SG_VERSION_MINOR 3
#define CMPLX_ROOTS_SG_VERSION_PATCH 0
#define CMPLX_ROOTS_SG_VERSION                                                 \
  (CMPLX_ROOTS_SG_VERSION_MAJOR * 10000 + CMPLX_ROOTS_SG_VERSION_MINOR * 100 + \
   CMPLX_ROOTS_SG_VERSION_PATCH)

/* To use your own struct of two doubles {re, im}, define CMPLX_COMPLEX_TYPE as its name first. */
#if defined(CMPLX_COMPLEX_TYPE)
typedef CMPLX_COMPLEX_TYPE cmplx_t;
#elif defined(__cplusplus)
extern "C++" {
#include <complex>
}
typedef std::complex<double> cmplx_t;
#else
typedef double _Complex cmplx_t;
#endif

/* CMPLX_HAS_QUAD says whether the compiler has IEEE binary128. If so, cmplx_quad_real_t is that
 * type, and cmplx_quad_t is two of them, real part first: a complex type of the language, like
 * cmplx_t. CMPLX_QUAD_COMPLEX_TYPE may name your own. With only CMPLX_COMPLEX_TYPE, it is a struct
 * {re, im}. */
#define CMPLX_HAS_QUAD 1
#if defined(__LDBL_MANT_DIG__) && __LDBL_MANT_DIG__ == 113
typedef long double cmplx_quad_real_t;
#define CMPLX_QUAD_OF_C long double _Complex
#elif defined(__SIZEOF_FLOAT128__) && (defined(__cplusplus) || defined(__clang__))
__extension__ typedef __float128 cmplx_quad_real_t;
#define CMPLX_QUAD_OF_C __float128 _Complex
#elif defined(__FLT128_MANT_DIG__) && (!defined(__cplusplus) || __GNUC__ >= 13)
__extension__ typedef _Float128 cmplx_quad_real_t;
#define CMPLX_QUAD_OF_C _Float128 _Complex
#else
#undef CMPLX_HAS_QUAD
#define CMPLX_HAS_QUAD 0
#endif

#if !CMPLX_HAS_QUAD
#elif defined(CMPLX_QUAD_COMPLEX_TYPE)
typedef CMPLX_QUAD_COMPLEX_TYPE cmplx_quad_t;
#elif defined(CMPLX_COMPLEX_TYPE)
typedef struct {
  cmplx_quad_real_t re, im;
} cmplx_quad_t;
#elif defined(__cplusplus)
typedef std::complex<cmplx_quad_real_t> cmplx_quad_t;
#else
__extension__ typedef CMPLX_QUAD_OF_C cmplx_quad_t;
#endif
#undef CMPLX_QUAD_OF_C

#if defined(__GNUC__)
#define CMPLX_API __attribute__((visibility("default")))
#else
#define CMPLX_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Statuses: 0 is success, positive a usable result with a caveat, negative an error. ---- */

enum {
  CMPLX_OK = 0,
  CMPLX_DEGREE_REDUCED = 1,    /* zero leading coefficients: the missing roots are infinities */
  CMPLX_ROOT_OUT_OF_RANGE = 2, /* a root was rounded to infinity, zero or a subnormal */
  CMPLX_CAUSTIC_CROSSED = 3,   /* a caustic is on or too near a disc for the hexadecapole */
  CMPLX_ON_CAUSTIC = 4,        /* a point source is on a caustic: huge or infinite magnification */
  CMPLX_TOLERANCE_NOT_MET = 5, /* a disc has the best value found, which may miss the tolerance */

  CMPLX_ERROR_NULL_POINTER = -1,
  CMPLX_ERROR_DEGREE = -2,     /* too low for the routine, or over CMPLX_MAX_DEGREE */
  CMPLX_ERROR_NOT_FINITE = -3, /* a NaN or infinite coefficient, point or source */
  CMPLX_ERROR_ZERO_POLYNOMIAL = -4,
  CMPLX_ERROR_FLAGS = -5,
  CMPLX_ERROR_ARGUMENT = -6, /* another argument is outside its range */
  CMPLX_ERROR_NO_MEMORY = -7,
  CMPLX_ERROR_NO_CONVERGENCE = -8,
  CMPLX_ERROR_CALLBACK = -9,   /* the caller's function asked to stop */
  CMPLX_ERROR_ARRAY_SIZE = -10 /* an array's length does not fit the call */
};

enum { CMPLX_MAX_DEGREE = 100000, CMPLX_MAX_LENSES = 10 };
enum { CMPLX_MAX_QUAD_DEGREE = 1000 };

/* A sentence for any status. The string is static. */
CMPLX_API const char* cmplx_status_message(int status);

/* CMPLX_ROOTS_SG_VERSION of the library that is running. */
CMPLX_API int cmplx_version(void);

/* The kernels in use: "baseline", "avx2", "avx512" or "neon". The environment variable
 * CMPLX_ROOTS_SG_ISA, read at the first call, forces a lower set by one of these names. */
CMPLX_API const char* cmplx_instruction_set(void);

/* ---- For new code ---- */

enum {
  /* roots holds starting values, and each root stays in the place of a good one. */
  CMPLX_ROOTS_WARM = 1,
  /* Batches only. Consecutive polynomials are neighbours: root i of each continues root i of the
   * one before. With WARM too, the first polynomial's starting values set the order. */
  CMPLX_ROOTS_PATH = 2,
  /* A last polish in twice the precision. A simple root z then comes within 4 u |z|, provided that
   * 16 n u sum |a_k| |z|^k / |p'(z)| is under 1e-4 of the distance to its nearest neighbour. */
  CMPLX_ROOTS_ACCURATE = 4,
  /* By ascending real part, then imaginary part. It is an error with WARM or PATH. */
  CMPLX_ROOTS_SORTED = 8
};

/* All roots, by the fastest sure method at any degree. Takes WARM, ACCURATE and SORTED.
 * With real coefficients and no WARM, each root is exactly real or has its exact conjugate, and no
 * part is a negative zero.
 * Each disc |z - roots[i]| <= radii[i] holds a true root, and every true root lies in a disc. */
CMPLX_API int cmplx_roots_solve(cmplx_t* roots,      /* [degree] */
                                double* radii,       /* [degree], or NULL */
                                const cmplx_t* poly, /* [degree + 1] */
                                int degree, unsigned flags);

/* The same for real coefficients, with the same flags and the same results. */
CMPLX_API int cmplx_roots_solve_real(cmplx_t* roots,     /* [degree] */
                                     double* radii,      /* [degree], or NULL */
                                     const double* poly, /* [degree + 1] */
                                     int degree, unsigned flags);

/* All roots of `count` polynomials of one degree. A bad polynomial spoils no other. Returns the
 * worst status: the lowest error, or else the highest caveat. Without WARM or PATH, the roots of a
 * real polynomial have the same form as from cmplx_roots_solve.
 * threads: 1 is the calling thread alone, and 0 is OpenMP's default: OMP_NUM_THREADS, or one for
 * each processor, within a container's quota. OMP_THREAD_LIMIT bounds any number. It never changes
 * a result, and a short array uses fewer. No thread outlives the call, so a fork is safe. */
CMPLX_API int cmplx_roots_batch(cmplx_t* roots,       /* [count][degree] */
                                int* statuses,        /* [count], or NULL */
                                const cmplx_t* polys, /* [count][degree + 1] */
                                int degree, size_t count, unsigned flags, int threads);

/* All roots as ZROOTS gives them: by ascending real part. With real coefficients each root is
 * exactly real or has its exact conjugate beside it, the negative imaginary part first.
 * A root with |Im| <= real_tolerance |Re| is made real if it then still meets the residual bound
 * with u = max(precision, 2^-53). Pass 0 for both unless you imitate a dialect of ZROOTS. */
CMPLX_API int cmplx_roots_sorted(cmplx_t* roots,      /* [degree] */
                                 const cmplx_t* poly, /* [degree + 1] */
                                 int degree, double real_tolerance, double precision);

/* Each distinct root once, in the order of SORTED. Roots are one if a relative change of
 * max(tolerance, 8 n u) in the coefficients can make them so. Unused places are NaN and 0. */
CMPLX_API int cmplx_roots_distinct(cmplx_t* roots,                       /* [degree] */
                                   int* multiplicities,                  /* [degree] */
                                   int* root_count, const cmplx_t* poly, /* [degree + 1] */
                                   int degree, double tolerance);

/* The real roots in [low, high] of `count` real polynomials, ascending and repeated by
 * multiplicity. The bounds may be infinite. Each root meets the residual bound, the count is right
 * for a real polynomial within that bound, and an exact tangency is never lost. Unused places are
 * NaN. A bad polynomial's count is its negative status, and it spoils no other. The return value
 * and `threads` are as for cmplx_roots_batch. */
CMPLX_API int cmplx_real_roots(double* roots,       /* [count][degree] */
                               int* root_counts,    /* [count] */
                               const double* polys, /* [count][degree + 1] */
                               int degree, size_t count, double low, double high, int threads);

#if CMPLX_HAS_QUAD
/* cmplx_roots_solve in quadruple precision, for coefficients that doubles cannot hold. Every
 * promise holds with u = 2^-53 replaced by 2^-113, over the whole range of binary128. Takes WARM,
 * which only sets the order, and SORTED. The limit on its degree is CMPLX_MAX_QUAD_DEGREE. */
CMPLX_API int cmplx_roots_solve_quad(cmplx_quad_t* roots,      /* [degree] */
                                     const cmplx_quad_t* poly, /* [degree + 1] */
                                     int degree, unsigned flags);
#endif

/* All roots of the sum of series[k] T_k(x), with no change of basis. Takes SORTED. With r the
 * larger of |x +- sqrt(x^2 - 1)|, each has |p(x)| <= 8 n u sum |c_k| r^k + 4 u max(1, |x|) |p'(x)|,
 * and they are the whole set. For a real series each is exactly real or has its exact conjugate. A
 * root that is -1 or 1 but for the rounding of the coefficients is exactly so. Up to degree 50 it
 * never allocates. Degenerate and bad input is as for cmplx_roots_solve. */
CMPLX_API int cmplx_chebyshev_roots(cmplx_t* roots,        /* [degree] */
                                    const cmplx_t* series, /* [degree + 1] */
                                    int degree, unsigned flags);

/* ---- The paper's routines (Appendix C) ---- */

/* All roots (section 2.5). Up to degree 10, a cold call finds the last root first. Checking a root
 * costs as much as polishing it, so the roots are polished whatever polish_roots_after says. */
CMPLX_API int cmplx_roots_gen(cmplx_t* roots,      /* [degree] */
                              const cmplx_t* poly, /* [degree + 1] */
                              int degree, bool polish_roots_after,
                              bool use_roots_as_starting_points);

/* All roots of a quintic (section 4). The last two are the closest pair. With polish_only, roots
 * holds starting values. The flag is false only if the first three roots kept their places; if it
 * is true, the roots run from the most isolated to the least. */
CMPLX_API int cmplx_roots_5(cmplx_t roots[5], bool* first_3_roots_order_changed,
                            const cmplx_t poly[6], bool polish_only);

/* Sorts points from the most isolated to the least: by the distance to the nearest neighbour, then
 * to the second nearest, then the later point first. A NaN is an error, and the order is kept. */
CMPLX_API int sort_5_points_by_separation(cmplx_t points[5]);
CMPLX_API int sort_5_points_by_separation_i(int sorted_points[5], const cmplx_t points[5]);

/* The closest pair, i1 < i2, and its squared distance. On a tie it is the later pair. */
CMPLX_API int find_2_closest_from_5(int* i1, int* i2, double* d2min, const cmplx_t points[5]);

/* One root, from the starting value in *root, of poly[degree + 1] with degree >= 1. iter counts
 * evaluations of the polynomial: at most 200 for cmplx_laguerre and 50 for the others. At that
 * limit the status is CMPLX_ERROR_NO_CONVERGENCE and *root is the last iterate. On bad input it is
 * NaN. *success says whether the status is CMPLX_OK.
 * starting_mode: 2 starts with Laguerre's method, 1 with the SG method, 0 with Newton's. */
CMPLX_API int cmplx_laguerre(const cmplx_t* poly, int degree, cmplx_t* root, int* iter,
                             bool* success);
CMPLX_API int cmplx_newton_spec(const cmplx_t* poly, int degree, cmplx_t* root, int* iter,
                                bool* success);
CMPLX_API int cmplx_laguerre2newton(const cmplx_t* poly, int degree, cmplx_t* root, int* iter,
                                    bool* success, int starting_mode);

/* The closed forms, checked like every solver. The quadratic's x0 has the larger modulus.
 * The cubic's order is that of Lagrange's resolvent, as in the authors' code. */
CMPLX_API int solve_quadratic_eq(cmplx_t* x0, cmplx_t* x1, const cmplx_t poly[3]);
CMPLX_API int solve_cubic_eq(cmplx_t* x0, cmplx_t* x1, cmplx_t* x2, const cmplx_t poly[4]);

/* ---- Polynomial arithmetic. Input that is not finite gives an error status, and spreads to the
 * result as in plain arithmetic. So does a result that overflows. ---- */

/* poly_in = poly_out (z - p) + remainder. poly_out may be poly_in. */
CMPLX_API int divide_poly_1(cmplx_t* poly_out, /* [degree] */
                            cmplx_t* remainder, const cmplx_t* p,
                            const cmplx_t* poly_in, /* [degree + 1] */
                            int degree);

/* poly_out = poly_in (z - p). poly_out may be poly_in. */
CMPLX_API int multiply_poly_1(cmplx_t* poly_out,                        /* [degree + 2] */
                              const cmplx_t* p, const cmplx_t* poly_in, /* [degree + 1] */
                              int degree);

/* poly = a (z - roots[0]) ... (z - roots[degree - 1]). */
CMPLX_API int create_poly_from_roots(cmplx_t* poly, /* [degree + 1] */
                                     int degree, const cmplx_t* a,
                                     const cmplx_t* roots); /* [degree] */

/* *value = p(x). *errk is the simplified Adams sum: 2e-15 errk bounds the rounding in *value. */
CMPLX_API int eval_poly(cmplx_t* value, const cmplx_t* x, const cmplx_t* poly, /* [degree + 1] */
                        int degree, double* errk);

/* ---- A root of any analytic function (sections 2.2.1 and 2.2.2) ---- */

/* Writes f(z), f'(z), ... up to derivative number `order`. Returns 0, or else the search stops. */
typedef int (*cmplx_function_t)(cmplx_t* values, /* [order + 1] */
                                const cmplx_t* z, int order, void* context);

/* Iterates from *root with Newton's method (order 1) or the paper's general methods (2 and 3),
 * until a step is under `tolerance` (0 asks for full precision) or f has been called max_iter
 * times. *iter counts the calls. If the search fails, *root is the last iterate. */
CMPLX_API int cmplx_find_root(cmplx_t* root, int* iter, cmplx_function_t f, void* context,
                              int order, double tolerance, int max_iter);

/* ---- The binary lens ----
 * The origin is the centre of mass, and the unit is the Einstein radius of the total mass. The mass
 * 1/(1+q) is at -s q/(1+q), and the mass q/(1+q) at s/(1+q). q may exceed 1. With q = 0 or s = 0
 * it is the single lens, with two images. A negative or non-finite s, q or rho is an error. A
 * non-finite source spoils only its own result, which is NaN with no images. Calls over arrays
 * return the worst status, and take `threads`, as cmplx_roots_batch does. */

/* The quintic, centred on the lighter mass. Each image is one of its roots plus *shift. For the
 * single lens it is a quadratic, with zero leading coefficients. */
CMPLX_API int cmplx_lens_polynomial(cmplx_t poly[6], double* shift, const cmplx_t* source, double s,
                                    double q);

/* The true images and their signed magnifications. Unused places are NaN and 0. */
CMPLX_API int cmplx_lens_images(cmplx_t images[5], double magnifications[5], int* image_count,
                                const cmplx_t* source, double s, double q);

/* The total magnification of point sources. Fastest when consecutive sources are neighbours. */
CMPLX_API int cmplx_lens_magnification(double* magnifications, /* [count] */
                                       int* image_counts,      /* [count], or NULL */
                                       const cmplx_t* sources, /* [count] */
                                       size_t count, double s, double q, int threads);

/* The magnification of discs of radius rho, on a caustic or far from one. rho = 0 is a point. gamma
 * is the linear limb darkening, from 0 to 1; it is 2 a1 / (3 - a1) for the usual coefficient a1.
 * With status 0 the relative error is within the tolerance, which must be positive, plus the effect
 * of moving the source by 64 u max(1, s, |source|). Otherwise the status is
 * CMPLX_TOLERANCE_NOT_MET, or CMPLX_ON_CAUSTIC for a point. */
CMPLX_API int cmplx_lens_disc(double* magnifications, /* [count] */
                              int* statuses,          /* [count], or NULL */
                              const cmplx_t* sources, /* [count] */
                              size_t count, double s, double q, double rho, double gamma,
                              double tolerance, int threads);

/* The same with a separation for each source, and with what a fit needs: the derivatives of the
 * magnification by x, y, s, q, rho and gamma, and the centroid of the images' light. Each has an
 * error bound, which docs/lensing.md states. Where one cannot be met, as when the rim touches a
 * caustic, the status is CMPLX_TOLERANCE_NOT_MET. A bad separation spoils only its own source. */
CMPLX_API int cmplx_lens_model(double* magnifications,    /* [count] */
                               double* gradients,         /* [count][6], or NULL */
                               cmplx_t* centroids,        /* [count], or NULL */
                               int* statuses,             /* [count], or NULL */
                               const cmplx_t* sources,    /* [count] */
                               const double* separations, /* [count] */
                               size_t count, double q, double rho, double gamma, double tolerance,
                               int threads);

/* The 1 to 3 caustics, and the critical curves that map onto them point by point. Each row is a
 * closed curve: its last point repeats its first. Every cusp is one of the points, with a 1 in
 * `cusps`, and a curve needs more points than it has cusps. Unused rows are NaN and 0. */
CMPLX_API int cmplx_lens_caustics(cmplx_t* caustics,        /* [3][points] */
                                  cmplx_t* critical_curves, /* [3][points], or NULL */
                                  int* cusps,               /* [3][points], or NULL */
                                  int* curve_count, int points, double s, double q);

/* Discs in the hexadecapole approximation (section 4.4); cmplx_lens_disc is faster and surer.
 * errors[i] is the size of the series' last term. With status 0, the true error is under that or
 * under 0.1%. Where a caustic prevents this, the status is CMPLX_CAUSTIC_CROSSED. Unlike the
 * other calls, it takes any finite gamma, since the series is linear in that. */
CMPLX_API int cmplx_lens_hexadecapole(double* magnifications, /* [count] */
                                      double* errors,         /* [count], or NULL */
                                      int* statuses,          /* [count], or NULL */
                                      const cmplx_t* sources, /* [count] */
                                      size_t count, double s, double q, double rho, double gamma,
                                      int threads);

/* ---- Any number of lenses ----
 * 1 to CMPLX_MAX_LENSES point masses, anywhere. The unit is the Einstein radius of mass 1, and the
 * masses are used as given. A zero mass is left out, and masses at one place are merged. A negative
 * or non-finite mass, no positive mass, or a non-finite position is an error. */

/* As cmplx_lens_disc, where the source may move by 1e-13 at the usual scales: see docs/lensing.md.
 * A point is right to 1e-10. */
CMPLX_API int cmplx_multilens_disc(double* magnifications,                 /* [count] */
                                   int* statuses,                          /* [count], or NULL */
                                   const cmplx_t* sources,                 /* [count] */
                                   size_t count, const cmplx_t* positions, /* [lens_count] */
                                   const double* masses,                   /* [lens_count] */
                                   int lens_count, double rho, double gamma, double tolerance,
                                   int threads);

/* A star's brightness, with mu = sqrt(1 - r^2 / rho^2) and the usual coefficients a1 to a4. */
enum {
  CMPLX_LAW_UNIFORM = 0,
  CMPLX_LAW_LINEAR = 1,      /* 1 - a1 (1 - mu) */
  CMPLX_LAW_QUADRATIC = 2,   /* 1 - a1 (1 - mu) - a2 (1 - mu)^2 */
  CMPLX_LAW_SQUARE_ROOT = 3, /* 1 - a1 (1 - mu) - a2 (1 - sqrt(mu)) */
  CMPLX_LAW_LOGARITHMIC = 4, /* 1 - a1 (1 - mu) - a2 mu ln(mu) */
  CMPLX_LAW_CLARET = 5       /* 1 - sum of ak (1 - mu^(k/2)), k = 1 to 4 */
};

/* rho = 0 is a point. Coefficients that the law lacks are not read. */
typedef struct {
  double rho;
  int law;
  double coefficients[4];
} cmplx_star_t;

/* source = (1 - convergence) z - shear conj(z) - sum of mass / conj(z - position). */
typedef struct {
  const cmplx_t* positions; /* [lens_count], or [count][lens_count] if moving */
  const double* masses;     /* [lens_count] */
  int lens_count, moving;
  double convergence, shear[2];
} cmplx_lenses_t;

/* The columns of cmplx_multilens_model's gradients. Those by x, y and mass of lens k begin at
 * CMPLX_BY_LENSES + 3 k. */
enum {
  CMPLX_BY_X = 0,
  CMPLX_BY_Y = 1,
  CMPLX_BY_RHO = 2,
  CMPLX_BY_A1 = 3,
  CMPLX_BY_A2 = 4,
  CMPLX_BY_A3 = 5,
  CMPLX_BY_A4 = 6,
  CMPLX_BY_CONVERGENCE = 7,
  CMPLX_BY_SHEAR_RE = 8,
  CMPLX_BY_SHEAR_IM = 9,
  CMPLX_BY_LENSES = 10
};

/* Any star behind any lens, by the fastest way that fits, with the promises of cmplx_lens_model.
 * A coefficient that the law lacks has derivative 0. So has the position of a zero mass, and the
 * derivative by that mass is the one from above.
 * These give CMPLX_ERROR_ARGUMENT: an unknown law, a parameter that is not finite, a star whose
 * flux is not positive, a convergence of 1 or more, and a shear whose modulus is within 0.1% of 1 -
 * convergence. A bad row of moving positions spoils only its own source. If `lenses` is null or its
 * lens_count is out of range, the gradients have no known length, and are not written. */
CMPLX_API int cmplx_multilens_model(double* magnifications, /* [count] */
                                    double* gradients,  /* [count][10 + 3 lens_count], or NULL */
                                    cmplx_t* centroids, /* [count], or NULL */
                                    int* statuses,      /* [count], or NULL */
                                    const cmplx_t* sources, /* [count] */
                                    size_t count, const cmplx_lenses_t* lenses,
                                    const cmplx_star_t* star, double tolerance, int threads);

/* As cmplx_lens_images. The images are true ones among lens_count^2 + 1 solutions. */
CMPLX_API int cmplx_multilens_images(cmplx_t* images,        /* [lens_count^2 + 1] */
                                     double* magnifications, /* [lens_count^2 + 1] */
                                     int* image_count, const cmplx_t* source,
                                     const cmplx_t* positions, const double* masses,
                                     int lens_count);

/* As cmplx_lens_caustics, with 2 lens_count - 1 rows. */
CMPLX_API int cmplx_multilens_caustics(cmplx_t* caustics,        /* [rows][points] */
                                       cmplx_t* critical_curves, /* [rows][points], or NULL */
                                       int* cusps,               /* [rows][points], or NULL */
                                       int* curve_count, int points, const cmplx_t* positions,
                                       const double* masses, int lens_count);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */

#endif
