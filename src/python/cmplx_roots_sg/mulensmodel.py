"""Makes an unchanged MulensModel script use this library's array calls.

    import cmplx_roots_sg.mulensmodel
    cmplx_roots_sg.mulensmodel.install()

It serves the methods that compute an exact magnification. Named approximations, subclasses of your own
and input that the library refuses all stay with MulensModel's code. See docs/fitting.md.
"""
from __future__ import annotations

import functools
import importlib
from typing import Any, Callable, NamedTuple

import numpy as np

from ._adaptors import (Accuracy, AdaptorError, Replacement, Star, Swap, binary_masses, checked, light_curve,
                        linear_star, require_agreement, require_signature, sources_at)
from ._arguments import REAL, Reals, packed, whole
from ._lensing import multilens_model
from ._statuses import RootsError

__all__ = ["AdaptorError", "install", "uninstall"]

_swap = Swap("MulensModel")

# Each takes one of MulensModel's magnification objects, and the number of threads.
_Method = Callable[[Any, int], Reals]


def _binary(own: Any, threads: int, star: Star = Star(), accuracy: Accuracy = Accuracy()) -> Reals:
    return light_curve(sources_at(own._source_x, own._source_y), own._separations, own._q, star, accuracy, threads)


def _binary_disc(own: Any, threads: int) -> Reals:
    accuracy = Accuracy(own._accuracy or own._vbm.Tol, own._relative_accuracy or own._vbm.RelTol)
    return _binary(own, threads, linear_star(own._rho, own._u_limb_darkening), accuracy)


def _sheared_binary(own: Any, threads: int) -> Reals:
    """MulensModel's field is centred on the lighter mass, or on the first if they are equal."""
    separations = packed(own._separations, REAL, "s")
    if not (own._q > 0 and (separations > 0).all()):
        raise RootsError("s and q must be positive")
    positions, masses = binary_masses(separations, own._q)
    origin = positions[..., 1 if own._q < 1 else 0]
    return checked(multilens_model(sources_at(own._source_x, own._source_y) - origin, positions - origin[..., None],
                                   masses, threads=threads, convergence=own.convergence_K, shear=own.shear_G,
                                   statuses=True))


def _single_disc(own: Any, threads: int, gamma: float = 0) -> Reals:
    rho = own.trajectory.parameters.rho
    if rho is None or gamma is None or gamma == -2:
        raise RootsError("the source needs rho and gamma")
    sources = sources_at(own.trajectory.x, own.trajectory.y)
    return light_curve(sources, np.zeros(sources.size), 0, linear_star(rho, 3 * gamma / (2 + gamma)), Accuracy(),
                       threads)


def _darkened_single_disc(own: Any, threads: int) -> Reals:
    return _single_disc(own, threads, own._gamma)


class _Served(NamedTuple):
    module: str
    name: str
    method: _Method
    signature: str  # Of its __init__.
    options: dict[str, Any] = {}  # For the probe.


_DISC = "self gamma u_limb_darkening accuracy relative_accuracy kwargs"
_SERVED = [
    _Served("binarylens", "BinaryLensPointSourceMagnification", _binary, "self kwargs"),
    _Served("binarylens", "BinaryLensPointSourceVBMMagnification", _binary, "self kwargs"),
    _Served("binarylens", "BinaryLensPointSourceVBBLMagnification", _binary, "self kwargs"),
    _Served("binarylens", "BinaryLensVBMMagnification", _binary_disc, _DISC, {"gamma": 0.5}),
    _Served("binarylens", "BinaryLensVBBLMagnification", _binary_disc, _DISC),
    _Served("binarylenswithshear", "BinaryLensPointSourceWithShearVBMMagnification", _sheared_binary, "self kwargs",
            {"convergence_K": 0.1, "shear_G": 0.05 - 0.08j}),
    _Served("pointlens", "FiniteSourceUniformWittMao94Magnification", _single_disc, "self kwargs"),
    _Served("pointlens", "FiniteSourceUniformLee09Magnification", _single_disc, "self kwargs"),
    _Served("pointlens", "FiniteSourceLDWittMao94Magnification", _darkened_single_disc, "self gamma kwargs",
            {"gamma": 0.5}),
    _Served("pointlens", "FiniteSourceLDLee09Magnification", _darkened_single_disc, "self gamma kwargs",
            {"gamma": 0.5}),
]


def _probe(mm: Any, owner: type, served: _Served) -> None:
    """Runs MulensModel's code beside ours, which shows that its conventions are those that we assume."""
    require_signature(getattr(owner, "__init__"), served.signature, served.name)
    parameters = {"t_0": 0.0, "u_0": 0.03, "t_E": 10.0, "rho": 0.08}
    orbit = {"s": 1.2, "alpha": 30.0, "ds_dt": 20.0, "dalpha_dt": 100.0}
    for lens in [{}] if served.module == "pointlens" else [{**orbit, "q": q} for q in (0.3, 1.0, 3.0)]:
        own = owner(trajectory=mm.Trajectory(np.array([-0.2, 1.5]), mm.ModelParameters({**parameters, **lens})),
                    **served.options)
        require_agreement(served.method(own, 1), own.get_magnification(), served.name)


def _replacement(owner: Any, method: _Method, threads: int) -> Callable[[Any], Any]:
    original = getattr(owner, "get_magnification")

    @functools.wraps(original)
    def get_magnification(own: Any) -> Any:
        # Subclasses inherit this, and they are other physics: shear, or an approximation.
        if own.__class__ is owner and getattr(own, "_zip_kwargs", None) is None:
            try:
                own._magnification = method(own, threads)
                return own._magnification
            except RootsError as error:
                _swap.stand_aside(owner.__name__, "input that the library refuses", error)
        return original(own)

    return get_magnification


def install(threads: int = 1) -> None:
    """From now on, MulensModel's exact methods use this library, with this many threads (0 for all).

    A class that is not as the adaptor knows it keeps its own code, with a warning. If that is true of all, it raises
    AdaptorError and changes nothing.
    """
    mm, team = importlib.import_module("MulensModel"), whole(threads, "threads")

    def plan(served: _Served) -> Replacement:
        if not mm.__version__.startswith("3."):
            raise AdaptorError(f"it knows MulensModel 3, and this is {mm.__version__}")
        owner = getattr(getattr(mm, served.module), served.name)
        _probe(mm, owner, served)
        return owner, "get_magnification", _replacement(owner, served.method, team)

    _swap.install({served.name: functools.partial(plan, served) for served in _SERVED})


def uninstall() -> None:
    """Gives MulensModel its own code back. It does nothing if the adaptor is not installed."""
    _swap.uninstall()
