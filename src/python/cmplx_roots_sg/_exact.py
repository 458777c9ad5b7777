"""Polynomials whose coefficients doubles cannot hold. They are kept as integers, and solved in quadruple precision."""
from __future__ import annotations

import cmath
import math
import numbers
import sys
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._arguments import COMPLEX, Complexes, Reals, refuse
from ._containers import has_long_integers
from ._statuses import ERROR_NOT_FINITE, warn

# Its real and imaginary parts.
Ratio = tuple[Fraction, Fraction]

ACCURATE, SORTED = 4, 8


class Format(NamedTuple):
    name: str
    digits: int
    bias: int
    size: int


DOUBLE, QUAD = Format("double", 53, 1023, 8), Format("quadruple", 113, 16383, 16)


def _is_held(value: Any) -> bool:
    try:
        return bool(complex(value) == value)
    except (OverflowError, TypeError, ValueError):
        return False


def _is_finite(value: Any) -> bool:
    if isinstance(value, Decimal):
        return value.is_finite()
    return bool(value == value and not any(abs(part) == math.inf for part in _parts(value)))


def _parts(value: Any) -> tuple[Any, Any]:
    return getattr(value, "real", value), getattr(value, "imag", 0)


def may_need_more_digits(values: NDArray[Any]) -> bool:
    return values.dtype.char in "gGO" or has_long_integers(values)


def needs_more_digits(rows: NDArray[Any]) -> Any:
    """For each row of coefficients, whether they are finite and yet doubles cannot hold them."""
    if rows.dtype.char in "gG":
        with np.errstate(all="ignore"):
            return (rows.astype(COMPLEX) != rows).any(-1) & np.isfinite(rows).all(-1)
    objects = rows.astype(object)
    is_finite, is_held = (np.frompyfunc(test, 1, 1)(objects).astype(bool) for test in (_is_finite, _is_held))
    return is_finite.all(-1) & ~is_held.all(-1)


def _fraction(value: Any, name: str) -> Fraction:
    if isinstance(value, Decimal) and value != 0 and abs(value.adjusted()) > 100000:
        raise refuse(f"{name} has the coefficient {value:.3}, which is out of range")
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if hasattr(value, "as_integer_ratio"):
        return Fraction(*map(int, value.as_integer_ratio()))
    if hasattr(value, "_mpf_"):  # A float of mpmath or SymPy.
        sign, mantissa, exponent, _ = value._mpf_
        return int(-mantissa if sign else mantissa) * Fraction(2) ** int(exponent)
    raise TypeError


def ratios_of(values: NDArray[Any], name: str) -> list[Ratio]:
    ratios = []
    for value in values.astype(object):
        try:
            real, imaginary = _parts(value)
            ratios.append((_fraction(real, name), _fraction(imaginary, name)))
        except TypeError:
            try:
                rounded = complex(value)
            except (TypeError, ValueError, OverflowError) as error:
                raise refuse(f"{name} must be an array of numbers: {error}") from None
            warn(f"{name} has a coefficient of type {type(value).__name__}, which was rounded to a double")
            ratios.append((Fraction(rounded.real), Fraction(rounded.imag)))
    return ratios


def last_digit(values: NDArray[Any]) -> float:
    """The relative rounding of the coarsest floats among them. Other numbers are exact."""
    kinds = set(map(type, values)) if values.dtype.kind == "O" else {values.dtype.type}
    return max((float(np.finfo(np.dtype("g" if kind in (np.longdouble, np.clongdouble) else "d")).eps) / 2
                for kind in kinds if issubclass(kind, (float, complex, np.inexact))), default=0.0)


def _encoded(value: int, shift: int, form: Format) -> bytes:
    """value / 2^shift, rounded to an IEEE format in whose normal range it lies."""
    length = abs(value).bit_length()
    mantissa = ((abs(value) << form.digits + 1 >> length) + 1) >> 1
    word = ((length - shift + form.bias - 2) << form.digits - 1) + mantissa if value else 0
    return (word | (value < 0) << 8 * form.size - 1).to_bytes(form.size, sys.byteorder)


def log_modulus(real: int, imaginary: int) -> float:
    return 0.5 * math.log(real * real + imaginary * imaginary) if real or imaginary else -math.inf


class Solved(NamedTuple):
    roots: Complexes
    status: int
    form: Format
    is_held: bool  # By that format.


class Exact:
    """The coefficients times `scale`, which makes them integers with no common factor."""

    def __init__(self, ratios: Iterable[Ratio]) -> None:
        parts = [part for ratio in ratios for part in ratio]
        denominator = math.lcm(*(part.denominator for part in parts))
        wholes = [part.numerator * (denominator // part.denominator) for part in parts]
        common = math.gcd(*wholes) or 1
        self.parts = [whole // common for whole in wholes]
        self.log_scale = math.log(denominator) - math.log(common)
        self.degree = len(parts) // 2 - 1
        self.is_real = not any(self.parts[1::2])
        self.log_sizes = np.array(list(map(log_modulus, self.parts[::2], self.parts[1::2])))
        self.log_leading = float(next((size for size in self.log_sizes[::-1] if size > -math.inf), 0))

    def solve(self, flags: int = 0, starts: Complexes | None = None) -> Solved:
        form = QUAD if self.degree <= _core.max_quad_degree else DOUBLE
        found = np.full(self.degree, np.nan, COMPLEX) if starts is None else starts.copy()
        lengths = [abs(part).bit_length() for part in self.parts if part] or [0]
        if max(lengths) - min(lengths) > 2 * form.bias - 4:
            return Solved(np.full(self.degree, np.nan, COMPLEX), ERROR_NOT_FINITE, form, True)
        shift = (max(lengths) + min(lengths)) // 2
        poly = np.frombuffer(b"".join(_encoded(part, shift, form) for part in self.parts), COMPLEX).copy()
        if form is QUAD:
            status = _core.roots_solve_quad(found, np.empty(2 * self.degree, COMPLEX), poly, self.degree,
                                            flags & ~ACCURATE)
        else:
            status = _core.roots_solve(found, None, poly, self.degree, flags | ACCURATE)
        is_held = all(abs(part) < (part & -part) << form.digits for part in self.parts if part)
        return Solved(np.sort(found) if flags & SORTED else found, status, form, is_held)

    def log_sum(self, points: Any) -> Any:
        """The logarithm of the sum of |a_k| |z|^k."""
        log_moduli = np.log(np.maximum(np.abs(points), sys.float_info.min))
        return np.logaddexp.reduce(np.multiply.outer(log_moduli, np.arange(self.degree + 1)) + self.log_sizes, -1)

    def log_residual(self, point: complex) -> float:
        """The logarithm of |p(z)|, from Horner's rule in integers."""
        parts = Fraction(point.real), Fraction(point.imag)
        places = max(part.denominator for part in parts).bit_length() - 1
        x, y = (int(part * 2**places) for part in parts)
        real = imaginary = 0
        for k in range(self.degree, -1, -1):
            up = places * (self.degree - k)
            real, imaginary = (real * x - imaginary * y + (self.parts[2 * k] << up),
                               real * y + imaginary * x + (self.parts[2 * k + 1] << up))
        return log_modulus(real, imaginary) - self.degree * places * math.log(2)

    def _log_slopes(self, points: Complexes) -> Reals:
        """The logarithm of |a_n| times each point's distances from those that differ from it."""
        gaps = (np.abs(points - point) for point in points)
        return np.array([self.log_leading + np.log(gap[gap > 0]).sum() for gap in gaps])

    def sensitivity(self, solved: Solved) -> float:
        """About the greatest share of itself by which a rounding of the coefficients in that format moves a root."""
        finite = solved.roots[np.isfinite(solved.roots)]
        counts = np.array([np.count_nonzero(finite == root) for root in finite])
        # The library makes only an exact multiple root one value.
        judged = (finite != 0) & ((counts == 1) | (not solved.is_held))
        moves = self.log_sum(finite) - solved.form.digits * math.log(2) - self._log_slopes(finite)
        return math.exp(min(0, max(moves[judged] / counts[judged] - np.log(np.abs(finite[judged])), default=-999)))

    def warn_if_rounded(self, solved: Solved, name: str) -> None:
        if solved.is_held or solved.status < 0:
            return
        if solved.form is DOUBLE:
            reason = (f"its degree is over {_core.max_quad_degree}" if _core.max_quad_degree > 0
                      else "this platform has no quadruple precision")
            warn(f"{name} was rounded to doubles, since {reason}")
        elif (share := self.sensitivity(solved)) > 2.0**-DOUBLE.digits:
            warn(f"{name} was rounded to quadruple precision, which can move a root by {share:.0e} of its size")

    def radii(self, roots: Complexes) -> Reals:
        """For n distinct points z_i, the discs of radius n |p(z_i) / (a_n prod (z_i - z_j))| hold all the roots, and
        a connected set of k discs holds k of them (Braess & Hadeler 1973). Equal roots are spread on a tiny ring."""
        powers = np.flatnonzero(self.log_sizes > -math.inf)
        is_proper = np.isfinite(roots) & (roots != 0)
        centres, radii = roots[is_proper], np.where(np.isfinite(roots), 0.0, math.inf)
        nodes = centres.copy()
        for value in set(centres.tolist()):
            count = np.count_nonzero(centres == value)
            if count > 1:
                nodes[centres == value] *= 1 + count * 2.0**-50 * np.exp(2j * np.pi * np.arange(count) / count)
        # A root that is out of range leaves too few points.
        if len(set(nodes.tolist())) != powers[-1] - powers[0] or not all(map(cmath.isfinite, nodes)):
            return np.full(roots.size, math.inf)
        logs = np.array(list(map(self.log_residual, nodes))) - powers[0] * np.log(np.abs(nodes))
        with np.errstate(over="ignore"):
            own = np.exp(logs - self._log_slopes(nodes)) * nodes.size * (1 + 1e-6)  # For the logarithms' rounding.
        groups = np.arange(nodes.size)
        for node, radius in zip(nodes, own):
            touched = np.isin(groups, groups[np.abs(nodes - node) <= own + radius])
            groups[touched] = groups[touched].min()
        radii[is_proper] = [(np.abs(nodes - centre) + own)[groups == group].max()
                            for centre, group in zip(centres, groups)]
        return radii
