#!/usr/bin/env python3
"""Prints the Python table of docs/speed.md, for the installed package.

Usage: python_speed.py [TABLE ...], where the tables are the photometry of OGLE-2003-BLG-235, as
MulensModel has them. Without them, or without MulensModel, its row is left out.
"""
import sys
import timeit

import numpy as np

import cmplx_roots_sg as sg


def best(*jobs, rounds=7):
    """The jobs take turns, so that a busy moment slows them alike."""
    return np.min([[timeit.timeit(job, number=1) for job in jobs] for _ in range(rounds)], axis=0)


def print_row(name, peer, seconds, count, must, aim):
    print(f"| {name} | {peer} | {1e6 * seconds[0] / count:.3g} | {seconds[1] / seconds[0]:.1f} | {must} | {aim} |")


def time_quintics(random):
    polys = list(random.normal(size=(2000, 6)) + 1j * random.normal(size=(2000, 6)))
    np.testing.assert_allclose(np.sort(sg.roots(polys[0])), np.sort(np.roots(polys[0][::-1])))
    backwards = [poly[::-1].copy() for poly in polys]
    seconds = best(lambda: list(map(sg.roots, polys)), lambda: list(map(np.roots, backwards)))
    print_row("`roots` of one complex quintic", "`numpy.roots`", seconds, len(polys), 20, 25)


def time_images():
    sources = np.linspace(-1, 1, 2000) + 0.05j
    for name, call, lens in [("`lens_images`", sg.lens_images, (1.1, 0.01)),
                             ("`multilens_images`, 3 lenses", sg.multilens_images, ([0, 1.1, 0.9j], [1, 0.01, 0.001]))]:
        seconds = best(lambda: call(sources, *lens), lambda: [call(source, *lens) for source in sources.tolist()])
        print_row(name, "a loop in Python", seconds, sources.size, 5, 5)


def wave(random, degree):
    """The kind of chebyshev_wave in more.hpp."""
    frequencies, phases = (degree - 9 * np.cbrt(degree)) * random.uniform(0.7, 1, 3), random.uniform(0, 2 * np.pi, 3)
    return np.polynomial.chebyshev.chebinterpolate(lambda x: np.sin(np.outer(x, frequencies) + phases).sum(1), degree)


def time_series(random, degree, must, aim):
    waves = [wave(random, degree) for _ in range(8)]
    inside = [np.sort(x[(x.imag == 0) & (np.abs(x) <= 1)].real)
              for x in (sg.chebyshev_roots(waves[0]), np.polynomial.chebyshev.chebroots(waves[0]))]
    np.testing.assert_allclose(*inside, atol=1e-10)
    seconds = best(lambda: list(map(sg.chebyshev_roots, waves)),
                   lambda: list(map(np.polynomial.chebyshev.chebroots, waves)))
    print_row(f"`chebyshev_roots`, degree {degree}", "`chebroots`", seconds, len(waves), must, aim)


def time_mulensmodel(paths):
    import MulensModel as mm
    data = [mm.MulensData(file_name=path, comments=["\\", "|"], phot_fmt="flux" if "MOA" in path else "mag")
            for path in paths]
    model = mm.Model({"t_0": 2452848.06, "u_0": 0.133, "t_E": 61.5, "rho": 0.00096, "q": 0.0039, "s": 1.12,
                      "alpha": 43.8})
    model.default_magnification_method = "VBM"
    event, seconds, chi2 = mm.Event(data, model), [], []
    for switch in (sg.mulensmodel.install, sg.mulensmodel.uninstall) * 3:
        switch()
        seconds.append(best(event.get_chi2)[0])
        chi2.append(event.get_chi2())
    np.testing.assert_allclose(chi2[0], chi2[1], atol=0.5)
    print_row("MulensModel's chi-squared, discs everywhere", "no adaptor", [min(seconds[::2]), min(seconds[1::2])],
              1, 15, 40)


if __name__ == "__main__":
    print(f"Kernels: {sg.instruction_set()}; NumPy {np.__version__}\n")
    print("| call | beside | µs | times faster | must | aim |\n| --- | --- | --- | --- | --- | --- |")
    generator = np.random.default_rng(1)
    time_quintics(generator)
    time_images()
    time_series(generator, 50, 6, 25)
    time_series(generator, 200, 20, 100)
    if sys.argv[1:]:
        time_mulensmodel(sys.argv[1:])
