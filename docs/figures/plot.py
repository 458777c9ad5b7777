#!/usr/bin/env python3
"""Draws the manual's figures from the library's output. Needs the Python package and Matplotlib.

Usage: docs/figures/plot.py BUILD_DIR
"""
import io
import re
import subprocess
import sys
from pathlib import Path

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

import cmplx_roots_sg as library

HERE = Path(__file__).resolve().parent
EPSILON = 2.0**-53
BLUE, ORANGE, GREEN, PURPLE, GREY = "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#777777"
Reals = NDArray[np.float64]
Rows = list[list[str]]


def output_of(build: Path, program: str) -> str:
    subprocess.run(["ninja", "-C", build, program], check=True, capture_output=True)
    return subprocess.run([build / program], check=True, capture_output=True, text=True).stdout


def new_figure(width: float, height: float) -> Figure:
    return Figure(figsize=(width, height), layout="constrained")


def save(figure: Figure, name: str) -> None:
    figure.savefig(HERE / f"{name}.png", dpi=100, metadata={"Software": None})


def plot_criterion(rows: Rows) -> None:
    ratios = np.array([row[1:] for row in rows if row[0] == "criterion"], dtype=float)
    titles = ["when the criterion is met", "one step later", "ten steps later",
              "from cmplx_newton_spec"]
    figure = new_figure(7, 6)
    panels = figure.subplots(4, sharex=True, sharey=True)
    for axes, title, column in zip(panels, titles, ratios.T):
        axes.hist(np.log10(column[column > 0]), np.arange(-5, 0.3, 0.05), color=BLUE)
        axes.axvline(0, color=GREY, linestyle="--")
        share = np.mean(column > 0.1)
        axes.set_title(f"{title}: {share:.1%} are above $0.1\\,E_1$", fontsize=10, loc="left")
    panels[-1].set_xlabel("$\\log_{10}(|p(z)| / E_1)$")
    figure.supylabel("roots", fontsize=10)
    save(figure, "criterion")


def draw_errors(axes: Axes, rows: Rows, key: tuple[str, int, float], colour: str, label: str,
                marker: str = "o") -> Reals:
    chosen = [row[3:] for row in rows if row[0] == key[0] and (int(row[1]), float(row[2])) == key[1:]]
    c, error = np.array(chosen, dtype=float).T
    axes.loglog(c, error, marker, color=colour, markersize=4, label=label)
    axes.set_xlabel("radius of the cluster, $c$")
    return np.asarray(c)


def draw_law(axes: Axes, c: Reals, close: int, distance: float, colour: str) -> None:
    """Equations 17 and 21, with the origin's scaling of section 5.3."""
    noise = EPSILON * distance**close
    law = np.minimum(noise / (close * c ** (close - 1)), noise ** (1 / close))
    axes.loglog(c, np.maximum(law, EPSILON * np.maximum(c, distance) / 3), "--", color=colour,
                linewidth=1)


def plot_division(rows: Rows) -> None:
    figure = new_figure(7, 4)
    axes = figure.subplots()
    for close, colour, label in [(2, BLUE, "two roots, by the quadratic"),
                                 (3, ORANGE, "three roots, by the cubic")]:
        draw_law(axes, draw_errors(axes, rows, ("divided", close, 0), colour, label), close, 1, colour)
    axes.set_ylabel("median error")
    axes.legend()
    save(figure, "divided")


def plot_distance(rows: Rows, route: str) -> None:
    figure = new_figure(9, 4.2)
    panels = figure.subplots(1, 2, sharey=True)
    for axes, close in zip(panels, [2, 3]):
        for distance, colour in [(1, BLUE), (1e-2, ORANGE), (1e-4, GREEN), (1e-6, PURPLE)]:
            c = draw_errors(axes, rows, (route, close, distance), colour, f"$o$ = {distance:g}")
            draw_law(axes, c, close, distance, colour)
        if route == "accurate":
            draw_errors(axes, rows, ("solve", close, 1), "black", "$o$ = 1, without ACCURATE", "x")
        axes.set_title(f"{close} close roots", fontsize=10)
    panels[0].set_ylabel("median error")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="lower center", ncol=5)
    figure.get_layout_engine().set(rect=(0, 0.09, 1, 0.91))
    save(figure, route)


def draw_sky(axes: Axes, caustics: NDArray[np.complex128], x: Reals, y: Reals, arrow: int) -> None:
    for curve in caustics:
        axes.plot(curve.real, curve.imag, color=ORANGE, linewidth=1)
    axes.plot(x, y, color=BLUE, linewidth=1)
    axes.annotate("", (x[arrow], y[arrow]), (x[arrow - 50], y[arrow - 50]),
                  arrowprops={"color": BLUE, "width": 0.1, "headwidth": 7})
    axes.set(xlabel="$x$, Einstein radii", ylabel="$y$", aspect="equal", title="caustics and source track")


def plot_light_curve(text: str) -> None:
    time, x, y, magnification = np.loadtxt(io.StringIO(text)).T
    figure = new_figure(9, 3.8)
    curve, sky = figure.subplots(1, 2, width_ratios=[3, 2])
    days, point = time - 2450000, library.lens_model(x + 1j * y, 1.120, 0.0039).magnifications
    curve.plot(days, point, color=GREY, linewidth=0.6, label="point")
    curve.plot(days, magnification, color=BLUE, linewidth=1.2, label="$\\rho$ = 0.00096")
    curve.set(xlabel="Julian date $-$ 2450000", ylabel="magnification", ylim=(1, 16), title="OGLE-2003-BLG-235")
    curve.legend(loc="upper left")
    detail = curve.inset_axes([0.68, 0.58, 0.3, 0.38], xlim=(2841.7, 2842.3), ylim=(4, 20))
    detail.plot(days, point, color=GREY, linewidth=0.6)
    detail.plot(days, magnification, color=BLUE, linewidth=1.2)
    detail.tick_params(labelsize=7)
    draw_sky(sky, library.lens_caustics(1.120, 0.0039), x, y, 3700)
    sky.set(xlim=(-0.05, 0.4), ylim=(-0.18, 0.18))
    save(figure, "light_curve")


def plot_two_planets() -> None:
    positions, masses = [0, 1.15, -0.2 + 1.1j], [1, 3e-3, 1.5e-3]
    along = np.linspace(-0.5, 0.5, 4001)
    sources = 0.13 + 0.1j + along * np.exp(-0.6j)
    figure = new_figure(9, 3.8)
    curve, sky = figure.subplots(1, 2, width_ratios=[3, 2])
    curve.plot(along, library.multilens_disc(sources, [0], [1], 2e-3), color=GREY, linewidth=0.6,
               label="the star alone")
    curve.plot(along, library.multilens_disc(sources, positions, masses, 2e-3, 0.5), color=BLUE, linewidth=1.2,
               label="with two planets")
    curve.set(xlabel="way along the track, Einstein radii", ylabel="magnification")
    curve.legend(loc="lower center")
    draw_sky(sky, library.multilens_caustics(positions, masses), sources.real, sources.imag, 2000)
    sky.set(xlim=(-0.2, 0.45), ylim=(-0.15, 0.4))
    save(figure, "two_planets")


def plot_general_model() -> None:
    """The example of lensing.md, along a track, with one of its derivatives."""
    along = np.linspace(-0.25, 0.25, 1501)
    sources, lens = along * np.exp(0.3j) + 0.01j, ([0, 1.2], [1, 0.003])
    figure = new_figure(9, 3.8)
    curve, slope = figure.subplots(1, 2, sharex=True)
    for shear, colour, label in [(0j, GREY, "no shear"), (0.05 - 0.05j, BLUE, "shear 0.05 $-$ 0.05$i$")]:
        model = library.multilens_model(sources, *lens, 0.01, "quadratic", [0.4, 0.25], 1e-4, convergence=0.05,
                                        shear=shear, gradients=True)
        curve.semilogy(along, model.magnifications, color=colour, linewidth=1.2, label=label)
        slope.plot(along, model.gradients[:, library.BY_A1], color=colour, linewidth=1.2)
    curve.set(xlabel="way along the track, Einstein radii", ylabel="magnification")
    slope.set(xlabel="way along the track, Einstein radii", ylabel="its derivative by $a_1$")
    curve.legend(loc="upper left")
    save(figure, "general_model")


def plot_speed() -> None:
    """From the table in speed.md, so that the chart and the page cannot differ."""
    page = (HERE.parent / "speed.md").read_text()
    table = page[page.index("| your job |"):].split("\n\n")[0].splitlines()[2:]
    rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in table]
    places = np.arange(len(rows))
    figure = new_figure(9, 5.5)
    axes = figure.subplots()
    columns = [(3, BLUE, "AVX-512"), (4, GREEN, "AVX2"), (5, GREY, "the authors' code (last row: VBMicrolensing)")]
    for shift, (column, colour, label) in enumerate(columns):
        values = [float((re.findall(r"\d+\.?\d*", row[column]) or ["nan"])[0]) for row in rows]
        bars = axes.barh(places + 0.28 * (shift - 1), np.nan_to_num(values), 0.28, color=colour, label=label)
        axes.bar_label(bars, ["" if np.isnan(v) else f"{v:g}" for v in values], fontsize=8, padding=2)
    axes.set_yticks(places, [row[0] for row in rows], fontsize=9)
    axes.invert_yaxis()
    axes.set_xlabel("times faster than the ZROOTS scheme, on one thread of an AMD Zen 5")
    axes.legend(loc="upper right")
    save(figure, "speed")


def main(build: Path) -> None:
    matplotlib.rcParams.update({"axes.spines.top": False, "axes.spines.right": False})
    rows = [line.split() for line in output_of(build, "tests/bench/paper_data").splitlines()]
    plot_criterion(rows)
    plot_division(rows)
    plot_distance(rows, "undivided")
    plot_distance(rows, "accurate")
    plot_light_curve(output_of(build, "docs/examples/light_curve"))
    plot_two_planets()
    plot_general_model()
    plot_speed()


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]).resolve())
