#!/usr/bin/env python3
"""Fits a binary lens to photometry by least squares, with the library's derivatives.

With no --start it searches for a planet. With no files it fits data that it simulates. Each file gets a source flux
and a blend flux. It is not for stellar binaries, two sources, or events that show parallax or orbital motion.

The source is at -((t - t0) / tE + i u0) exp(i alpha), with the centre of mass at the origin and the
mass q / (1 + q) on the positive x axis. That alpha is MulensModel's, and pyLIMA's but for its radians.
"""
from __future__ import annotations

import argparse
import os
import sys
import time
from pathlib import Path

# The search has a process on each core, and threads within each would only fight them.
for variable in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ.setdefault(variable, "1")

import numpy as np  # noqa: E402

from cmplx_roots_sg import Reals, RootsError  # noqa: E402
from fitting import model, one_lens, search  # noqa: E402
from fitting.plot import plot  # noqa: E402
from photometry import NUMBER, Photometry, ReadError, read_photometry  # noqa: E402

OGLE_235 = [2452848.06, 0.133, 61.5, 43.8, 1.120, 0.0039, 0.00096]
TOLERANCE = 1e-5
SHORT_DATE_OFFSET = 2450000
# Published errors are often too small by a third, which doubles chi2. Beyond this, the model is at fault.
BAD_CHI2_PER_POINT = 3


def simulate(start: Reals, gamma: float) -> tuple[Photometry, Reals]:
    """A season of data, denser about the peak, from a lens that is a little off the start."""
    random = np.random.default_rng(1)
    truth = start * [1, 1.002, 0.999, 1.001, 1.0003, 1.02, 1.15]
    times = start[0] + start[2] * np.sort(np.append(random.uniform(-2, 2, 500), random.uniform(-0.3, 0, 1500)))
    flux = 100 * model.magnifications(truth, times, gamma, TOLERANCE) + 30
    error = 0.5 * np.sqrt(flux)
    return Photometry("simulated", times, random.normal(flux, error), error), truth


def on_scale_of(t0: float, data: Photometry) -> Photometry:
    """Many files leave 2450000 off their Julian dates."""
    for offset in (0, SHORT_DATE_OFFSET, -SHORT_DATE_OFFSET):
        if np.min(np.abs(data.time + offset - t0)) < 3000:
            if offset != 0:
                print(f"{data.name}: added {offset} to its times")
            return data._replace(time=data.time + offset)
    raise ReadError(f"{data.name}: none of its times is near {t0}, which is t0 or the middle of another file")


def warn(message: str) -> None:
    print(f"Warning: {message}", file=sys.stderr)


def warn_if_bad(chi2: float, freedom: int, data: list[Photometry], source_fluxes: Reals) -> None:
    if chi2 > BAD_CHI2_PER_POINT * freedom:
        warn(f"this fit is bad, with chi2 = {chi2:.0f} for {freedom} degrees of freedom. Do not use its values or "
             "errors. Try another --start, or none; or the event may not be a planet's.")
    for one, flux in zip(data, source_fluxes):
        if flux <= 0:
            warn(f"this fit is bad, as the source's flux in {one.name} is not positive. Are its values magnitudes?")


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="*", type=Path, help="tables whose header names their columns")
    for kind, values in [("flux", "fluxes"), ("mag", "magnitudes")]:
        parser.add_argument(f"--{kind}", action="extend", nargs="+", default=[], type=Path, metavar="FILE",
                            help=f"tables of {values}")
    parser.add_argument("--start", nargs=7, type=float, metavar=tuple(model.NAMES),
                        help="with alpha in degrees; without it, the program searches")
    parser.add_argument("--gamma", type=float, help="limb darkening, from 0 to 1")
    parser.add_argument("--plot", type=Path, default=Path("fit.png"), help="the default is fit.png")
    # argparse takes -1e-3 for an option, unless a space comes first.
    arguments = parser.parse_args([f" {word}" if word.startswith("-") and NUMBER.fullmatch(word) else word
                                   for word in sys.argv[1:]])
    start = arguments.start
    if arguments.gamma is not None and not 0 <= arguments.gamma <= 1:
        parser.error("gamma must be from 0 to 1")
    if start and not (np.all(np.isfinite(start)) and min(start[k] for k in model.LOGARITHMIC) > 0):
        parser.error("the start must be finite, with tE, s, q and rho positive")
    return arguments


def report_search(result: search.Result) -> None:
    best = result.minima[0]
    print("Other minima:\n" + "".join(f"{name:>14}" for name in ["delta chi2", *model.NAMES]))
    for one in result.minima[1:]:
        is_twin = search.are_alike(one.lens, result.twin.lens, 0.3)
        print(f"{one.chi2 - best.chi2:14.1f}{one.lens[0]:14.4f}" + "".join(f"{value:14.5g}" for value in one.lens[1:])
              + "  the twin, from 1/s" * is_twin)
    if search.are_alike(best.lens, result.twin.lens, 0.3):
        print("A fit from 1/s returns to the best solution, so that has no twin.")
    print(f"The gain over one lens is delta chi2 {result.single.chi2 - best.chi2:.1f}.")
    if not search.is_convincing(result):
        print("That gain is not convincing, so this search found no planet. Do not use the values above.")


def main(arguments: argparse.Namespace) -> None:
    start = None if arguments.start is None else np.array(arguments.start)
    named = [(None, arguments.files), ("flux", arguments.flux), ("mag", arguments.mag)]
    files, truth = [read_photometry(path, kind) for kind, paths in named for path in paths], None
    if not files:
        simulated, truth = simulate(np.array(OGLE_235) if start is None else start, arguments.gamma or 0)
        files = [simulated]
    t0 = max(float(np.median(one.time)) for one in files) if start is None else start[0]
    data = model.Data.of([on_scale_of(t0, one) for one in files])
    unknowns, gamma = 7 + 2 * len(files), arguments.gamma or 0.0
    if data.time.size <= unknowns:
        raise ReadError(f"{data.time.size} points are too few for {unknowns} parameters")

    began, result = time.perf_counter(), None
    if start is None:
        result = search.search(data, arguments.gamma)
        event = result.event
        if event.gamma != gamma:
            print(f"The peak shows a darkened star, so gamma is {event.gamma}; give your own with --gamma")
        gamma, start = event.gamma, result.minima[0].lens
        is_outlier = event.outliers(start)[0]
        if is_outlier.any():
            print(f"Left out {is_outlier.sum()} lone points that are over {one_lens.OUTLIER} errors from the model")
        data = data.only(~is_outlier)
    misses = data.residuals(model.magnifications(start, data.time, gamma, TOLERANCE))
    print(f"{data.time.size} points; chi2 starts at {misses @ misses:.1f}")
    best = model.fit(data, start, gamma, TOLERANCE, threads=0)
    print(f"chi2 = {best.chi2:.1f} after {best.curves} light curves, in {time.perf_counter() - began:.3f} s")
    if not best.is_converged:
        warn("the fit has not converged.")

    fluxes, errors = model.formal_errors(data, best.lens, gamma)
    names = model.NAMES + [f"{flux} of {one.name}" for flux in ("source", "blend") for one in files]
    for k, (name, value) in enumerate(zip(names, [*best.lens, *fluxes])):
        true = f"  (true {truth[k]:.10g})" if truth is not None and k < 7 else ""
        print(f"{name:>5} = {value:.10g} +- {errors[k]:.2g}{true}")
    if result:
        report_search(result)
    warn_if_bad(best.chi2, data.time.size - unknowns, files, fluxes[:len(files)])
    plot(arguments.plot, [one.name for one in files], data, best.lens, gamma, result)
    print(f"Wrote {arguments.plot}")


if __name__ == "__main__":
    try:
        main(parse_arguments())
    except (ReadError, RootsError, OSError) as error:
        sys.exit(str(error))
