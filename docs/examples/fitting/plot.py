"""The data, the model, its residuals and its caustic, and a search's map of chi2."""
from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from cmplx_roots_sg import Reals, lens_caustics

from .model import Q, RHO, S, T0, TE, U0, Data, magnifications, track
from .search import Result


def _draw_map(panel: Any, result: Result) -> None:
    nodes = sorted(result.nodes, key=lambda node: -node.chi2)
    excess = np.array([node.chi2 for node in nodes]) - nodes[-1].chi2
    dots = panel.scatter(*np.array([node.lens[[S, Q]] for node in nodes]).T, 14, np.log10(1 + excess), "s",
                         cmap="viridis_r", vmax=np.log10(1 + np.quantile(excess, 0.9)))
    panel.figure.colorbar(dots, label="$\\log_{10}(1 + \\Delta\\chi^2)$")
    panel.plot(*np.array([one.lens[[S, Q]] for one in result.minima]).T, "r+", markersize=9)
    panel.set(xscale="log", yscale="log", xlim=(0.25, 4), xlabel="$s$", ylabel="$q$", title="the scan, and its minima")
    panel.set_xticks([0.3, 0.5, 1, 2, 3], ["0.3", "0.5", "1", "2", "3"])
    panel.set_xticks([], minor=True)


def plot(path: Path, names: list[str], data: Data, lens: Reals, gamma: float, result: Result | None) -> None:
    figure = Figure(figsize=(11, 6), layout="constrained")
    panels = figure.subplot_mosaic("AAC;AAC;AAD;BBD" if result else "AAC;AAC;AAC;BBC")
    curve, rest, sky = (panels[key] for key in "ABC")
    rest.sharex(curve)
    # The window holds the peak, and the crossing of the planet's axis if that is near.
    crossing = abs(lens[U0] / (np.tan(np.radians(lens[3])) or 1e-9))
    half = min(max(4 * abs(lens[U0]), 3 * lens[RHO], 1.3 * crossing), 2)
    times = lens[T0] + lens[TE] * np.linspace(-half, half, 6001)
    model, light = (magnifications(lens, own, gamma, 1e-3) for own in (times, data.time))
    misses, style = data.residuals(light), {"fmt": ".", "markersize": 3, "linewidth": 0.5}
    for k, (name, source, blend) in enumerate(zip(names, *data.fluxes(light, data.flux))):
        one, source = data.only(data.file == k), source or np.nan
        curve.errorbar(one.time - lens[T0], (one.flux - blend) / source, one.error / abs(source), label=name, **style)
        rest.errorbar(one.time - lens[T0], misses[data.file == k], 1, **style)
    curve.plot(times - lens[T0], model, "k", linewidth=1, label="model", zorder=3)
    curve.set(ylabel="magnification", xlim=times[[0, -1]] - lens[T0], ylim=(0, 1.15 * model.max()))
    curve.legend(fontsize=8)
    rest.axhline(0, color="k", linewidth=1)
    rest.set(xlabel="days from $t_0$", ylabel="residual, $\\sigma$", ylim=(-5, 5))
    for caustic in lens_caustics(lens[S], lens[Q]):
        sky.plot(caustic.real, caustic.imag, "C3", linewidth=1)
    sources = track(lens, times)
    sky.plot(sources.real, sources.imag, "k", linewidth=1)
    sky.set(xlabel="$x$, Einstein radii", ylabel="$y$", title="caustic and source track")
    sky.set_aspect("equal", "datalim")
    if result:
        _draw_map(panels["D"], result)
    figure.savefig(path, dpi=100)
