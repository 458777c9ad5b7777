"""Joins roots that an error in the coefficients could have split from one multiple root."""
from __future__ import annotations

import math
from typing import Callable

import numpy as np

from ._arguments import Complexes


def _in_a_chain(roots: Complexes) -> tuple[list[int], list[float]]:
    """Prim's order, and each root's distance from those before it. Every cluster is then a run."""
    order, links = [], []
    nearest = np.abs(roots - roots[0])
    for _ in roots:
        k = int(np.nanargmin(nearest))
        order.append(k)
        links.append(float(nearest[k]))
        nearest = np.minimum(nearest, np.abs(roots - roots[k]))
        nearest[k] = np.nan
    return order, links


def joined(roots: Complexes, log_leading: float, log_noise: Callable[[complex], float],
           polished: Callable[[complex, int], complex] = lambda centre, _: centre) -> Complexes:
    """The same roots, with each cluster's replaced by its centre.

    `log_leading` is the logarithm of the leading coefficient in powers, and log_noise(z) that of the error in the
    value at z. A cluster stands apart, and the polynomial is lost in that error all over it.
    """
    finite = roots[np.isfinite(roots)]
    if finite.size < 2:
        return roots
    order, links = _in_a_chain(finite)
    chain, runs = finite[order], [(0, finite.size)]
    result = np.append(chain, roots[~np.isfinite(roots)])
    while runs:
        first, end = runs.pop()
        count, members = end - first, chain[first:end]
        if count < 2:
            continue
        # An exact sum gives conjugate clusters conjugate centres.
        centre = complex(math.fsum(members.real / count), math.fsum(members.imag / count))
        spread, others = np.abs(members - centre).max(), np.abs(np.append(chain[:first], chain[end:]) - centre)
        if (members == members[0]).all():
            continue
        if (others > 2 * spread).all() and (
                log_leading + count * math.log(spread) + np.log(others).sum() <= log_noise(centre)):
            better = polished(centre, count)
            result[first:end] = better if abs(better - centre) <= spread else centre
        else:
            cut = first + 1 + int(np.argmax(links[first + 1:end]))
            runs += [(first, cut), (cut, end)]
    return result
