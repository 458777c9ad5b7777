"""Makes an unchanged pyLIMA script use this library's array calls.

    import cmplx_roots_sg.pylima
    cmplx_roots_sg.pylima.install()

It serves the models PSBL, USBL, FSBL and FSPLarge. Their accuracy is the Tol and RelTol of
pyLIMA.magnification.magnification_VBB.VBM, which every call leaves as it found it. Input that the library
refuses stays with pyLIMA's code, and so does a darkening law that you have set on that object. See docs/fitting.md.
"""
from __future__ import annotations

import contextlib
import functools
import importlib
import inspect
from collections.abc import Iterator
from typing import Any, Callable

import numpy as np

from ._adaptors import (Accuracy, AdaptorError, Replacement, Star, Swap, light_curve, linear_star, require_agreement,
                        require_signature, sources_at)
from ._arguments import Reals, whole
from ._statuses import RootsError

__all__ = ["AdaptorError", "install", "uninstall"]

_swap = Swap("pyLIMA")

_ACCURACY = ("Tol", "RelTol", "minannuli")


class _NotLinear(Exception):
    pass


@contextlib.contextmanager
def _meanwhile(owner: Any, **values: Any) -> Iterator[None]:
    """These attributes have these values for a while, and then their old ones, whatever is done to them."""
    before = {name: getattr(owner, name) for name in values}
    try:
        for name, value in values.items():
            setattr(owner, name, value)
        yield
    finally:
        for name, value in before.items():
            setattr(owner, name, value)


def _spare_solver(like: Any) -> Any:
    """It has the same accuracy, and the linear law."""
    spare = type(like)()
    spare.a1 = spare.a2 = 0
    for name in _ACCURACY:
        setattr(spare, name, getattr(like, name))
    return spare


def _sample_of_law(solver: Any) -> float:
    """The law cannot be read from the solver, and a2 holds rubbish until it is set. But one rough disc shows both."""
    with _meanwhile(solver, a1=0.5, Tol=1, RelTol=0, minannuli=2):
        return float(solver.ESPLMagDark(0.03, 0.1))


class _Functions:
    """Those of magnification_VBB, with the same names and arguments."""

    def __init__(self, module: Any, threads: int) -> None:
        self.module, self.threads = module, threads

    @functools.cached_property
    def _linear_sample(self) -> float:
        return _sample_of_law(_spare_solver(self.module.VBM))

    def _curve(self, separation: Any, mass_ratio: float, x: Any, y: Any, star: Star) -> Reals:
        vbm = self.module.VBM
        if star.rho != 0 and star.law != "square_root" and not abs(_sample_of_law(vbm) - self._linear_sample) < 1e-9:
            raise _NotLinear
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


def _replacement(module: Any, original: Callable[..., Any], ours: Callable[..., Reals]) -> Callable[..., Any]:
    @functools.wraps(original)
    def magnification(*arguments: Any, **keywords: Any) -> Any:
        try:
            return ours(*arguments, **keywords)
        except RootsError as error:
            _swap.stand_aside(ours.__name__, "input that the library refuses", error)
        except _NotLinear:
            _swap.stand_aside(ours.__name__, "this star", "the darkening law of the VBM object is not linear")
        # pyLIMA's code would leave its coefficient in the solver, and for a square root its law too.
        sets_law = inspect.signature(ours).bind(*arguments, **keywords).arguments.get(
            "sqrt_limb_darkening_coefficient") is not None
        solver = _spare_solver(module.VBM) if sets_law else module.VBM
        with _meanwhile(module, VBM=solver), _meanwhile(solver, a1=solver.a1):
            return original(*arguments, **keywords)

    return magnification


def install(threads: int = 1) -> None:
    """From now on, pyLIMA's binary and large-source models use this library, with this many threads (0 for all).

    A function that is not as the adaptor knows it keeps its own code, with a warning. If that is true of all, it
    raises AdaptorError and changes nothing.
    """
    importlib.import_module("pyLIMA")
    team = whole(threads, "threads")

    def plan(name: str) -> Replacement:
        module = importlib.import_module("pyLIMA.magnification.magnification_VBB")
        ours, theirs = getattr(_Functions(module, team), name), getattr(module, name)
        require_signature(theirs, " ".join(inspect.signature(ours).parameters), name)
        for arguments in _PROBES[name]:
            with _meanwhile(module, VBM=_spare_solver(module.VBM)), _meanwhile(module.VBM, Tol=1e-3, RelTol=0):
                require_agreement(ours(*arguments), theirs(*arguments), name)
        return module, name, _replacement(module, theirs, ours)

    _swap.install({name: functools.partial(plan, name) for name in _PROBES})


def uninstall() -> None:
    """Gives pyLIMA its own code back. It does nothing if the adaptor is not installed."""
    _swap.uninstall()
