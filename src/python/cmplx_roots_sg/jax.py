"""Magnifications and roots that JAX can differentiate, under jit, grad, jacfwd and vmap.

    import jax
    jax.config.update("jax_enable_x64", True)
    import cmplx_roots_sg.jax as sgj

The calls run on the CPU, as callbacks. A value that is out of its range gives NaN, which a sampler rejects. A bad
shape or option raises RootsError, and a caveat gives a RuntimeWarning.
"""
from __future__ import annotations

import functools
from typing import Any, Callable, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np

from . import _lensing, _roots
from ._arguments import COMPLEX, REAL, common_shape, packed, refuse, whole
from ._containers import not_numbers, numbers_in
from ._exact import may_need_more_digits, needs_more_digits
from ._lensing import BY_A1, BY_CONVERGENCE, BY_LENSES, BY_RHO, BY_SHEAR_RE, BY_X, LAWS, MAX_LENSES
from ._statuses import RootsError, report, warn

__all__ = ["lens_model", "multilens_model", "roots"]


def _is_traced(value: Any) -> bool:
    return isinstance(value, jax.Array) or (isinstance(value, (list, tuple)) and any(map(_is_traced, value)))


def _array(value: Any, kind: np.dtype[Any], name: str) -> Any:
    if not jax.config.read("jax_enable_x64"):
        raise RuntimeError('cmplx_roots_sg.jax needs double precision. Call jax.config.update("jax_enable_x64", True) '
                           "before you make any array, or set JAX_ENABLE_X64=1.")
    if not _is_traced(value):
        return jnp.asarray(packed(value, kind, name))
    if not isinstance(value, jax.Array):
        return jnp.stack([_array(item, kind, name) for item in value])
    if kind is REAL and jnp.iscomplexobj(value):
        raise not_numbers(f"{name} must be real")
    return value.astype(kind)


def _scalar(value: Any, kind: np.dtype[Any], name: str) -> Any:
    array = _array(value, kind, name)
    if array.size != 1:
        raise refuse(f"{name} must be one number, but has shape {array.shape}; use jax.vmap for many")
    return array.reshape(())


class _Model(NamedTuple):
    """One call of the library, for arguments of fixed shapes."""
    call: Callable[..., _lensing.ModelWithStatuses]  # It takes the arguments, and `gradients`.
    shape: tuple[int, ...]
    axes: tuple[int, ...]  # Of each argument, without those that vmap adds.
    per_source: int  # This many arguments come first, and may differ from source to source.
    columns: int


def _evaluate(model: _Model, has_gradient: bool, *arguments: Any) -> tuple[Any, ...]:
    """vmap puts axes in front of every argument. Those that change only the sources need no calls of their own."""
    arrays = [np.asarray(argument) for argument in arguments]
    fronts = [array.shape[:array.ndim - axes] for array, axes in zip(arrays, model.axes)]
    batch, lenses = np.broadcast_shapes(*fronts), np.broadcast_shapes(*fronts[model.per_source:])
    values = np.full(batch + model.shape, np.nan)
    gradients = np.full(values.shape + (model.columns,) if has_gradient else 0, np.nan)
    caveat = 0
    for index in np.ndindex(lenses):
        where: Any = tuple(k if size > 1 else slice(None) for k, size in zip(index, lenses))
        own = [np.broadcast_to(array, batch + array.shape[len(batch):])[where] for array in arrays[:model.per_source]]
        own += [np.broadcast_to(array, lenses + array.shape[len(batch):])[index] for array in arrays[model.per_source:]]
        try:
            found = model.call(*own, gradients=has_gradient)
        except RootsError:
            continue
        values[where], caveat = found.magnifications, max(caveat, int(found.statuses.max(initial=0)))
        if has_gradient:
            gradients[where] = found.gradients
    report(caveat, "sources")
    return (values, gradients) if has_gradient else (values,)


def _call_back(model: _Model, has_gradient: bool, *arguments: Any) -> Any:
    shapes = [model.shape, model.shape + (model.columns,)][:1 + has_gradient]
    return jax.pure_callback(functools.partial(_evaluate, model, has_gradient),
                             tuple(jax.ShapeDtypeStruct(shape, REAL) for shape in shapes), *arguments,
                             vmap_method="expand_dims")


def _refuse_second_derivative(*_: Any) -> Any:
    raise NotImplementedError(
        "cmplx_roots_sg.jax has only first derivatives of a magnification. For a fit's curvature, take J.T @ J with "
        "J = jax.jacfwd of its residuals, or take differences of jax.grad.")


def _differentiable(model: _Model, change: Callable[..., Any], *arguments: Any) -> Any:
    """change(gradients, *tangents) is linear in the tangents, so JAX can transpose it for grad."""
    value = jax.custom_jvp(lambda *own: _call_back(model, False, *own)[0])
    with_gradients = jax.custom_jvp(lambda *own: _call_back(model, True, *own))
    with_gradients.defjvp(_refuse_second_derivative)

    def differentiate(primals: Any, tangents: Any) -> tuple[Any, Any]:
        values, gradients = with_gradients(*primals)
        return values, change(gradients, *tangents)

    value.defjvp(differentiate)
    return value(*arguments)


def _by_complex(gradients: Any, column: int, tangent: Any) -> Any:
    return gradients[..., column] * tangent.real + gradients[..., column + 1] * tangent.imag


def lens_model(sources: Any, s: Any, q: Any, rho: Any = 0, gamma: Any = 0, tolerance: float = 1e-3,
               threads: int = 1) -> Any:
    """The magnifications of cmplx_roots_sg.lens_model(). `tolerance` and `threads` cannot be traced."""
    at, separations = _array(sources, COMPLEX, "sources"), _array(s, REAL, "s")
    shape, effort = common_shape(at.shape, separations.shape, "s"), _lensing._effort(tolerance, threads)

    def call(y: Any, d: Any, ratio: Any, radius: Any, darkening: Any, gradients: bool) -> Any:
        return _lensing.lens_model(y, d, ratio, radius, darkening, *effort, gradients=gradients, statuses=True)

    def change(gradients: Any, by_source: Any, *others: Any) -> Any:
        return _by_complex(gradients, 0, by_source) + sum(gradients[..., 2 + k] * one for k, one in enumerate(others))

    model = _Model(call, shape, (len(shape), len(shape), 0, 0, 0), 2, 6)
    return _differentiable(model, change, jnp.broadcast_to(at, shape), jnp.broadcast_to(separations, shape),
                           _scalar(q, REAL, "q"), _scalar(rho, REAL, "rho"), _scalar(gamma, REAL, "gamma"))


def multilens_model(sources: Any, positions: Any, masses: Any, rho: Any = 0, law: str = "uniform",
                    coefficients: Any = (), tolerance: float = 1e-3, threads: int = 1, *, convergence: Any = 0,
                    shear: Any = 0) -> Any:
    """The magnifications of cmplx_roots_sg.multilens_model(). `law`, `tolerance` and `threads` cannot be traced."""
    at, places = _array(sources, COMPLEX, "sources"), jnp.atleast_1d(_array(positions, COMPLEX, "positions"))
    weights, terms = jnp.atleast_1d(_array(masses, REAL, "masses")), _array(coefficients, REAL, "coefficients").ravel()
    if weights.ndim != 1 or not 1 <= weights.size <= MAX_LENSES or places.shape[-1] != weights.size:
        raise refuse(f"masses must be 1 to {MAX_LENSES} numbers, one for each position, but their shapes are "
                     f"{weights.shape} and {places.shape}")
    count = list(LAWS.values())[_lensing._law(law, np.zeros(terms.size))[0]]
    shape, effort = common_shape(at.shape, places.shape[:-1], "positions"), _lensing._effort(tolerance, threads)
    is_moving = places.ndim > 1
    if is_moving:
        places = jnp.broadcast_to(places, shape + weights.shape)

    def call(y: Any, x: Any, m: Any, radius: Any, a: Any, kappa: Any, g: Any, gradients: bool) -> Any:
        return _lensing.multilens_model(y, x, m, radius, law, a, *effort, convergence=kappa, shear=g,
                                        gradients=gradients, statuses=True)

    def change(gradients: Any, y: Any, x: Any, m: Any, radius: Any, a: Any, kappa: Any, g: Any) -> Any:
        of_lenses = gradients[..., BY_LENSES:].reshape(shape + (weights.size, 3))
        return (_by_complex(gradients, BY_X, y) + (_by_complex(of_lenses, 0, x) + of_lenses[..., 2] * m).sum(-1)
                + gradients[..., BY_RHO] * radius + gradients[..., BY_A1:BY_A1 + count] @ a
                + gradients[..., BY_CONVERGENCE] * kappa + _by_complex(gradients, BY_SHEAR_RE, g))

    model = _Model(call, shape, (len(shape), places.ndim, 1, 0, 1, 0, 0), 1 + is_moving, BY_LENSES + 3 * weights.size)
    return _differentiable(model, change, jnp.broadcast_to(at, shape), places, weights, _scalar(rho, REAL, "rho"),
                           terms, _scalar(convergence, REAL, "convergence"), _scalar(shear, COMPLEX, "shear"))


def _solve_each(flags: int, polys: Any) -> Any:
    """One by one, so that vmap does not change the order of the roots."""
    rows = np.asarray(polys)
    found = np.full(rows.shape[:-1] + (rows.shape[-1] - 1,), np.nan, COMPLEX)
    for index in np.ndindex(rows.shape[:-1]):
        try:
            found[index] = _roots.roots(rows[index], flags)
        except RootsError:
            pass
    return found


def _root_changes(poly: Any, change: Any, found: Any) -> Any:
    """-dp(z) / p'(z). Outside the unit circle both are divided by z^n, so that neither overflows."""
    powers, is_large = jnp.arange(poly.size), jnp.abs(found) > 1
    small = jnp.where(is_large, 1 / jnp.where(is_large, found, 1), found)
    terms = jnp.vander(small, poly.size, increasing=True)
    terms = jnp.where(is_large[:, None], terms[:, ::-1], terms)
    return -(terms @ change) / (terms[:, :-1] @ (poly * powers)[1:])


def roots(poly: Any, flags: int = 0) -> Any:
    """The roots of one polynomial, with its constant term first. `flags` is a sum of SORTED and ACCURATE.

    A simple root has derivatives of every order, and a multiple root has none.
    """
    if not _is_traced(poly):
        poly = numbers_in(poly, "poly")
        if poly.ndim == 1 and may_need_more_digits(poly) and needs_more_digits(poly):
            warn("poly was rounded to doubles, since JAX has nothing finer")
    coefficients, mode = _array(poly, COMPLEX, "poly"), whole(flags, "flags")
    if coefficients.ndim != 1 or coefficients.size == 0:
        raise refuse(f"poly must have one axis and some values, but has shape {coefficients.shape}; "
                     "use jax.vmap for a stack")
    _roots.roots([1.0, 1.0], mode)  # Bad flags raise here, and do not become NaN.
    shape = jax.ShapeDtypeStruct((coefficients.size - 1,), COMPLEX)
    solve = jax.custom_jvp(
        lambda own: jax.pure_callback(functools.partial(_solve_each, mode), shape, own, vmap_method="expand_dims"))

    def differentiate(primals: Any, tangents: Any) -> tuple[Any, Any]:
        found = solve(*primals)
        return found, _root_changes(primals[0], tangents[0], found)

    solve.defjvp(differentiate)
    return solve(coefficients)
