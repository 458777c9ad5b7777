"""One polynomial in any of NumPy's forms, and the way to its roots that loses no digits."""
from __future__ import annotations

import functools
import math
from fractions import Fraction
from typing import Any, Callable

import numpy as np
from numpy import polynomial
from numpy.polynomial import Chebyshev, Hermite, HermiteE, Laguerre, Legendre, Polynomial

from . import _core
from ._arguments import COMPLEX, Complexes, Reals, packed, refuse
from ._clusters import joined
from ._containers import POLYNOMIALS, is_polynomial, numbers_in
from ._exact import (ACCURATE, DOUBLE, QUAD, SORTED, Exact, Solved, last_digit, may_need_more_digits,
                     needs_more_digits, ratios_of)
from ._statuses import RootsError, report, warn

ROUNDING = 2.0**-DOUBLE.digits
# "Right to their last digits" allows each coefficient this many roundings.
LAST_DIGITS = 8
# Measured: beyond this degree, even quadruple precision loses the roots of any of these series in powers.
MOST_IN_POWERS = 100

# For each basis, the a, b and c of P_(k+1) = (a x + b) P_k - c P_(k-1), and its values at a point.
_BASES: dict[type, tuple[Callable[[Fraction], tuple[Any, Any, Any]], Any]] = {
    Chebyshev: (lambda k: (2 if k else 1, 0, 1), polynomial.chebyshev.chebvander),
    Legendre: (lambda k: ((2 * k + 1) / (k + 1), 0, k / (k + 1)), polynomial.legendre.legvander),
    Hermite: (lambda k: (2, 0, 2 * k), polynomial.hermite.hermvander),
    HermiteE: (lambda k: (1, 0, k), polynomial.hermite_e.hermevander),
    Laguerre: (lambda k: (-1 / (k + 1), (2 * k + 1) / (k + 1), k / (k + 1)), polynomial.laguerre.lagvander),
}


def exactly_in_powers(basis: type, series: list[Fraction]) -> list[Fraction]:
    total, last, this = (np.full(len(series), Fraction(0)) for _ in range(3))
    this[0] += 1
    for k, coefficient in enumerate(series):
        total += coefficient * this
        a, b, c = _BASES[basis][0](Fraction(k))
        last, this = this, a * np.roll(this, 1) + b * this - c * last
    return list(total)


def chebyshev_of_legendre(series: Complexes) -> Complexes:
    """P_n(cos t) is the sum of g_k g_(n - k) cos((n - 2 k) t), with g_k = C(2 k, k) / 4^k. No term is negative."""
    g = np.cumprod(np.append(1, 1 - 0.5 / np.arange(1, series.size)))
    result = np.zeros_like(series)
    for n, coefficient in enumerate(series):
        np.add.at(result, np.abs(n - 2 * np.arange(n + 1)), coefficient * g[:n + 1] * g[n::-1])
    return result


def moved(points: Complexes, old: Any, new: Any) -> Complexes:
    """The linear map from one interval to another. It takes their ends exactly onto each other."""
    if old is new or np.array_equal(old, new):
        return points
    with np.errstate(all="ignore"):
        share = (points - old[0]) / (old[1] - old[0])
        mapped = np.where(share.real < 0.5, new[0] + share * (new[1] - new[0]),
                          new[1] + (points - old[1]) / (old[1] - old[0]) * (new[1] - new[0]))
    return np.where(np.isfinite(points), mapped + 0.0, points)


def not_one_row(values: Any, name: str) -> RootsError:
    return refuse(f"{name} must have one axis and some values, but has shape {values.shape}; roots_batch takes a stack")


class Series:
    """Coefficients in some basis, of a variable that runs over the window. An array has the basis given."""

    def __init__(self, poly: Any, name: str, basis: type = Polynomial) -> None:
        self.name, self.basis = name, basis
        self.domain: Any = None
        self.window: Any = None
        if isinstance(poly, np.poly1d):
            poly, self.basis = poly.coeffs[::-1], Polynomial
        elif is_polynomial(poly):
            self.basis = next(kind for kind in POLYNOMIALS if isinstance(poly, kind))
            self.domain, self.window = packed(poly.domain, None, name), packed(poly.window, None, name)
            if not all(np.isfinite(ends).all() and ends[0] != ends[1] for ends in (self.domain, self.window)):
                raise refuse(f"{name} must have a domain and a window with two finite ends")
            poly = poly.coef
        self.given = numbers_in(poly, name)
        if self.given.ndim != 1 or self.given.size == 0:
            raise not_one_row(self.given, name)
        self.is_long = may_need_more_digits(self.given) and bool(needs_more_digits(self.given))
        self.is_chebyshev = self.basis in (Chebyshev, Legendre)
        # The library's own calls for doubles serve a plain one, and refuse one that is not finite.
        self.is_plain = not self.is_long and not self.is_chebyshev and (
            self.basis is Polynomial or not np.isfinite(self.coefficients).all())
        if not (self.is_plain or self.is_chebyshev or self.basis is Polynomial):
            self.trim()

    def trim(self) -> None:
        """Drops leading coefficients of zero, and so the infinite roots."""
        self.given = self.given[:max(np.flatnonzero(self.given != 0), default=0) + 1]

    @property
    def degree(self) -> int:
        return int(self.given.size) - 1

    @property
    def coefficients(self) -> Complexes:
        """In doubles. Legendre's become Chebyshev's."""
        rounded: Complexes = packed(self.given, COMPLEX, self.name)
        return chebyshev_of_legendre(rounded) if self.basis is Legendre else rounded

    @functools.cached_property
    def exact(self) -> Exact:
        ratios = ratios_of(self.given, self.name)
        if self.basis is Polynomial:
            return Exact(ratios)
        real, imaginary = (exactly_in_powers(self.basis, list(part)) if any(part) else part for part in zip(*ratios))
        return Exact(zip(real, imaginary))

    def require_powers(self, what: str = "") -> None:
        if self.is_chebyshev:
            raise refuse(f"{self.name}{what} must be in powers for this call; "
                         "use roots() for a Chebyshev or Legendre series")

    def roots_in_powers(self, flags: int = 0, starts: Complexes | None = None) -> Complexes:
        """For one that is not plain. These and the next two are in the window."""
        solved = self.exact.solve(flags, starts)
        report(solved.status, self.name)
        self.exact.warn_if_rounded(solved, self.name)
        return solved.roots

    def _sure_in_powers(self, flags: int) -> Solved | None:
        if self.degree > min(MOST_IN_POWERS, _core.max_quad_degree) or (self.is_chebyshev and not self.is_long):
            return None
        solved = self.exact.solve(flags)
        return solved if solved.status < 0 or self.exact.sensitivity(solved) <= ROUNDING else None

    def best_roots(self, flags: int = 0) -> tuple[Complexes, float]:
        """For one that is not plain. The number is the rounding of the arithmetic that found them."""
        if self.basis is Polynomial:
            return self.roots_in_powers(flags), 2.0**-QUAD.digits if self.degree <= _core.max_quad_degree else ROUNDING
        if solved := self._sure_in_powers(flags):
            report(solved.status, self.name)
            return solved.roots, 2.0**-QUAD.digits
        if self.is_long:
            warn(f"{self.name} was rounded to doubles, since quadruple precision cannot serve this series")
        coefficients = self.coefficients
        if self.is_chebyshev:
            found = np.empty(self.degree, COMPLEX)
            report(_core.chebyshev_roots(found, coefficients, self.degree, flags), self.name)
            return found, ROUNDING
        # The library still judges the flags.
        report(_core.roots_solve(np.zeros(1, COMPLEX), None, np.ones(2, COMPLEX), 1, flags | ACCURATE), self.name)
        own = self.basis(coefficients if coefficients.imag.any() else coefficients.real)
        return np.sort(own.roots().astype(COMPLEX)), ROUNDING

    def joined_roots(self, tolerance: float) -> Complexes:
        """A Chebyshev series' tolerance is a share of its greatest coefficient, as an interpolant's errors are."""
        found, rounding = self.best_roots()
        log_share = math.log(max(tolerance, LAST_DIGITS * max(rounding, last_digit(self.given))))
        if self.basis is Polynomial:
            return joined(found, self.exact.log_leading, lambda z: log_share + float(self.exact.log_sum(z)))
        series = np.trim_zeros(self.coefficients, "b")
        basis = Chebyshev if self.is_chebyshev else self.basis
        recurrence, values = _BASES[basis]
        sizes = np.full(series.size, np.abs(series).max()) if self.is_chebyshev else np.abs(series)

        def log_noise(z: complex) -> float:
            total = float(np.abs(values(z, series.size - 1)[0]) @ sizes)
            return float(log_share + math.log(total)) if 0 < total < math.inf else -math.inf

        def polished(z: complex, multiplicity: int) -> complex:
            """It is a simple root of a derivative."""
            derivative = basis(series).deriv(multiplicity - 1)
            for _ in range(2 if rounding == ROUNDING else 0):
                z -= derivative(z) / derivative.deriv()(z)
            return z

        growth = sum(math.log(abs(recurrence(Fraction(k))[0])) for k in range(series.size - 1))
        with np.errstate(all="ignore"):
            return joined(found, math.log(abs(series[-1])) + growth, log_noise, polished)

    def to_domain(self, roots: Complexes, flags: int = 0) -> Complexes:
        found = moved(roots, self.window, self.domain)
        return np.sort(found) if flags & SORTED and found is not roots else found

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
