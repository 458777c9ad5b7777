/* The planetary microlensing event OGLE-2003-BLG-235. Times are Julian dates. */
#ifndef OGLE_235_H
#define OGLE_235_H

#include <cmplx_roots_sg.h>
#include <complex.h>
#include <math.h>

static const double ogle_s = 1.120, ogle_q = 0.0039, ogle_rho = 0.00096;

static inline cmplx_t ogle_source(double t) {
  const double t0 = 2452848.06, u0 = 0.133, einstein_time = 61.5, alpha = 43.8 * acos(-1) / 180;
  const double tau = (t - t0) / einstein_time;
  return u0 * sin(alpha) - tau * cos(alpha) + (-u0 * cos(alpha) - tau * sin(alpha)) * I;
}

#endif
