"""Lets Ctrl-C stop a call over a long array.

Python sees a signal only between C calls, and the library's chunks cannot be cut without changing their bits. So a
call that could be long runs on a helper thread, in whole chunks. An interrupted helper ends with its slice.
"""
from __future__ import annotations

import os
import threading
import time
from typing import Any, Callable, NamedTuple

from numpy.typing import NDArray

from ._statuses import OK, worse

# A call that cannot take longer than this, in seconds, needs no helper.
PROMPT = 0.4
# The first slice may take this long at worst. Later ones grow while they take less than the second number.
FIRST_SLICE, SHORT_SLICE = 4.0, 0.1


class Pace(NamedTuple):
    chunk: int  # A slice has a whole number of these. See src/dispatch/chunks.cpp.
    seconds: float  # For the slowest items that are common, on a slow processor. It need only be rough.


def pace_of_polynomials(degree: int, is_path: bool = False) -> Pace:
    """A slice of one item, or of one chunk of a path, would take other kernels."""
    return Pace(2 * ((4008 if degree <= 32 else 32) if is_path else 1), 3e-7 * (degree + 1) ** 2)


def pace_of_sources(lens_count: int, rho: float = 0, tolerance: float = 1, has_rings: bool = False,
                    has_gradient: bool = False) -> Pace:
    point = 4e-7 * (lens_count + 1) ** 3
    if rho == 0:
        return Pace(2056, point)
    nodes = 0.3 / min(tolerance, 1e-3) ** 0.5
    return Pace(264, point * nodes * (10 if has_rings else 1) * (10 if has_gradient else 1))


class Slice(NamedTuple):
    first: int
    length: int
    total: int

    def of(self, array: NDArray[Any]) -> NDArray[Any]:
        """Its part of a packed array that has a value or a row for each item."""
        if self.length == self.total:
            return array
        return array.reshape(self.total, array.size // self.total)[self.first:self.first + self.length]


def _run(work: Callable[[Slice], int], total: int, pace: Pace, threads: int, stop: threading.Event) -> int:
    team = threads or os.cpu_count() or 1
    length = pace.chunk * max(4 * team - 3, int(FIRST_SLICE / (pace.seconds * pace.chunk)))
    first, worst = 0, OK
    while first < total and not stop.is_set():
        # The last slice takes in what is too short for one.
        part, began = Slice(first, length if total - first >= 2 * length else total - first, total), time.monotonic()
        worst, first = worse(worst, work(part)), first + part.length
        if time.monotonic() - began < SHORT_SLICE:
            length *= 4
    return worst


def in_slices(work: Callable[[Slice], int], total: int, pace: Pace, threads: int = 1) -> int:
    """Calls work() on consecutive slices of the items, and returns the worst of its statuses."""
    if total * pace.seconds < PROMPT or total == 1 or threading.current_thread() is not threading.main_thread():
        return work(Slice(0, total, total))
    stop = threading.Event()
    outcome: list[int | BaseException] = []

    def help_out() -> None:
        try:
            outcome.append(_run(work, total, pace, threads, stop))
        except BaseException as error:
            outcome.append(error)

    helper = threading.Thread(target=help_out, daemon=True)
    try:
        try:
            helper.start()
        except RuntimeError:  # The system has no thread to spare.
            return _run(work, total, pace, threads, stop)
        while helper.is_alive():
            helper.join(SHORT_SLICE)  # Windows cannot interrupt a wait.
    finally:
        stop.set()
    if isinstance(outcome[0], BaseException):
        raise outcome[0]
    return outcome[0]
