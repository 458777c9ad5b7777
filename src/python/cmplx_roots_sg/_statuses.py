"""The library's statuses, and how they become exceptions and warnings."""
from __future__ import annotations

import sys
import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _core

OK = 0
DEGREE_REDUCED = 1
ROOT_OUT_OF_RANGE = 2
CAUSTIC_CROSSED = 3
ON_CAUSTIC = 4
TOLERANCE_NOT_MET = 5
ERROR_NULL_POINTER = -1
ERROR_DEGREE = -2
ERROR_NOT_FINITE = -3
ERROR_ZERO_POLYNOMIAL = -4
ERROR_FLAGS = -5
ERROR_ARGUMENT = -6
ERROR_NO_MEMORY = -7
ERROR_NO_CONVERGENCE = -8
ERROR_CALLBACK = -9
ERROR_ARRAY_SIZE = -10


class RootsError(ValueError):
    """Bad input, or a call that failed. `status` is the library's negative status."""

    def __init__(self, message: str, status: int = 0) -> None:
        super().__init__(message)
        self.status = status


def status_message(status: int) -> str:
    """A sentence for any status."""
    return _core.status_message(int(status))


def worse(first: int, second: int) -> int:
    return min(first, second) if min(first, second) < 0 else max(first, second)


def worst_of(each: NDArray[Any]) -> int:
    """The lowest error, or else the highest caveat."""
    return int(each.min() if each.min() < 0 else each.max()) if np.count_nonzero(each) else OK


def warn(message: str) -> None:
    """The warning points at the first line outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, RuntimeWarning, stacklevel=level)


def report(status: int, name: str, each: NDArray[Any] | None = None, reason: str = "") -> None:
    """Raises for an error and warns of a caveat. `each` has a status for each item of the argument `name`."""
    if status == OK:
        return
    if status == ERROR_FLAGS:
        name = "flags"
    elif each is not None and each.ndim > 0 and np.any(each == status):
        places = np.argwhere(each == status)
        name += str(places[0].tolist()) + (f" and {len(places) - 1} more" if len(places) > 1 else "")
    message = f"{name}: {reason or status_message(status)}"
    if status < 0:
        raise RootsError(message, status)
    warn(message)
