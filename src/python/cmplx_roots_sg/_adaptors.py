"""What the adaptors for the fitters share: their light curves, and a swap that can be undone."""
from __future__ import annotations

import inspect
from typing import Any, Callable, NamedTuple

import numpy as np

from ._arguments import COMPLEX, REAL, Complexes, Reals, packed
from ._lensing import ModelWithStatuses, lens_model, multilens_model
from ._statuses import ON_CAUSTIC, RootsError, report, warn, worst_of

# Measured: a tolerance of 1e-3 moved the chi-squared of a bright event by 0.17, and 1e-4 cured that.
# So we keep well within the accuracy that was asked. Few sources are brighter than this, too.
MARGIN = 16
# The finest tolerance that discs are soaked at. It stands for a fitter's method that claims to be exact.
FINEST = 1e-8
# A track in order of time is seldom longer than this many times its extent.
LONGEST_TRACK = 3
# The fitters' own errors in a probe are far under this, and a changed convention is far over it.
PROBE_TOLERANCE = 3e-3


class AdaptorError(RuntimeError):
    """The fitter is not as the adaptor knows it. Nothing has been changed."""


class Star(NamedTuple):
    rho: float = 0
    law: str = "uniform"
    coefficients: tuple[float, ...] = ()


class Accuracy(NamedTuple):
    """The error may be the greater of these two, as in VBMicrolensing."""
    absolute: float = 0
    relative: float = 0


def linear_star(rho: float, a1: float | None) -> Star:
    return Star(rho, "linear", (float(a1),)) if a1 else Star(rho)


def sources_at(x: Any, y: Any) -> Complexes:
    real, imaginary = packed(x, REAL, "x"), packed(y, REAL, "y")
    if real.ndim != 1 or real.shape != imaginary.shape:
        raise RootsError("x and y must be rows of one length")
    sources = real.astype(COMPLEX)
    sources.imag = imaginary
    return sources


def along_the_track(sources: Complexes) -> Any:
    """An order in which each source is near the last, since its images then start from that one's."""
    if sources.size < 3 or not np.isfinite(sources).all():
        return slice(None)
    extents, length = (np.ptp(sources.real), np.ptp(sources.imag)), np.abs(np.diff(sources)).sum()
    if length <= LONGEST_TRACK * sum(extents):
        return slice(None)
    order = np.argsort(sources.real if extents[0] > extents[1] else sources.imag)
    return order if np.abs(np.diff(sources[order])).sum() < length else slice(None)


def binary_masses(separations: Reals, q: float) -> tuple[Any, list[float]]:
    """A row of two positions for each source, or one row if they do not move."""
    if separations.size > 0 and (separations == separations[0]).all():
        separations = separations[0]
    return np.multiply.outer(separations, [-q / (1 + q), 1 / (1 + q)]), [1 / (1 + q), q / (1 + q)]


def _solve(sources: Complexes, separations: Reals, q: float, star: Star, tolerance: float,
           threads: int) -> ModelWithStatuses:
    a1 = star.coefficients[0] if star.law == "linear" else 0
    if star.law in ("uniform", "linear") and 0 <= a1 <= 1:
        return lens_model(sources, separations, q, star.rho, 2 * a1 / (3 - a1), tolerance, threads, statuses=True)
    if not (q >= 0 and (separations >= 0).all()):
        raise RootsError("s and q must not be negative")
    positions, masses = binary_masses(separations, q)
    return multilens_model(sources, positions, masses, star.rho, star.law, star.coefficients, tolerance, threads,
                           statuses=True)


def checked(model: ModelWithStatuses) -> Reals:
    """Raises RootsError if any source has no result."""
    # A point on a caustic has a huge value, and the fitters do not warn of that.
    worst = worst_of(model.statuses)
    if worst != ON_CAUSTIC:
        report(worst, "cmplx_roots_sg")
    return model.magnifications


def light_curve(sources: Complexes, separations: Any, q: float, star: Star, accuracy: Accuracy,
                threads: int) -> Reals:
    """Behind a binary, or behind one lens for a separation of 0. Raises RootsError on any bad input."""
    separations = packed(separations, REAL, "s")
    if separations.shape != sources.shape:
        raise RootsError("there must be a separation for each source")
    order = along_the_track(sources) if star.rho > 0 and q > 0 else slice(None)
    sources, separations = sources[order], separations[order]
    asked = max(accuracy)
    tolerance = max(asked / MARGIN, min(asked, FINEST)) if asked > 0 else FINEST
    found = checked(_solve(sources, separations, q, star, tolerance, threads))
    # Our tolerance is relative, so an absolute accuracy needs a finer one where the source is bright.
    if star.rho > 0 and accuracy.relative < tolerance and accuracy.absolute > 0:
        bright = found * tolerance > accuracy.absolute
        if bright.any():
            finer = max(accuracy.absolute / found.max(), accuracy.relative)
            found[bright] = checked(_solve(sources[bright], separations[bright], q, star, finer, threads))
    result = np.empty_like(found)
    result[order] = found
    return result


def require_signature(function: Any, names: str, label: str) -> None:
    """A new argument could carry physics that the adaptor would drop."""
    found = " ".join(inspect.signature(function).parameters)
    if found != names:
        raise AdaptorError(f"{label} takes ({found}), and not ({names})")


def require_agreement(ours: Reals, theirs: Any, label: str) -> None:
    if np.shape(theirs) != ours.shape or not np.allclose(ours, theirs, PROBE_TOLERANCE, 0):
        raise AdaptorError(f"{label} gives {theirs} where we give {ours}")


# What to replace, and with what: an owner, the name of its attribute, and the new value.
Replacement = tuple[Any, str, Any]


class Swap:
    """The attributes of one fitter that have been replaced."""

    def __init__(self, fitter: str) -> None:
        self.fitter = fitter
        self.originals: list[Replacement] = []
        self.told: set[tuple[str, str]] = set()

    def install(self, plans: dict[str, Callable[[], Replacement]]) -> None:
        """Each plan checks one part of the fitter. A part that fails is left alone, and the others are replaced."""
        before = [(owner, name, getattr(owner, name)) for owner, name, _ in self.originals]
        self.uninstall()
        replacements, failures = [], {}
        for name, plan in plans.items():
            try:
                replacements.append(plan())
            except Exception as error:
                failures[name] = f"{name} ({error})"
        if not replacements:
            self._replace(before)
            raise AdaptorError(f"This version of {self.fitter} is not one that the adaptor recognises, "
                               f"so nothing was changed: {next(iter(failures.values()))}")
        self._replace(replacements)
        self.told.clear()
        if failures:
            warn(f"These parts of {self.fitter} are not as the adaptor knows them, so they keep their own code: "
                 + "; ".join(failures.values()))

    def stand_aside(self, part: str, kind: str, reason: object) -> None:
        """Warns once for each part and kind of reason."""
        if (part, kind) not in self.told:
            self.told.add((part, kind))
            warn(f"{part} is left to {self.fitter}'s own, slower code for {kind}: {reason}")

    def _replace(self, replacements: list[Replacement]) -> None:
        for owner, name, replacement in replacements:
            self.originals.append((owner, name, vars(owner).get(name)))
            setattr(owner, name, replacement)

    def uninstall(self) -> None:
        while self.originals:
            owner, name, original = self.originals.pop()
            # A method that was only inherited had no attribute of its own.
            if original is None:
                delattr(owner, name)
            else:
                setattr(owner, name, original)
