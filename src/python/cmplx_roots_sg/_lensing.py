"""Microlensing. A source is a complex number x + iy, in Einstein radii."""
from __future__ import annotations

import cmath
from typing import Any, Callable, Literal, NamedTuple, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import (COMPLEX, REAL, Complexes, Integers, Reals, broadcast, common_shape, not_negative, number,
                         packed, refuse, whole)
from ._slices import Pace, Slice, in_slices, pace_of_sources
from ._statuses import ERROR_ARGUMENT, ERROR_ARRAY_SIZE, report, worst_of

MAX_LENSES = 10

# The columns of multilens_model's gradients. Those by x, y and mass of lens k begin at BY_LENSES + 3 k.
BY_X, BY_Y, BY_RHO, BY_A1, BY_A2, BY_A3, BY_A4, BY_CONVERGENCE, BY_SHEAR_RE, BY_SHEAR_IM, BY_LENSES = range(11)

# In the order of the header's enum, with the number of each law's coefficients.
LAWS = {"uniform": 0, "linear": 1, "quadratic": 2, "square_root": 2, "logarithmic": 2, "claret": 4}


class Model(NamedTuple):
    magnifications: Reals
    gradients: Reals  # It has one more axis than the sources. Empty unless asked for.
    centroids: Complexes  # Empty unless asked for.


class ModelWithStatuses(NamedTuple):
    magnifications: Reals
    gradients: Reals
    centroids: Complexes
    statuses: Integers


class MagnificationsWithStatuses(NamedTuple):
    magnifications: Reals
    statuses: Integers


class Points(NamedTuple):
    magnifications: Reals
    image_counts: Integers


class Images(NamedTuple):
    images: Complexes
    magnifications: Reals  # Signed by the image's parity.


class ImagesWithStatuses(NamedTuple):
    images: Complexes
    magnifications: Reals
    statuses: Integers


class Outline(NamedTuple):
    """One closed curve in each row. The critical curves map onto the caustics point by point."""
    caustics: Complexes
    critical_curves: Complexes
    cusps: Any  # True at each cusp.


def _effort(tolerance: float, threads: int) -> tuple[float, int]:
    real: float = number(tolerance, REAL, "tolerance")
    if not real > 0:
        raise refuse(f"tolerance must be positive, but is {real}")
    return real, whole(threads, "threads")


def _disc(rho: float, gamma: float, tolerance: float, threads: int) -> tuple[float, float, float, int]:
    return (not_negative(rho, "rho"), not_negative(gamma, "gamma", 1), *_effort(tolerance, threads))


def _masses(positions: ArrayLike, masses: ArrayLike, may_move: bool = False) -> tuple[Complexes, Reals, int]:
    places = np.atleast_1d(packed(positions, COMPLEX, "positions"))
    weights = np.atleast_1d(packed(masses, REAL, "masses"))
    if weights.ndim != 1 or not 1 <= weights.size <= MAX_LENSES:
        raise refuse(f"masses must be 1 to {MAX_LENSES} numbers, but has shape {weights.shape}")
    if places.shape[-1] != weights.size or (places.ndim > 1 and not may_move):
        raise refuse(f"positions has shape {places.shape}, but there are {weights.size} masses")
    given = weights.tolist()
    if not (all(0 <= mass < np.inf for mass in given) and any(given)):
        raise refuse(f"masses must be finite, none negative and one positive, but they are {given}")
    if places.ndim == 1 and not all(map(cmath.isfinite, places.tolist())):
        raise refuse(f"positions must be finite, but they are {places.tolist()}")
    return places, weights, weights.size


def _law(law: str, coefficients: ArrayLike) -> tuple[int, float, float, float, float]:
    name = law.lower().replace("-", "_").replace(" ", "_") if isinstance(law, str) else None
    if name is None or name not in LAWS:
        raise refuse(f"law must be one of {', '.join(LAWS)}, but is {law!r}")
    given = packed(coefficients, REAL, "coefficients").ravel().tolist()
    if len(given) != LAWS[name] or not all(map(cmath.isfinite, given)):
        raise refuse(f"coefficients must be {LAWS[name]} finite numbers for law={law!r}, but they are {given}")
    a1, a2, a3, a4 = given + [0.0] * (4 - len(given))
    return list(LAWS).index(name), a1, a2, a3, a4


def _field(convergence: float, shear: complex) -> tuple[float, float, float]:
    kappa, gamma = number(convergence, REAL, "convergence"), complex(number(shear, COMPLEX, "shear"))
    if not -np.inf < kappa < 1:
        raise refuse(f"convergence must be finite and under 1, but is {kappa}")
    if not cmath.isfinite(gamma):
        raise refuse(f"shear must be finite, but is {gamma}")
    return kappa, gamma.real, gamma.imag


def _with_separations(sources: ArrayLike, s: ArrayLike) -> tuple[Complexes, Reals]:
    """Both in one shape."""
    at, given = packed(sources, COMPLEX, "sources"), packed(s, REAL, "s")
    if given.ndim > 0 and given.shape != at.shape:
        at = broadcast(at, common_shape(at.shape, given.shape, "s"), "sources")
    return at, np.full(at.shape, given if given.ndim > 0 else not_negative(given.item(), "s"))


def _with_positions(sources: ArrayLike, positions: ArrayLike, masses: ArrayLike) -> tuple[Complexes, Complexes, Reals]:
    """The positions are one row, or a row for each source."""
    at = packed(sources, COMPLEX, "sources")
    places, weights, count = _masses(positions, masses, may_move=True)
    if places.ndim > 1 and places.shape[:-1] != at.shape:
        shape = common_shape(at.shape, places.shape[:-1], "positions")
        at, places = broadcast(at, shape, "sources"), broadcast(places, shape + (count,), "positions")
    return at, places, weights


def _magnify(call: Callable[..., int], sources: Complexes, columns: int, centroids: bool,
             rest: Callable[[Slice], tuple[Any, ...]], pace: Pace, threads: int) -> ModelWithStatuses:
    """With 0 columns there is no gradient. rest() gives the call's arguments between the sources and the threads."""
    shape = sources.shape
    model = ModelWithStatuses(np.empty(shape), np.empty(shape + (columns,) if columns else 0),
                              np.empty(shape if centroids else 0, COMPLEX), np.zeros(shape, np.intc))
    in_slices(lambda part: call(part.of(model.magnifications), part.of(model.gradients) if columns else None,
                                part.of(model.centroids) if centroids else None, part.of(model.statuses),
                                part.of(sources), *rest(part), threads), sources.size, pace, threads)
    return model


def _is_refused(field: tuple[float, ...], star: tuple[float, ...]) -> bool:
    """The library's own verdict on a field and a star, from one source behind one lens."""
    one = np.ones(1, COMPLEX)
    call: Callable[..., int] = _core.multilens_model
    status = call(np.empty(1), None, None, None, one, 1, one - 1, np.ones(1), 1, False, *field, *star, 0.1, 1)
    return status == ERROR_ARGUMENT


_RANGES = {"s": "A separation must be finite and not negative.", "positions": "A position must be finite."}


def _report_each(statuses: Integers, moving: str) -> None:
    """`moving` is the argument that has a value for each source. All others have been checked."""
    worst = worst_of(statuses)
    if worst == ERROR_ARGUMENT:
        report(worst, moving, statuses, _RANGES[moving])
    report(worst, "sources", statuses)


def _finish(model: ModelWithStatuses, is_asked: bool, moving: str) -> Model | ModelWithStatuses:
    if is_asked:
        return model
    _report_each(model.statuses, moving)
    return Model(*model[:3])


@overload
def lens_model(sources: ArrayLike, s: ArrayLike, q: float, rho: float = 0, gamma: float = 0,
               tolerance: float = 1e-3, threads: int = 1, *, gradients: bool = False, centroids: bool = False,
               statuses: Literal[False] = False) -> Model: ...


@overload
def lens_model(sources: ArrayLike, s: ArrayLike, q: float, rho: float = 0, gamma: float = 0,
               tolerance: float = 1e-3, threads: int = 1, *, gradients: bool = False, centroids: bool = False,
               statuses: Literal[True]) -> ModelWithStatuses: ...


def lens_model(sources: ArrayLike, s: ArrayLike, q: float, rho: float = 0, gamma: float = 0,
               tolerance: float = 1e-3, threads: int = 1, *, gradients: bool = False, centroids: bool = False,
               statuses: bool = False) -> Model | ModelWithStatuses:
    """A binary lens, with its centre of mass at the origin and the mass q / (1 + q) on the positive x axis.

    `sources` has any shape, and is fastest in order of time. `s` is one separation, or one for each source.
    `rho` is the source's radius, and 0 is a point. `gamma` is its linear limb darkening, 2 a1 / (3 - a1).
    `tolerance` is the relative error allowed, and `threads` is 0 for one on each processor.
    The last axis of the gradients is x, y, s, q, rho and gamma. With `statuses`, a bad source or separation
    raises nothing: its results are NaN, and the result also has each source's status.
    """
    at, separations = _with_separations(sources, s)
    ratio, (*disc, team) = not_negative(q, "q"), _disc(rho, gamma, tolerance, threads)
    model = _magnify(_core.lens_model, at, 6 if gradients else 0, centroids,
                     lambda part: (part.of(separations), part.length, ratio, *disc),
                     pace_of_sources(2, disc[0], disc[2], disc[1] > 0, gradients), team)
    return _finish(model, statuses, "s")


@overload
def multilens_model(sources: ArrayLike, positions: ArrayLike, masses: ArrayLike, rho: float = 0,
                    law: str = "uniform", coefficients: ArrayLike = (), tolerance: float = 1e-3, threads: int = 1,
                    *, convergence: float = 0, shear: complex = 0, gradients: bool = False,
                    centroids: bool = False, statuses: Literal[False] = False) -> Model: ...


@overload
def multilens_model(sources: ArrayLike, positions: ArrayLike, masses: ArrayLike, rho: float = 0,
                    law: str = "uniform", coefficients: ArrayLike = (), tolerance: float = 1e-3, threads: int = 1,
                    *, convergence: float = 0, shear: complex = 0, gradients: bool = False,
                    centroids: bool = False, statuses: Literal[True]) -> ModelWithStatuses: ...


def multilens_model(sources: ArrayLike, positions: ArrayLike, masses: ArrayLike, rho: float = 0,
                    law: str = "uniform", coefficients: ArrayLike = (), tolerance: float = 1e-3, threads: int = 1,
                    *, convergence: float = 0, shear: complex = 0, gradients: bool = False,
                    centroids: bool = False, statuses: bool = False) -> Model | ModelWithStatuses:
    """Any star behind 1 to 10 point masses, in an external field.

    source = (1 - convergence) z - shear conj(z) - sum of mass / conj(z - position).
    `positions` has one value for each mass, or a row of them for each source. `law` is a key of LAWS, and
    `coefficients` are those of published tables. The last axis of the gradients has the columns BY_X to
    BY_SHEAR_IM, and then the x, y and mass of each lens. The rest is as for lens_model().
    """
    at, places, weights = _with_positions(sources, positions, masses)
    count, is_moving = weights.size, places.ndim > 1
    field, star = _field(convergence, shear), (not_negative(rho, "rho"), *_law(law, coefficients))
    allowed, team = _effort(tolerance, threads)
    model = _magnify(_core.multilens_model, at, BY_LENSES + 3 * count if gradients else 0, centroids,
                     lambda part: (part.length, part.of(places) if is_moving else places, weights, count, is_moving,
                                   *field, *star, allowed),
                     pace_of_sources(count + any(field[1:]), star[0], allowed, star[1] > 0, gradients), team)
    if at.size > 0 and model.statuses.flat[0] == ERROR_ARGUMENT:
        if _is_refused((0, 0, 0), star):
            raise refuse(f"coefficients must give the star a positive flux, but they are {coefficients!r}")
        if _is_refused(field, (0, 0, 0, 0, 0, 0)):
            raise refuse(f"shear must not be within 0.1% of 1 - convergence in modulus, but is {shear}")
    return _finish(model, statuses, "positions")


def _discs(call: Callable[..., int], sources: ArrayLike, is_asked: bool, lens: tuple[Any, ...], lens_count: int,
           disc: tuple[float, float, float, int]) -> Reals | MagnificationsWithStatuses:
    at = packed(sources, COMPLEX, "sources")
    found = MagnificationsWithStatuses(np.empty(at.shape), np.zeros(at.shape, np.intc))
    status = in_slices(lambda part: call(part.of(found[0]), part.of(found[1]), part.of(at), part.length, *lens, *disc),
                       at.size, pace_of_sources(lens_count, disc[0], disc[2], disc[1] > 0), disc[3])
    if is_asked:
        return found
    report(status, "sources", found.statuses)
    return found.magnifications


@overload
def lens_disc(sources: ArrayLike, s: float, q: float, rho: float = 0, gamma: float = 0, tolerance: float = 1e-3,
              threads: int = 1, *, statuses: Literal[False] = False) -> Reals: ...


@overload
def lens_disc(sources: ArrayLike, s: float, q: float, rho: float = 0, gamma: float = 0, tolerance: float = 1e-3,
              threads: int = 1, *, statuses: Literal[True]) -> MagnificationsWithStatuses: ...


def lens_disc(sources: ArrayLike, s: float, q: float, rho: float = 0, gamma: float = 0, tolerance: float = 1e-3,
              threads: int = 1, *, statuses: bool = False) -> Reals | MagnificationsWithStatuses:
    """Only the magnifications of lens_model(), for one separation."""
    return _discs(_core.lens_disc, sources, statuses, (not_negative(s, "s"), not_negative(q, "q")), 2,
                  _disc(rho, gamma, tolerance, threads))


@overload
def multilens_disc(sources: ArrayLike, positions: ArrayLike, masses: ArrayLike, rho: float = 0, gamma: float = 0,
                   tolerance: float = 1e-3, threads: int = 1, *, statuses: Literal[False] = False) -> Reals: ...


@overload
def multilens_disc(sources: ArrayLike, positions: ArrayLike, masses: ArrayLike, rho: float = 0, gamma: float = 0,
                   tolerance: float = 1e-3, threads: int = 1, *,
                   statuses: Literal[True]) -> MagnificationsWithStatuses: ...


def multilens_disc(sources: ArrayLike, positions: ArrayLike, masses: ArrayLike, rho: float = 0, gamma: float = 0,
                   tolerance: float = 1e-3, threads: int = 1, *,
                   statuses: bool = False) -> Reals | MagnificationsWithStatuses:
    """Magnifications by 1 to 10 fixed point masses. The other arguments are as for lens_model()."""
    lens = _masses(positions, masses)
    return _discs(_core.multilens_disc, sources, statuses, lens, lens[2], _disc(rho, gamma, tolerance, threads))


def lens_magnification(sources: ArrayLike, s: float, q: float, threads: int = 1) -> Points:
    """The magnifications of point sources behind a binary, and the numbers of their images."""
    at = packed(sources, COMPLEX, "sources")
    found = Points(np.empty(at.shape), np.empty(at.shape, np.intc))
    lens, team = (not_negative(s, "s"), not_negative(q, "q")), whole(threads, "threads")
    report(in_slices(lambda part: _core.lens_magnification(part.of(found[0]), part.of(found[1]), part.of(at),
                                                           part.length, *lens, team),
                     at.size, pace_of_sources(2), team), "sources")
    return found


def _most_images(lens_count: int) -> int:
    """Khavinson & Neumann (2006)."""
    return max(2, 5 * lens_count - 5)


def _images_of_one(call: Callable[..., int], source: complex, lens_count: int, moving: str, *lens: Any) -> Images:
    width, status = _most_images(lens_count), np.empty(1, np.intc)
    images, magnifications = np.empty(width, COMPLEX), np.empty(width)
    count = call(images, magnifications, status, width, np.array(source, COMPLEX), 1, *lens)
    if status[0]:
        _report_each(status.reshape(()), moving)
    return Images(images[:count], magnifications[:count])


def _images(call: Callable[..., int], at: Complexes, lens_count: int, rest: Callable[[Slice], tuple[Any, ...]],
            is_asked: bool, moving: str) -> Images | ImagesWithStatuses:
    shape = at.shape + (_most_images(lens_count),)
    found = ImagesWithStatuses(np.empty(shape, COMPLEX), np.empty(shape), np.empty(at.shape, np.intc))
    in_slices(lambda part: call(part.of(found[0]), part.of(found[1]), part.of(found[2]), shape[-1], part.of(at),
                                part.length, *rest(part)), at.size, pace_of_sources(lens_count))
    if is_asked:
        return found
    _report_each(found.statuses, moving)
    return Images(*found[:2])


@overload
def lens_images(source: ArrayLike, s: ArrayLike, q: float, *, statuses: Literal[False] = False) -> Images: ...


@overload
def lens_images(source: ArrayLike, s: ArrayLike, q: float, *, statuses: Literal[True]) -> ImagesWithStatuses: ...


def lens_images(source: ArrayLike, s: ArrayLike, q: float, *, statuses: bool = False) -> Images | ImagesWithStatuses:
    """The images of point sources behind a binary, with their signed magnifications.

    For an array of sources, or of separations, the results have one more axis, of length 5. Unused places have NaN
    for the image and 0 for its magnification. One source, even in an array, gives just its images, unless you ask for
    `statuses`, which is as for lens_model().
    """
    ratio = not_negative(q, "q")
    if isinstance(source, (complex, float)) and isinstance(s, (float, int)) and not statuses:
        return _images_of_one(_core.lens_images, source, 2, "s", np.array(not_negative(s, "s")), ratio)
    at, separations = _with_separations(source, s)
    if at.size == 1 and not statuses:
        return _images_of_one(_core.lens_images, at.item(), 2, "s", separations, ratio)
    return _images(_core.lens_images, at, 2, lambda part: (part.of(separations), ratio), statuses, "s")


@overload
def multilens_images(source: ArrayLike, positions: ArrayLike, masses: ArrayLike, *,
                     statuses: Literal[False] = False) -> Images: ...


@overload
def multilens_images(source: ArrayLike, positions: ArrayLike, masses: ArrayLike, *,
                     statuses: Literal[True]) -> ImagesWithStatuses: ...


def multilens_images(source: ArrayLike, positions: ArrayLike, masses: ArrayLike, *,
                     statuses: bool = False) -> Images | ImagesWithStatuses:
    """As lens_images(), behind 1 to 10 masses. `positions` may have a row for each source.

    The last axis has room for the most images that N masses can make, which is 5 N - 5, or 2 for one mass.
    """
    at, places, weights = _with_positions(source, positions, masses)
    is_moving = places.ndim > 1
    masses_and_motion = weights, weights.size, is_moving
    if at.size == 1 and not (is_moving or statuses):
        return _images_of_one(_core.multilens_images, at.item(), weights.size, "positions", places, *masses_and_motion)
    return _images(_core.multilens_images, at, weights.size,
                   lambda part: (part.of(places) if is_moving else places, *masses_and_motion), statuses, "positions")


def _outline(call: Callable[..., int], rows: int, points: int, name: str, *lens: Any) -> Outline:
    shape, count = (rows, whole(points, "points", 2)), np.zeros(1, np.intc)
    caustics, critical_curves, cusps = np.empty(shape, COMPLEX), np.empty(shape, COMPLEX), np.empty(shape, np.intc)
    status = call(caustics, critical_curves, cusps, count, shape[1], *lens)
    report(status, "points" if status == ERROR_ARRAY_SIZE else name)
    return Outline(caustics[:count[0]], critical_curves[:count[0]], cusps[:count[0]] != 0)


def lens_outline(s: float, q: float, points: int = 500) -> Outline:
    """A binary's caustics, with their critical curves and cusps."""
    return _outline(_core.lens_caustics, 3, points, "s and q", not_negative(s, "s"), not_negative(q, "q"))


def multilens_outline(positions: ArrayLike, masses: ArrayLike, points: int = 500) -> Outline:
    """The caustics of 1 to 10 masses, with their critical curves and cusps."""
    lens = _masses(positions, masses)
    return _outline(_core.multilens_caustics, 2 * lens[2] - 1, points, "positions and masses", *lens)


def lens_caustics(s: float, q: float, points: int = 500) -> Complexes:
    """A binary's caustics, as one closed curve in each row."""
    return lens_outline(s, q, points).caustics


def multilens_caustics(positions: ArrayLike, masses: ArrayLike, points: int = 500) -> Complexes:
    """The caustics of 1 to 10 masses, as one closed curve in each row."""
    return multilens_outline(positions, masses, points).caustics
