"""Roots of polynomials. The constant term comes first, unlike in numpy.roots."""
from __future__ import annotations

import itertools
import math
from typing import Any, Literal, NamedTuple, overload

import numpy as np
from numpy.polynomial import Chebyshev
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import (COMPLEX, REAL, Complexes, Integers, Reals, broadcast, not_negative, number, packed, refuse,
                         whole)
from ._containers import is_polynomial, numbers_in
from ._exact import QUAD, Exact, may_need_more_digits, needs_more_digits, ratios_of
from ._series import Series, not_one_row
from ._slices import Slice, in_slices, pace_of_polynomials
from ._statuses import ERROR_ARGUMENT, ERROR_DEGREE, ERROR_FLAGS, RootsError, report, worst_of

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


class _Stack:
    """Rows of coefficients in doubles. Those that doubles cannot hold are also kept as they were given."""

    def __init__(self, polys: Any, kind: np.dtype[Any], name: str, axes: int = 1) -> None:
        given = numbers_in(polys, name)
        if given.ndim < axes or given.shape[-1] == 0:
            raise refuse(f"{name} must have {axes} or more axes, with coefficients along the last, "
                         f"but has shape {given.shape}")
        self.name, self.shape, self.degree = name, given.shape[:-1], given.shape[-1] - 1
        self.long: dict[tuple[int, ...], NDArray[Any]] = {}
        if may_need_more_digits(given) and (is_long := needs_more_digits(given)).any():
            self.long = {tuple(index): given[tuple(index)] for index in np.argwhere(is_long).tolist()}
            # They may be out of range. NaN keeps their place, and a path steps over it.
            given = np.where(is_long[..., None], np.nan, given)
        self.rows = packed(given, kind, name)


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
        series.require_powers(", with starts,")
        starts = series.to_window(packed(starts, COMPLEX, "starts"))
    if series.is_plain:
        found = roots(packed(series.given, None, series.name), flags, starts=starts)
    elif starts is None:
        found = series.best_roots(flags)[0]
    else:
        found, flags = _started((series.degree,), flags, starts)
        found = series.roots_in_powers(flags, found)
    return series.to_domain(found, flags)


def roots(poly: PolyLike, flags: int = 0, *, starts: ArrayLike | None = None) -> Complexes:
    """All roots of one polynomial, each checked. The constant term comes first, unlike in numpy.roots.

    `poly` may also be a series of numpy.polynomial, whose roots come in its domain, or a numpy.poly1d.
    `flags` is a sum of SORTED and ACCURATE. With `starts`, each root comes in the place of its start.
    For real coefficients and no starts, each root is exactly real or has its exact conjugate.
    Integers, fractions, decimals and long doubles that doubles cannot hold are solved in quadruple precision.
    """
    coefficients = poly
    if not (type(poly) is np.ndarray and (poly.dtype is COMPLEX or poly.dtype is REAL) and poly.flags.carray):
        if is_polynomial(poly):
            return _roots_of_series(Series(poly, "poly"), whole(flags, "flags"), starts)
        coefficients = numbers_in(poly, "poly")
        if may_need_more_digits(coefficients):
            return _roots_of_series(Series(coefficients, "poly"), whole(flags, "flags"), starts)
        coefficients = packed(coefficients, None, "poly")
    if coefficients.ndim != 1 or not coefficients.size:
        raise not_one_row(coefficients, "poly")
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
    series = Series(poly, "poly")
    series.require_powers()
    found, flags = _started((series.degree,), whole(flags, "flags"), None)
    if series.is_plain:
        radii = np.empty(found.size)
        report(_core.roots_solve(found, radii, series.coefficients, found.size, flags), "poly")
    else:
        found = series.roots_in_powers(flags)
        radii = series.exact.radii(found)
    if series.domain is None:
        return RootsWithRadii(found, radii)
    found = series.to_domain(found)
    order = np.argsort(found) if flags & SORTED else np.arange(found.size)
    return RootsWithRadii(found[order], series.radii_in_domain(radii, found)[order])


def _last_solved(found: Complexes, each: Integers, before: int) -> Any:
    """The roots from which a path goes on, or None."""
    for row in range(before - 1, -1, -1):
        if each[row] >= 0:
            return found[row]
    return None


def _solve_long_rows(stack: _Stack, found: Complexes, each: Integers, flags: int, starts: Complexes | None) -> None:
    """On a path, the rows of doubles that follow are solved again too, since each continues the one before."""
    rows, statuses = found.reshape(each.size, stack.degree), each.reshape(-1)
    for place, index in enumerate(list(np.ndindex(stack.shape)) if flags & PATH else list(stack.long)):
        own, own_flags = None if starts is None else starts[index], flags & ~PATH
        if flags & PATH:
            last = _last_solved(rows, statuses, place)
            own = last if last is not None else None if starts is None else starts.reshape(rows.shape)[0]
            own_flags |= 0 if own is None else WARM
        if index in stack.long:
            exact = Exact(ratios_of(stack.long[index], stack.name))
            solved = exact.solve(own_flags, own)
            exact.warn_if_rounded(solved, stack.name)
            found[index], each[index] = solved[:2]
        else:
            found[index] = np.nan if own is None else own
            each[index] = _core.roots_solve(found[index], None, stack.rows[index], stack.degree, own_flags)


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
    stack, team = _Stack(polys, COMPLEX, "polys", 2), whole(threads, "threads")
    degree, each = stack.degree, np.zeros(stack.shape, np.intc)
    found, mode = _started(stack.shape + (degree,), whole(flags, "flags"), starts)
    first_starts = found.copy() if stack.long and mode & WARM else None

    def work(part: Slice) -> int:
        last = _last_solved(found.reshape(each.size, degree), each.reshape(-1), part.first) if mode & PATH else None
        if mode & PATH and part.first > 0:
            part.of(found)[0] = np.nan if last is None else last
        return _core.roots_batch(part.of(found), part.of(each), part.of(stack.rows), degree, part.length,
                                 mode if last is None else mode | WARM, team)

    status = in_slices(work, each.size, pace_of_polynomials(degree, bool(mode & PATH)), team)
    if stack.long and status not in (ERROR_FLAGS, ERROR_DEGREE):
        _solve_long_rows(stack, found, each, mode, first_starts)
        status = worst_of(each)
    _report_rows(status, "polys", each, statuses)
    return RootsWithStatuses(found, each) if statuses else found


def roots_sorted(poly: ArrayLike, real_tolerance: float = 0, precision: float = 0) -> Complexes:
    """All roots in the order of ZROOTS: by ascending real part, with conjugates side by side.

    A root with |Im| <= real_tolerance |Re| is made real if it then is still a root, to a relative `precision`.
    """
    series = Series(poly, "poly")
    series.require_powers()
    slope, share = not_negative(real_tolerance, "real_tolerance"), not_negative(precision, "precision")
    if series.is_plain:
        found = np.empty(series.degree, COMPLEX)
        report(_core.roots_sorted(found, series.coefficients, found.size, slope, share), "poly")
        if series.domain is None:
            return found
    else:
        found = series.best_roots()[0]
        for k in np.flatnonzero(np.isfinite(found) & (found.imag != 0)):
            x, log_share = found[k].real, math.log(max(share, 8 * series.degree * 2.0**-QUAD.digits))
            if abs(found[k].imag) <= slope * abs(x) and (
                    series.exact.log_residual(x) <= log_share + series.exact.log_sum(x)):
                found[k] = x
    found = series.to_domain(found)
    ordered: Complexes = found[np.lexsort((found.imag, np.abs(found.imag), found.real))]
    return ordered


def roots_distinct(poly: PolyLike, tolerance: float = 0) -> DistinctRoots:
    """Each distinct root once, sorted, with its multiplicity.

    `tolerance` is the relative error of the coefficients. Pass 0 if they are right to their last digits.
    For a Chebyshev or Legendre series it is a share of the greatest one.
    """
    series, share = Series(poly, "poly"), not_negative(tolerance, "tolerance")
    if series.is_plain:
        found, multiplicities = np.empty(series.degree, COMPLEX), np.empty(series.degree, np.intc)
        count = np.zeros(1, np.intc)
        report(_core.roots_distinct(found, multiplicities, count, series.coefficients, series.degree, share), "poly")
        found = found[:count[0]]
    else:
        found, counts = np.unique(series.joined_roots(share), return_counts=True)
        multiplicities = counts.astype(np.intc)
    found = series.to_domain(found)
    order = np.argsort(found, kind="stable")
    return DistinctRoots(found[order], multiplicities[order])


def _real_roots_of_series(series: Series, low: float, high: float) -> Reals:
    is_real = series.exact.is_real if series.is_long else not series.coefficients.imag.any()
    if not is_real or np.iscomplexobj(series.domain) or np.iscomplexobj(series.window):
        raise refuse("polys must be real")
    series.trim()
    found = real_roots(series.coefficients.real).astype(COMPLEX) if series.is_plain else series.best_roots()[0]
    found = found[np.isfinite(found)]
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
    team = whole(threads, "threads")
    if is_polynomial(polys):
        found = _real_roots_of_series(Series(polys, "polys"), low, high)
        return RootsWithStatuses(found, np.zeros((), np.intc)) if statuses else found
    stack = _Stack(polys, REAL, "polys")
    counts, found = np.zeros(stack.shape, np.intc), np.empty(stack.shape + (stack.degree,))
    status = in_slices(lambda part: _core.real_roots(part.of(found), part.of(counts), part.of(stack.rows), stack.degree,
                                                     part.length, low, high, team),
                       counts.size, pace_of_polynomials(stack.degree), team)
    for index, row in stack.long.items() if status != ERROR_DEGREE else ():
        try:
            reals = _real_roots_of_series(Series(row, "polys"), low, high)
            found[index][:reals.size], counts[index] = reals, reals.size
        except RootsError as error:
            if error.status == ERROR_ARGUMENT:
                raise
            counts[index] = error.status
    each = np.asarray(np.minimum(counts, 0), np.intc)
    _report_rows(worst_of(each) if stack.long else status, "polys", each, statuses)
    if counts.ndim == 0:
        found = found[:max(int(counts), 0)]
    return RootsWithStatuses(found, each) if statuses else found


def chebyshev_roots(series: PolyLike, flags: int = 0) -> Complexes:
    """All roots of the sum of series[k] T_k(x), with no change of basis. `flags` may be SORTED.

    `series` may be a stack of shape (..., degree + 1), or a series of numpy.polynomial. For a real
    series each root is exactly real or has its exact conjugate.
    """
    flags = whole(flags, "flags")
    if is_polynomial(series):
        return _roots_of_series(Series(series, "series"), flags, None)
    stack = _Stack(series, COMPLEX, "series")
    found = np.empty(stack.shape + (stack.degree,), COMPLEX)
    each = np.zeros(stack.shape, np.intc)
    for index in itertools.product(*map(range, stack.shape)):
        if index in stack.long:
            found[index] = Series(stack.long[index], "series", Chebyshev).best_roots(flags)[0]
        else:
            each[index] = _core.chebyshev_roots(found[index], stack.rows[index], stack.degree, flags)
    report(worst_of(each), "series", each)
    return found
