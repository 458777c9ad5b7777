"""Roots of polynomials. The constant term comes first, unlike in numpy.roots."""
from __future__ import annotations

import math
from typing import Any, Literal, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import (COMPLEX, REAL, Complexes, Integers, Reals, broadcast, not_negative, number, packed, refuse,
                         whole)
from ._series import KINDS, Series
from ._statuses import ERROR_DEGREE, ERROR_FLAGS, report, worst_of

WARM, PATH, ACCURATE, SORTED = 1, 2, 4, 8

# An array of coefficients, a series of numpy.polynomial, or a numpy.poly1d.
PolyLike = Any


class RootsWithRadii(NamedTuple):
    roots: Complexes
    radii: Reals


class RootsWithStatuses(NamedTuple):
    roots: NDArray[Any]
    statuses: Integers


class DistinctRoots(NamedTuple):
    roots: Complexes
    multiplicities: Integers


def _rows(polys: Any, kind: np.dtype[Any], name: str, axes: int = 1) -> NDArray[Any]:
    rows = packed(polys, kind, name)
    if rows.ndim < axes or rows.shape[-1] == 0:
        raise refuse(f"{name} must have {axes} or more axes, with coefficients along the last, "
                     f"but has shape {rows.shape}")
    return rows


def _one(poly: Any, kind: np.dtype[Any] | None = COMPLEX) -> NDArray[Any]:
    coefficients = packed(poly, kind, "poly")
    if coefficients.ndim != 1 or coefficients.size == 0:
        raise refuse(f"poly must have one axis and some values, but has shape {coefficients.shape}; "
                     "roots_batch takes a stack")
    return coefficients


def _in_powers(poly: PolyLike) -> tuple[Complexes, Series | None]:
    if not isinstance(poly, KINDS):
        return _one(poly), None
    series = Series(poly, "poly")
    return series.in_powers("poly"), series


def _started(shape: tuple[int, ...], flags: int, starts: ArrayLike | None) -> tuple[Complexes, int]:
    """The array for the roots, and the flags. A start that is NaN is unknown."""
    if starts is None:
        return np.full(shape, np.nan, COMPLEX) if flags & WARM else np.empty(shape, COMPLEX), flags
    if flags & SORTED:
        raise refuse("starts set the order of the roots, so flags cannot have SORTED")
    return broadcast(packed(starts, COMPLEX, "starts"), shape, "starts"), flags | WARM


def _report_rows(status: int, name: str, each: Integers, is_asked: bool) -> None:
    """These two errors belong to the whole call, so they are raised in any case."""
    if status in (ERROR_FLAGS, ERROR_DEGREE):
        report(status, name)
    if not is_asked:
        report(status, name, each)


def _roots_of_series(series: Series, flags: int, starts: ArrayLike | None) -> Complexes:
    if starts is not None:
        starts = series.to_window(packed(starts, COMPLEX, "starts"))
        series.in_powers("poly, with starts,")
    found = (chebyshev_roots(series.coefficients, flags) if series.is_chebyshev
             else roots(series.coefficients, flags, starts=starts))
    found = series.to_domain(found)
    return np.sort(found) if flags & SORTED else found


def roots(poly: PolyLike, flags: int = 0, *, starts: ArrayLike | None = None) -> Complexes:
    """All roots of one polynomial, each checked. The constant term comes first, unlike in numpy.roots.

    `poly` may also be a series of numpy.polynomial, whose roots come in its domain, or a numpy.poly1d.
    `flags` is a sum of SORTED and ACCURATE. With `starts`, each root comes in the place of its start.
    For real coefficients and no starts, each root is exactly real or has its exact conjugate.
    """
    if type(poly) is not np.ndarray and isinstance(poly, KINDS):
        return _roots_of_series(Series(poly, "poly"), whole(flags, "flags"), starts)
    coefficients = _one(poly, None)
    degree = len(coefficients) - 1
    if type(flags) is int and flags == 0 and starts is None:
        found = np.empty(degree, COMPLEX)
    else:
        found, flags = _started((degree,), whole(flags, "flags"), starts)
    solve = _core.roots_solve if coefficients.itemsize == COMPLEX.itemsize else _core.roots_solve_real
    status = solve(found, None, coefficients, degree, flags)
    if status:
        report(status, "poly")
    return found


def roots_with_radii(poly: PolyLike, flags: int = 0) -> RootsWithRadii:
    """As roots(), with an error bound for each.

    The disc of that radius about a root holds a true root, and every true root lies in a disc.
    """
    coefficients, series = _in_powers(poly)
    found, flags = _started((coefficients.size - 1,), whole(flags, "flags"), None)
    radii = np.empty(found.size)
    report(_core.roots_solve(found, radii, coefficients, found.size, flags), "poly")
    if series is None:
        return RootsWithRadii(found, radii)
    found = series.to_domain(found)
    order = np.argsort(found) if flags & SORTED else np.arange(found.size)
    return RootsWithRadii(found[order], series.radii_in_domain(radii, found)[order])


@overload
def roots_batch(polys: ArrayLike, flags: int = 0, threads: int = 1, *, starts: ArrayLike | None = None,
                statuses: Literal[False] = False) -> Complexes: ...


@overload
def roots_batch(polys: ArrayLike, flags: int = 0, threads: int = 1, *, starts: ArrayLike | None = None,
                statuses: Literal[True]) -> RootsWithStatuses: ...


def roots_batch(polys: ArrayLike, flags: int = 0, threads: int = 1, *, starts: ArrayLike | None = None,
                statuses: bool = False) -> Complexes | RootsWithStatuses:
    """The roots of a stack of polynomials, of shape (..., degree + 1), as an array of shape (..., degree).

    `flags` may also have PATH: each polynomial's roots then continue those of the one before, in C's order.
    `threads` is 0 for one on each processor. With `statuses`, a bad polynomial raises nothing: its roots
    are NaN, and the result also has each one's status.
    """
    rows = _rows(polys, COMPLEX, "polys", 2)
    degree, each = rows.shape[-1] - 1, np.zeros(rows.shape[:-1], np.intc)
    found, flags = _started(each.shape + (degree,), whole(flags, "flags"), starts)
    status = _core.roots_batch(found, each, rows, degree, each.size, flags, whole(threads, "threads"))
    _report_rows(status, "polys", each, statuses)
    return RootsWithStatuses(found, each) if statuses else found


def roots_sorted(poly: ArrayLike, real_tolerance: float = 0, precision: float = 0) -> Complexes:
    """All roots in the order of ZROOTS: by ascending real part, with conjugates side by side.

    A root with |Im| <= real_tolerance |Re| is made real if it then is still a root, to a relative `precision`.
    """
    coefficients, series = _in_powers(poly)
    found = np.empty(coefficients.size - 1, COMPLEX)
    report(_core.roots_sorted(found, coefficients, found.size, not_negative(real_tolerance, "real_tolerance"),
                              not_negative(precision, "precision")), "poly")
    if series is None:
        return found
    found = series.to_domain(found)
    ordered: Complexes = found[np.lexsort((found.imag, np.abs(found.imag), found.real))]
    return ordered


def roots_distinct(poly: PolyLike, tolerance: float = 0) -> DistinctRoots:
    """Each distinct root once, sorted, with its multiplicity.

    `tolerance` is the relative error of the coefficients. Pass 0 if they are right to their last digits.
    """
    coefficients, series = _in_powers(poly)
    degree = coefficients.size - 1
    found, multiplicities, count = np.empty(degree, COMPLEX), np.empty(degree, np.intc), np.zeros(1, np.intc)
    report(_core.roots_distinct(found, multiplicities, count, coefficients, degree,
                                not_negative(tolerance, "tolerance")), "poly")
    found = found[:count[0]] if series is None else series.to_domain(found[:count[0]])
    order = np.argsort(found, kind="stable")
    return DistinctRoots(found[order], multiplicities[order])


def _real_roots_of_series(series: Series, low: float, high: float) -> Reals:
    if series.coefficients.imag.any() or np.iscomplexobj(series.domain) or np.iscomplexobj(series.window):
        raise refuse("polys must be real")
    if series.is_chebyshev:
        found = chebyshev_roots(np.trim_zeros(series.coefficients, "b") if series.coefficients.any() else [0])
    else:
        found = real_roots(series.coefficients.real).astype(COMPLEX)
    reals = np.sort(series.to_domain(found[found.imag == 0]).real)
    inside: Reals = reals[(low <= reals) & (reals <= high)]
    return inside


@overload
def real_roots(polys: PolyLike, low: float = -math.inf, high: float = math.inf, threads: int = 1, *,
               statuses: Literal[False] = False) -> Reals: ...


@overload
def real_roots(polys: PolyLike, low: float = -math.inf, high: float = math.inf, threads: int = 1, *,
               statuses: Literal[True]) -> RootsWithStatuses: ...


def real_roots(polys: PolyLike, low: float = -math.inf, high: float = math.inf, threads: int = 1, *,
               statuses: bool = False) -> Reals | RootsWithStatuses:
    """The real roots in [low, high] of real polynomials, ascending and repeated by multiplicity.

    One polynomial or series gives just its roots. A stack of shape (..., degree + 1) gives an array of
    shape (..., degree), with NaN in the unused places. `threads` and `statuses` are as for roots_batch().
    """
    low, high = number(low, REAL, "low"), number(high, REAL, "high")
    if not low <= high:
        raise refuse(f"low must not exceed high, but they are {low} and {high}")
    if isinstance(polys, KINDS):
        found = _real_roots_of_series(Series(polys, "polys"), low, high)
        return RootsWithStatuses(found, np.zeros((), np.intc)) if statuses else found
    rows = _rows(polys, REAL, "polys")
    degree, counts = rows.shape[-1] - 1, np.zeros(rows.shape[:-1], np.intc)
    found = np.empty(counts.shape + (degree,))
    status = _core.real_roots(found, counts, rows, degree, counts.size, low, high, whole(threads, "threads"))
    each = np.asarray(np.minimum(counts, 0), np.intc)
    _report_rows(status, "polys", each, statuses)
    if rows.ndim == 1:
        found = found[:max(int(counts), 0)]
    return RootsWithStatuses(found, each) if statuses else found


def chebyshev_roots(series: PolyLike, flags: int = 0) -> Complexes:
    """All roots of the sum of series[k] T_k(x), with no change of basis. `flags` may be SORTED.

    `series` may be a stack of shape (..., degree + 1), or a series of numpy.polynomial. For a real
    series each root is exactly real or has its exact conjugate.
    """
    flags = whole(flags, "flags")
    if isinstance(series, KINDS):
        return _roots_of_series(Series(series, "series"), flags, None)
    rows = _rows(series, COMPLEX, "series")
    degree = rows.shape[-1] - 1
    found = np.empty(rows.shape[:-1] + (degree,), COMPLEX)
    if rows.ndim == 1:
        report(_core.chebyshev_roots(found, rows, degree, flags), "series")
        return found
    each = np.zeros(rows.shape[:-1], np.intc)
    for index in np.ndindex(each.shape):
        each[index] = _core.chebyshev_roots(found[index], rows[index], degree, flags)
    report(worst_of(each), "series", each)
    return found
