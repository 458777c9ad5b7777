"""NumPy's polynomial objects, as coefficients that the library takes."""
from __future__ import annotations

from typing import Any

import numpy as np
from numpy.polynomial import Chebyshev, Hermite, HermiteE, Laguerre, Legendre, Polynomial

from ._arguments import COMPLEX, Complexes, Reals, packed, refuse
from ._statuses import warn

KINDS = (Polynomial, Chebyshev, Legendre, Hermite, HermiteE, Laguerre, np.poly1d)

# Measured: up to this degree, Laguerre's polynomial in powers keeps ten digits of its roots.
SAFE_IN_POWERS = 10


def chebyshev_of_legendre(series: Complexes) -> Complexes:
    """P_n(cos t) is the sum of g_k g_(n - k) cos((n - 2 k) t), with g_k = C(2 k, k) / 4^k. No term is negative."""
    g = np.cumprod(np.append(1, 1 - 0.5 / np.arange(1, series.size)))
    result = np.zeros_like(series)
    for n, coefficient in enumerate(series):
        np.add.at(result, np.abs(n - 2 * np.arange(n + 1)), coefficient * g[:n + 1] * g[n::-1])
    return result


def moved(points: Complexes, old: Any, new: Any) -> Complexes:
    """The linear map from one interval to another. It takes their ends exactly onto each other."""
    if np.array_equal(old, new):
        return points
    with np.errstate(all="ignore"):
        share = (points - old[0]) / (old[1] - old[0])
        mapped = np.where(share.real < 0.5, new[0] + share * (new[1] - new[0]),
                          new[1] + (points - old[1]) / (old[1] - old[0]) * (new[1] - new[0]))
    return np.where(np.isfinite(points), mapped + 0.0, points)


class Series:
    """Coefficients in powers or in Chebyshev's polynomials, of a variable that runs over the window."""

    def __init__(self, poly: Any, name: str) -> None:
        self.is_chebyshev = isinstance(poly, (Chebyshev, Legendre))
        if isinstance(poly, np.poly1d):
            poly = Polynomial(poly.coeffs[::-1])
        self.domain, self.window = poly.domain, poly.window
        if not all(np.isfinite(ends).all() and ends[0] != ends[1] for ends in (self.domain, self.window)):
            raise refuse(f"{name} must have a domain and a window with two finite ends")
        self.coefficients = packed(poly.coef, COMPLEX, name)
        if isinstance(poly, Legendre):
            self.coefficients = chebyshev_of_legendre(self.coefficients)
        elif not isinstance(poly, (Polynomial, Chebyshev)):
            self.coefficients = packed(type(poly)(self.coefficients).convert(kind=Polynomial).coef, COMPLEX, name)
            if self.coefficients.size - 1 > SAFE_IN_POWERS:
                warn(f"{name}: a {type(poly).__name__} series is solved in powers, which loses digits at this degree")

    def to_domain(self, roots: Complexes) -> Complexes:
        return moved(roots, self.window, self.domain)

    def to_window(self, roots: Complexes) -> Complexes:
        return moved(roots, self.domain, self.window)

    def radii_in_domain(self, radii: Reals, roots: Complexes) -> Reals:
        """They also cover the rounding of the map. `roots` are in the domain."""
        if np.array_equal(self.domain, self.window):
            return radii
        scale = abs((self.domain[1] - self.domain[0]) / (self.window[1] - self.window[0]))
        rounding = 8 * np.finfo(float).eps
        result: Reals = radii * scale * (1 + rounding) + rounding * (np.abs(roots) + np.abs(self.domain).sum())
        return result

    def in_powers(self, name: str) -> Complexes:
        if self.is_chebyshev:
            raise refuse(f"{name} must be in powers for this call; use roots() for a Chebyshev or Legendre series")
        return self.coefficients
