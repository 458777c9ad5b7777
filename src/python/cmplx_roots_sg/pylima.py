"""Makes an unchanged pyLIMA script use this library's array calls.

    import cmplx_roots_sg.pylima
    cmplx_roots_sg.pylima.install()

It serves the models PSBL, USBL, FSBL and FSPLarge. Their accuracy is the Tol and RelTol of
pyLIMA.magnification.magnification_VBB.VBM, which the adaptor reads and never sets. Input that the library
refuses stays with pyLIMA's code. See docs/fitting.md.
"""
from __future__ import annotations

import contextlib
import functools
import importlib
import inspect
from collections.abc import Iterator
from typing import Any, Callable

import numpy as np

from ._adaptors import (Accuracy, AdaptorError, Star, Swap, light_curve, linear_star, require_agreement,
                        require_signature, sources_at)
from ._arguments import Reals, whole
from ._statuses import RootsError

__all__ = ["AdaptorError", "install", "uninstall"]

_swap = Swap("pyLIMA")

# VBMicrolensing leaves a2 without a value until it is set. What it then holds is under this.
_UNSET = 1e-100


class _Functions:
    """Those of magnification_VBB, with the same names and arguments."""

    def __init__(self, module: Any, threads: int) -> None:
        self.module, self.threads = module, threads

    def _curve(self, separation: Any, mass_ratio: float, x: Any, y: Any, star: Star) -> Reals:
        vbm = self.module.VBM
        # A law that was set on the VBM object cannot be read back, but its second coefficient can.
        if star.law == "linear" and abs(vbm.a2) > _UNSET:
            raise RootsError("the darkening is not linear")
        return light_curve(sources_at(x, y), separation, mass_ratio, star, Accuracy(vbm.Tol, vbm.RelTol),
                           self.threads)

    def magnification_PSBL(self, separation: Any, mass_ratio: float, x_source: Any, y_source: Any) -> Reals:
        return self._curve(separation, mass_ratio, x_source, y_source, Star())

    def magnification_USBL(self, separation: Any, mass_ratio: float, x_source: Any, y_source: Any,
                           rho: float) -> Reals:
        return self._curve(separation, mass_ratio, x_source, y_source, linear_star(rho, self.module.VBM.a1))

    def magnification_FSBL(self, separation: Any, mass_ratio: float, x_source: Any, y_source: Any, rho: float,
                           limb_darkening_coefficient: float) -> Reals:
        return self._curve(separation, mass_ratio, x_source, y_source, linear_star(rho, limb_darkening_coefficient))

    def magnification_FSPL(self, tau: Any, beta: Any, rho: float, limb_darkening_coefficient: float,
                           sqrt_limb_darkening_coefficient: float | None = None) -> Reals:
        star = linear_star(rho, limb_darkening_coefficient)
        if sqrt_limb_darkening_coefficient is not None:
            star = Star(rho, "square_root", (limb_darkening_coefficient, sqrt_limb_darkening_coefficient))
        x, y = np.broadcast_arrays(tau, beta)
        return self._curve(np.zeros(x.shape), 0, x, y, star)


_X, _Y = np.array([-0.02, 0.15]), np.array([0.03, 0.07])
_BINARY = (np.array([1.2, 1.3]), 0.3, _X, _Y)
# The arguments with which each function is probed.
_PROBES: dict[str, list[tuple[Any, ...]]] = {
    "magnification_PSBL": [_BINARY],
    "magnification_USBL": [(*_BINARY, 0.08)],
    "magnification_FSBL": [(*_BINARY, 0.08, 0.6)],
    "magnification_FSPL": [(_X, _Y, 0.08, 0.6), (_X, _Y, 0.08, 0.3, 0.4)],
}


@contextlib.contextmanager
def _with_a_spare_solver(module: Any) -> Iterator[None]:
    """pyLIMA's functions change their VBM object, and a probe must leave the user's as it was."""
    own = module.VBM
    module.VBM = spare = type(own)()
    spare.Tol, spare.RelTol, spare.a1, spare.a2 = 1e-3, 0, 0, 0
    try:
        yield
    finally:
        module.VBM = own


def _replacement(original: Callable[..., Any], ours: Callable[..., Reals]) -> Callable[..., Any]:
    @functools.wraps(original)
    def magnification(*arguments: Any, **keywords: Any) -> Any:
        try:
            return ours(*arguments, **keywords)
        except RootsError:
            return original(*arguments, **keywords)

    return magnification


def install(threads: int = 1) -> None:
    """From now on, pyLIMA's binary and large-source models use this library, with this many threads (0 for all).

    Raises AdaptorError, and changes nothing, if pyLIMA's insides are not those that it knows.
    """
    importlib.import_module("pyLIMA")
    team = whole(threads, "threads")

    def plan() -> list[tuple[Any, str, Any]]:
        module = importlib.import_module("pyLIMA.magnification.magnification_VBB")
        replacements = []
        for name, probes in _PROBES.items():
            ours, theirs = getattr(_Functions(module, team), name), getattr(module, name)
            require_signature(theirs, " ".join(inspect.signature(ours).parameters), name)
            for arguments in probes:
                with _with_a_spare_solver(module):
                    require_agreement(ours(*arguments), theirs(*arguments), name)
            replacements.append((module, name, _replacement(theirs, ours)))
        return replacements

    _swap.install(plan)


def uninstall() -> None:
    """Gives pyLIMA its own code back. It does nothing if the adaptor is not installed."""
    _swap.uninstall()
