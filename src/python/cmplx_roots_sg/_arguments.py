"""Turns what NumPy users pass into what the C calls take. An error names its argument."""
from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._containers import not_numbers, numbers_in
from ._statuses import ERROR_ARGUMENT, RootsError

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Integers = NDArray[np.intc]

REAL, COMPLEX = np.dtype(np.float64), np.dtype(np.complex128)
LARGEST_INT = 2**31 - 1


def refuse(message: str) -> RootsError:
    return RootsError(message, ERROR_ARGUMENT)


def packed(values: Any, kind: np.dtype[Any] | None, name: str) -> NDArray[Any]:
    """An aligned array of this type, in C's order. It is a copy only if it has to be.

    With no type given, it is COMPLEX if the values are, and otherwise REAL.
    """
    if type(values) is np.ndarray and values.flags.carray and (
            values.dtype is kind or kind is None and (values.dtype is COMPLEX or values.dtype is REAL)):
        return values
    array = numbers_in(values, name)
    if array.dtype.kind == "O":
        try:
            array = array.astype(COMPLEX)
        except (TypeError, ValueError, OverflowError) as error:
            raise not_numbers(f"{name} must be an array of numbers: {error}") from None
        array = array if (np.abs(array.imag) > 0).any() else array.real
    if kind is None:
        kind = COMPLEX if array.dtype.kind == "c" else REAL
    if kind is REAL and array.dtype.kind == "c":
        raise not_numbers(f"{name} must be real")
    if array.dtype.char in "gG":
        with np.errstate(all="ignore"):
            return array.astype(kind, order="C")
    return array.astype(kind, order="C")


def number(value: Any, kind: np.dtype[Any], name: str) -> Any:
    if type(value) is float or (type(value) is int and abs(value) <= LARGEST_INT):
        return float(value)
    array = packed(value, kind, name)
    if array.size != 1:
        raise refuse(f"{name} must be one number, but has shape {array.shape}")
    return array.item()


def not_negative(value: Any, name: str, most: float = math.inf) -> float:
    real: float = number(value, REAL, name)
    if not (0 <= real <= most and real < math.inf):
        span = "finite and not negative" if most == math.inf else f"from 0 to {most:g}"
        raise refuse(f"{name} must be {span}, but is {real}")
    return real


def whole(value: Any, name: str, least: int = 0) -> int:
    array = None if type(value) is int else numbers_in(value, name)
    integer = value if array is None else array.item() if array.ndim == 0 else None
    if not hasattr(integer, "__index__"):
        raise not_numbers(f"{name} must be an integer, but is {value!r}")
    if not least <= integer <= LARGEST_INT:
        raise refuse(f"{name} must be from {least} to {LARGEST_INT}, but is {integer}")
    return int(integer)


def common_shape(sources: tuple[int, ...], other: tuple[int, ...], name: str) -> tuple[int, ...]:
    try:
        return sources if sources == other else np.broadcast_shapes(sources, other)
    except ValueError:
        raise refuse(f"{name} has the shape {other} for its sources, but sources has shape {sources}") from None


def broadcast(array: NDArray[Any], shape: tuple[int, ...], name: str) -> NDArray[Any]:
    """A new array of this shape."""
    try:
        return np.broadcast_to(array, shape).copy()
    except ValueError:
        raise refuse(f"{name} has shape {array.shape}, which does not fit {shape}") from None
