#!/usr/bin/env python3
"""Fits a binary lens to photometry by least squares, with the library's derivatives.

With no files it fits data that it simulates. Each file gets a source flux and a blend flux.

The source is at -((t - t0) / tE + i u0) exp(i alpha), with the centre of mass at the origin and the
mass q / (1 + q) on the positive x axis. That alpha is MulensModel's, and pyLIMA's but for its radians.
"""
from __future__ import annotations

import argparse
import sys
import time
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure
from scipy.optimize import least_squares

from cmplx_roots_sg import Complexes, Reals, RootsError, lens_caustics, lens_model
from photometry import NUMBER, Photometry, ReadError, read_photometry

NAMES = ["t0", "u0", "tE", "alpha", "s", "q", "rho"]
OGLE_235 = [2452848.06, 0.133, 61.5, 43.8, 1.120, 0.0039, 0.00096]
TOLERANCE = 1e-5
SHORT_DATE_OFFSET = 2450000
# Published errors are often too small by a third, which doubles chi2. Beyond this, the model is at fault.
BAD_CHI2_PER_POINT = 3


def track(lens: Reals, times: Reals) -> Complexes:
    t0, u0, einstein_time, alpha = lens[:4]
    sources: Complexes = -((times - t0) / einstein_time + 1j * u0) * np.exp(1j * np.radians(alpha))
    return sources


def light_curve(lens: Reals, times: Reals, gamma: float) -> tuple[Reals, Reals]:
    """The magnifications, and their derivatives by the parameters in NAMES."""
    t0, _, einstein_time, alpha, s, q, rho = lens
    sources, turn = track(lens, times), np.exp(1j * np.radians(alpha))
    model = lens_model(sources, s, q, rho, gamma, TOLERANCE, gradients=True)
    moves = [turn / einstein_time, -1j * turn, turn * (times - t0) / einstein_time**2,
             1j * sources * np.radians(1)]
    by_x, by_y = model.gradients[:, 0], model.gradients[:, 1]
    by_track = [by_x * np.real(move) + by_y * np.imag(move) for move in moves]
    return model.magnifications, np.column_stack(by_track + [model.gradients[:, 2:5]])


class Fit:
    """Its unknowns are the lens's, less their starts, and then two fluxes for each data set."""

    def __init__(self, data: list[Photometry], start: Reals, gamma: float) -> None:
        self.start, self.gamma = start, gamma
        self.time, self.flux, self.error = (np.concatenate([one[k] for one in data]) for k in (1, 2, 3))
        self.member = np.repeat(np.eye(len(data)), [one.time.size for one in data], axis=0)
        self.last: tuple[bytes, Reals, Reals] = (b"", start, start)

    def curve(self, unknowns: Reals) -> tuple[Reals, Reals]:
        # SciPy asks for the residuals and the Jacobian apart, and one call gives both.
        if self.last[0] != unknowns[:7].tobytes():
            self.last = (unknowns[:7].tobytes(), *light_curve(self.start + unknowns[:7], self.time, self.gamma))
        return self.last[1:]

    def by_fluxes(self, unknowns: Reals) -> Reals:
        terms: Reals = np.hstack([self.member * self.curve(unknowns)[0][:, None], self.member])
        terms /= self.error[:, None]
        return terms

    def residuals(self, unknowns: Reals) -> Reals:
        scaled: Reals = self.by_fluxes(unknowns) @ unknowns[7:] - self.flux / self.error
        return scaled

    def jacobian(self, unknowns: Reals) -> Reals:
        weight = self.member @ np.split(unknowns[7:], 2)[0] / self.error
        return np.hstack([self.curve(unknowns)[1] * weight[:, None], self.by_fluxes(unknowns)])

    def first_guess(self) -> Reals:
        fluxes = np.linalg.lstsq(self.by_fluxes(np.zeros(7)), self.flux / self.error, rcond=None)[0]
        return np.concatenate([np.zeros(7), fluxes])


def simulate(start: Reals, gamma: float) -> tuple[Photometry, Reals]:
    """A season of data, denser about the peak, from a lens that is a little off the start."""
    random = np.random.default_rng(1)
    truth = start * [1, 1.002, 0.999, 1.001, 1.0003, 1.02, 1.15]
    times = start[0] + start[2] * np.sort(np.append(random.uniform(-2, 2, 500), random.uniform(-0.3, 0, 1500)))
    flux = 100 * light_curve(truth, times, gamma)[0] + 30
    error = 0.5 * np.sqrt(flux)
    return Photometry("simulated", times, random.normal(flux, error), error), truth


def on_scale_of(t0: float, data: Photometry) -> Photometry:
    """Many files leave 2450000 off their Julian dates."""
    for offset in (0, SHORT_DATE_OFFSET, -SHORT_DATE_OFFSET):
        if np.min(np.abs(data.time + offset - t0)) < 3000:
            if offset != 0:
                print(f"{data.name}: added {offset} to its times")
            return data._replace(time=data.time + offset)
    raise ReadError(f"{data.name}: no time is near t0 = {t0}; give the event's parameters with --start")


def plot(path: Path, data: list[Photometry], lens: Reals, fluxes: Reals, gamma: float) -> None:
    figure = Figure(figsize=(10, 5), layout="constrained")
    panels = figure.subplot_mosaic("AAC;AAC;AAC;BBC")
    curve, rest, sky = (panels[key] for key in "ABC")
    rest.sharex(curve)
    times = lens[0] + lens[2] * np.linspace(-0.5, 0.5, 6001)
    model = light_curve(lens, times, gamma)[0]
    for one, source, blend in zip(data, *np.split(fluxes, 2)):
        seen, error = (one.flux - blend) / source, one.error / abs(source)
        style = {"fmt": ".", "markersize": 3, "linewidth": 0.5}
        curve.errorbar(one.time - lens[0], seen, error, label=one.name, **style)
        rest.errorbar(one.time - lens[0], (seen - light_curve(lens, one.time, gamma)[0]) / error, 1, **style)
    curve.plot(times - lens[0], model, "k", linewidth=1, label="model", zorder=3)
    curve.set(ylabel="magnification", xlim=times[[0, -1]] - lens[0], ylim=(0, 1.15 * model.max()))
    curve.legend(fontsize=8)
    rest.axhline(0, color="k", linewidth=1)
    rest.set(xlabel="days from $t_0$", ylabel="residual, $\\sigma$", ylim=(-5, 5))
    for caustic in lens_caustics(lens[4], lens[5]):
        sky.plot(caustic.real, caustic.imag, "C3", linewidth=1)
    sources = track(lens, times)
    sky.plot(sources.real, sources.imag, "k", linewidth=1)
    sky.set(xlabel="$x$, Einstein radii", ylabel="$y$", aspect="equal", title="caustic and source track")
    figure.savefig(path, dpi=100)


def warn(message: str) -> None:
    print(f"Warning: {message}", file=sys.stderr)


def warn_if_bad(chi2: float, freedom: int, data: list[Photometry], source_fluxes: Reals) -> None:
    if chi2 > BAD_CHI2_PER_POINT * freedom:
        warn(f"this fit is bad, with chi2 = {chi2:.0f} for {freedom} degrees of freedom. Do not use its values or "
             "errors. It is a local fit, so give it a better --start.")
    for one, flux in zip(data, source_fluxes):
        if flux <= 0:
            warn(f"this fit is bad, as the source's flux in {one.name} is not positive. Are its values magnitudes?")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="*", type=Path, help="tables whose header names their columns")
    for kind, values in [("flux", "fluxes"), ("mag", "magnitudes")]:
        parser.add_argument(f"--{kind}", action="extend", nargs="+", default=[], type=Path, metavar="FILE",
                            help=f"tables of {values}")
    parser.add_argument("--start", nargs=7, type=float, metavar=tuple(NAMES),
                        help="with alpha in degrees; the default is OGLE-2003-BLG-235")
    parser.add_argument("--gamma", type=float, default=0, help="limb darkening, from 0 to 1")
    parser.add_argument("--plot", type=Path, default=Path("fit.png"), help="the default is fit.png")
    # argparse takes -1e-3 for an option, unless a space comes first.
    arguments = parser.parse_args([f" {word}" if word.startswith("-") and NUMBER.fullmatch(word) else word
                                   for word in sys.argv[1:]])
    if arguments.start is None:
        arguments.start = OGLE_235
        if arguments.files or arguments.flux or arguments.mag:
            warn("with no --start, the fit starts from OGLE-2003-BLG-235, which suits no other event.")
    if not (np.all(np.isfinite(arguments.start)) and min(arguments.start[k] for k in (2, 4, 5, 6)) > 0):
        parser.error("the start must be finite, with tE, s, q and rho positive")
    return arguments


def main(arguments: argparse.Namespace) -> None:
    start = np.array(arguments.start)
    files = [(None, arguments.files), ("flux", arguments.flux), ("mag", arguments.mag)]
    data = [on_scale_of(start[0], read_photometry(path, kind)) for kind, paths in files for path in paths]
    truth = None
    if not data:
        simulated, truth = simulate(start, arguments.gamma)
        data = [simulated]

    began = time.perf_counter()
    fit = Fit(data, start, arguments.gamma)
    guess = fit.first_guess()
    if fit.time.size <= guess.size:
        raise ReadError(f"{fit.time.size} points are too few for {guess.size} parameters")
    print(f"{fit.time.size} points; chi2 starts at {np.sum(fit.residuals(guess)**2):.1f}")
    lowest = np.full(guess.size, -np.inf)
    lowest[[2, 4, 5, 6]] = -start[[2, 4, 5, 6]]
    best = least_squares(fit.residuals, guess, fit.jacobian, (lowest, np.inf), x_scale="jac")
    print(f"chi2 = {2 * best.cost:.1f} after {best.nfev} light curves, in {time.perf_counter() - began:.3f} s")
    if not best.success:
        warn(f"the fit has not converged: {best.message}")

    # The errors are formal ones, from the curvature at the best fit.
    scale = np.maximum(np.linalg.norm(best.jac, axis=0), 1e-100)
    _, singular, directions = np.linalg.svd(best.jac / scale, full_matrices=False)
    errors = np.linalg.norm(directions / np.maximum(singular, 1e-16)[:, None], axis=0) / scale
    lens, fluxes = start + best.x[:7], best.x[7:]
    names = NAMES + [f"{flux} of {one.name}" for flux in ("source", "blend") for one in data]
    for k, (name, value) in enumerate(zip(names, [*lens, *fluxes])):
        true = f"  (true {truth[k]:.10g})" if truth is not None and k < 7 else ""
        print(f"{name:>5} = {value:.10g} +- {errors[k]:.2g}{true}")
    warn_if_bad(2 * best.cost, fit.time.size - guess.size, data, fluxes[:len(data)])
    plot(arguments.plot, data, lens, fluxes, arguments.gamma)
    print(f"Wrote {arguments.plot}")


if __name__ == "__main__":
    try:
        main(parse_arguments())
    except (ReadError, RootsError, OSError) as error:
        sys.exit(str(error))
