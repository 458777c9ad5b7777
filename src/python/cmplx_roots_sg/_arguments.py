"""Turns what NumPy users pass into what the C calls take. An error names its argument."""
from __future__ import annotations

import math
import operator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._statuses import ERROR_ARGUMENT, RootsError

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Integers = NDArray[np.intc]

REAL, COMPLEX = np.dtype(np.float64), np.dtype(np.complex128)
LARGEST_INT = 2**31 - 1


class NotNumbers(RootsError, TypeError):
    """Either kind of handler would expect it."""


def refuse(message: str) -> RootsError:
    return RootsError(message, ERROR_ARGUMENT)


def packed(values: Any, kind: np.dtype[Any] | None, name: str) -> NDArray[Any]:
    """An aligned array of this type, in C's order. It is a copy only if it has to be.

    With no type given, it is COMPLEX if the values are, and otherwise REAL.
    """
    if type(values) is np.ndarray and values.flags.carray and (
            values.dtype is kind or kind is None and (values.dtype is COMPLEX or values.dtype is REAL)):
        return values
    try:
        array = np.asarray(values)
        if array.dtype.kind == "O" and values is not None:
            array = array.astype(COMPLEX)
            array = array if array.imag.any() else array.real
    except (TypeError, ValueError, OverflowError) as error:
        raise NotNumbers(f"{name} must be an array of numbers: {error}", ERROR_ARGUMENT) from None
    if array.dtype.kind not in "biufc":
        raise NotNumbers(f"{name} must be an array of numbers, but its type is {array.dtype}", ERROR_ARGUMENT)
    if kind is None:
        kind = COMPLEX if array.dtype.kind == "c" else REAL
    if kind is REAL and array.dtype.kind == "c":
        raise NotNumbers(f"{name} must be real", ERROR_ARGUMENT)
    # A masked value is missing, so what lies under the mask must not be used.
    if isinstance(values, np.ma.MaskedArray):
        array = np.where(values.mask, np.nan, array)
    return array.astype(kind, order="C")


def number(value: Any, kind: np.dtype[Any], name: str) -> Any:
    if type(value) is float:
        return value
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
    try:
        integer = operator.index(value)
    except TypeError:
        raise NotNumbers(f"{name} must be an integer, but is {value!r}", ERROR_ARGUMENT) from None
    if not least <= integer <= LARGEST_INT:
        raise refuse(f"{name} must be from {least} to {LARGEST_INT}, but is {integer}")
    return integer


def broadcast(array: NDArray[Any], shape: tuple[int, ...], name: str) -> NDArray[Any]:
    """A new array of this shape."""
    try:
        return np.broadcast_to(array, shape).copy()
    except ValueError:
        raise refuse(f"{name} has shape {array.shape}, which does not fit {shape}") from None
