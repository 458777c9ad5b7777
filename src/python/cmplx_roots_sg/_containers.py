"""The one way in. Any argument becomes an array here: each value keeps its meaning, or the user is told.

Other packages' containers are known by their attributes, so that none of those packages is imported.
"""
from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.polynomial import Chebyshev, Hermite, HermiteE, Laguerre, Legendre, Polynomial
from numpy.typing import NDArray

from ._statuses import ERROR_ARGUMENT, RootsError, warn

POLYNOMIALS = (Polynomial, Chebyshev, Legendre, Hermite, HermiteE, Laguerre, np.poly1d)

# A double holds every integer that is smaller than this.
WHOLE_IN_DOUBLE = 2**53

_PLAIN = frozenset((bool, int, float, complex, np.float64, np.complex128))
_LISTS = frozenset((list, tuple))


class NotNumbers(RootsError, TypeError):
    """Either kind of handler would expect it."""


def not_numbers(message: str) -> NotNumbers:
    return NotNumbers(message, ERROR_ARGUMENT)


def is_polynomial(value: Any) -> bool:
    """Whether it is one of NumPy's objects. The commonest types are spared that slow test."""
    return type(value) is not np.ndarray and type(value) not in _LISTS and isinstance(value, POLYNOMIALS)


def has_long_integers(array: NDArray[Any]) -> bool:
    if array.dtype.kind not in "iu" or array.size == 0:
        return False
    ends: list[int] = array.ravel().tolist() if array.size < 50 else [int(array.min()), int(array.max())]
    return max(max(ends), -min(ends)) >= WHOLE_IN_DOUBLE


def _stacked(items: Sequence[Any], name: str) -> NDArray[Any]:
    """NumPy itself would drop the items' units and masks, and round a long integer that stands beside a float."""
    kinds = set(map(type, items))
    if kinds <= _PLAIN:
        is_long = int in kinds and any([type(item) is int and abs(item) >= WHOLE_IN_DOUBLE for item in items])
        return np.array(items, object if is_long else None)
    parts = [np.array(np.nan) if item is None else _unwrapped(item, name) for item in items]
    if len({part.shape for part in parts}) > 1:
        raise ValueError("its rows differ in length")
    if len({part.dtype for part in parts}) > 1 and any(map(has_long_integers, parts)):
        parts = [part.astype(object) for part in parts]
    return np.stack(parts)


def _of_objects(array: NDArray[Any], values: Any, name: str) -> NDArray[Any]:
    if array.ndim > 0 or array.item() is not values:
        items = [complex(item) if isinstance(item, str) else item for item in array.flat]
        stack = _stacked(items, name)
        return stack.reshape(array.shape + stack.shape[1:])
    if type(values).__name__ == "NAType":  # pandas's missing value.
        return np.array(np.nan)
    if not any(hasattr(type(values), method) for method in ("__float__", "__complex__", "__index__")):
        raise TypeError(f"it has an object of type {type(values).__name__}")
    return array


def _of_pandas(values: Any) -> Any:
    """pandas would cast a table's columns to one type, and integers with gaps to floats."""
    kinds = set(values.dtypes) if np.ndim(values) == 2 else {values.dtype}
    is_uniform = len(kinds) == 1 and isinstance(kinds.pop(), np.dtype)
    return getattr(values, "values", values) if is_uniform else values.astype(object)


def _without_unit(array: NDArray[Any], unit: Any, name: str) -> NDArray[Any]:
    if unit == "":
        return array
    try:
        return np.asarray(unit.to("", array))
    except (TypeError, ValueError):
        warn(f"{name} has the unit {unit}, which was dropped. Only a dimensionless quantity is converted.")
        return array


def _unwrapped(values: Any, name: str) -> NDArray[Any]:
    if type(values) is np.ndarray and values.dtype.kind in "biufc":
        return values
    if type(values) in _PLAIN:
        return np.array(values)
    if type(values) in _LISTS:
        return _stacked(values, name)
    if isinstance(values, POLYNOMIALS):
        raise TypeError(f"it has an object of type {type(values).__name__}; pass each such polynomial alone")
    if isinstance(values, Sequence) and not isinstance(values, (str, bytes, memoryview)):
        return _stacked(values, name)
    inner: Any = values
    if isinstance(values, np.ma.MaskedArray):
        inner = values.data
    elif hasattr(type(values), "to_numpy"):
        inner = _of_pandas(values)
    array = np.asarray(inner)
    if array.dtype.kind not in "biufcO":
        raise TypeError(f"its type is {array.dtype}")
    # A masked value is missing, so what lies under the mask must not be used.
    mask = getattr(values, "mask", None)
    if isinstance(mask, (np.ndarray, np.bool_, bool)) and np.any(mask):
        array = np.where(mask, np.nan, array.astype(object) if has_long_integers(array) else array)
    if array.dtype.kind == "O":
        array = _of_objects(array, values, name)
    for carrier in (values, inner):
        unit = getattr(carrier, "unit", None)
        if hasattr(unit, "is_equivalent"):
            return _without_unit(array, unit, name)
    return array


def numbers_in(values: Any, name: str) -> NDArray[Any]:
    """The values with all their digits, as objects if no type of NumPy's can hold them. A missing one is NaN."""
    try:
        return _unwrapped(values, name)
    except (TypeError, ValueError, RecursionError) as error:
        raise not_numbers(f"{name} must be an array of numbers: {error}") from None
