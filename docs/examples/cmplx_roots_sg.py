"""cmplx_roots_sg from Python, by NumPy and ctypes. Copy this file into your own code.

If the system's loader does not find the library, set CMPLX_ROOTS_SG_LIBRARY to its path.
An error raises RootsError. A caveat gives a RuntimeWarning, and the result.
"""
from __future__ import annotations

import ctypes
import os
import sys
import warnings
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]

WARM, PATH, ACCURATE, SORTED = 1, 2, 4, 8

_NAMES = {"darwin": "libcmplx_roots_sg.1.dylib", "win32": "libcmplx_roots_sg-1.dll"}
_library = ctypes.CDLL(
    os.environ.get("CMPLX_ROOTS_SG_LIBRARY") or _NAMES.get(sys.platform, "libcmplx_roots_sg.so.1"))
_library.cmplx_status_message.restype = ctypes.c_char_p
_TYPES = {"p": ctypes.c_void_p, "i": ctypes.c_int, "n": ctypes.c_size_t, "d": ctypes.c_double}


class RootsError(ValueError):
    def __init__(self, message: str, status: int = 0) -> None:
        super().__init__(message)
        self.status = status


class Model(NamedTuple):
    magnifications: Reals
    gradients: Reals  # The last axis is x, y, s, q, rho and gamma. Empty unless asked for.
    centroids: Complexes  # Empty unless asked for.


def _call(name: str, types: str, *arguments: Any) -> None:
    """Each letter of `types` is a key of _TYPES. An empty array goes as NULL."""
    values = [(a.ctypes.data if a.size else None) if t == "p" else a for t, a in zip(types, arguments)]
    status = getattr(_library, name)(*(_TYPES[t](value) for t, value in zip(types, values)))
    if status != 0:
        message = f"{name}: {_library.cmplx_status_message(status).decode()}"
        if status < 0:
            raise RootsError(message, status)
        warnings.warn(message, RuntimeWarning, stacklevel=3)


def _packed(values: ArrayLike, kind: type, name: str, axes: int | None = None) -> NDArray[Any]:
    array = np.asarray(values)
    if kind is float and np.iscomplexobj(array):
        raise ValueError(f"{name} must be real")
    if axes is not None and (array.ndim != axes or array.shape[-1] == 0):
        raise ValueError(f"{name} must have {axes} axes and some values, but has shape {array.shape}")
    return np.require(array, kind, ["C", "A"])


def _masses(positions: ArrayLike, masses: ArrayLike) -> tuple[Complexes, Reals, int]:
    places, weights = _packed(positions, complex, "positions", 1), _packed(masses, float, "masses", 1)
    if places.size != weights.size:
        raise ValueError(f"there are {places.size} positions for {weights.size} masses")
    return places, weights, weights.size


_NULL: Reals = np.empty(0)


def roots(poly: ArrayLike, flags: int = 0) -> Complexes:
    """All roots. The constant term comes first, unlike in numpy.roots."""
    coefficients = _packed(poly, complex, "poly", 1)
    found = np.full(coefficients.size - 1, np.nan, complex)
    _call("cmplx_roots_solve", "pppii", found, _NULL, coefficients, found.size, flags)
    return found


def roots_batch(polys: ArrayLike, flags: int = 0, threads: int = 1) -> Complexes:
    """The roots of each row."""
    rows = _packed(polys, complex, "polys", 2)
    count, degree = rows.shape[0], rows.shape[1] - 1
    found = np.full((count, degree), np.nan, complex)
    _call("cmplx_roots_batch", "pppinii", found, _NULL, rows, degree, count, flags, threads)
    return found


def lens_model(sources: ArrayLike, s: ArrayLike, q: float, rho: float = 0, gamma: float = 0,
               tolerance: float = 1e-3, threads: int = 1, *, gradients: bool = False,
               centroids: bool = False) -> Model:
    """A binary lens, for sources at x + iy. `s` is one separation, or one for each source."""
    at, given = _packed(sources, complex, "sources"), _packed(s, float, "s")
    if given.shape not in [(), at.shape]:
        raise ValueError(f"s has shape {given.shape}, but sources has shape {at.shape}")
    model = Model(np.empty(at.shape), np.empty(at.shape + (6,) if gradients else 0),
                  np.empty(at.shape if centroids else 0, complex))
    _call("cmplx_lens_model", "ppppppnddddi", *model, _NULL, at, np.full(at.shape, given), at.size,
          q, rho, gamma, tolerance, threads)
    return model


def multilens_disc(sources: ArrayLike, positions: ArrayLike, masses: ArrayLike, rho: float = 0,
                   gamma: float = 0, tolerance: float = 1e-3, threads: int = 1) -> Reals:
    """Magnifications by 1 to 10 point masses."""
    at = _packed(sources, complex, "sources")
    found = np.empty(at.shape)
    _call("cmplx_multilens_disc", "pppnppidddi", found, _NULL, at, at.size,
          *_masses(positions, masses), rho, gamma, tolerance, threads)
    return found


def lens_caustics(s: float, q: float, points: int = 500) -> Complexes:
    """One closed curve in each row."""
    curves, count = np.empty((3, points), complex), np.zeros(1, np.intc)
    _call("cmplx_lens_caustics", "ppppidd", curves, _NULL, _NULL, count, points, s, q)
    return curves[:count[0]]


def multilens_caustics(positions: ArrayLike, masses: ArrayLike, points: int = 500) -> Complexes:
    lens = _masses(positions, masses)
    curves, count = np.empty((2 * lens[2] - 1, points), complex), np.zeros(1, np.intc)
    _call("cmplx_multilens_caustics", "ppppippi", curves, _NULL, _NULL, count, points, *lens)
    return curves[:count[0]]
