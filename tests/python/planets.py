#!/usr/bin/env python3
"""Counts the simulated planets that fit_binary.py's search finds. Usage: planets.py COUNT [SEED]

The data have nights, clouds, outliers, and errors that are a third too small. A planet is found if the search is
convinced, and ends within 20 in chi2 of a fit that starts from the truth. Each last kind has no planet.
"""
import sys
import time

import numpy as np

from cmplx_roots_sg import lens_caustics
from fitting import model, search
from photometry import Photometry

# The ranges of u0, s, q and rho, and whether the track is aimed at a caustic.
KINDS = {
    "wide": ((0.05, 0.8), (1.15, 2.2), (1e-4, 3e-3), (5e-4, 5e-3), True),
    "close": ((0.05, 0.8), (0.55, 0.9), (1e-4, 3e-3), (5e-4, 5e-3), True),
    "resonant": ((0.02, 0.2), (0.9, 1.12), (5e-4, 1e-2), (5e-4, 3e-3), True),
    "central": ((2e-3, 0.02), (0.5, 2), (1e-4, 5e-3), (3e-4, 2e-3), False),
    "small, nine files": ((0.02, 0.15), (0.92, 1.12), (1e-5, 6e-5), (1e-3, 4e-3), True),
    "covered host": ((5e-4, 4e-3), (0.8, 1.25), (1e-4, 1e-3), (4e-3, 8e-3), False),
    "heavy": ((0.03, 0.4), (0.6, 1.8), (5e-3, 3e-2), (5e-4, 3e-3), False),
    "none": ((3e-3, 0.5), (1, 1), (1e-8, 1e-8), (1e-3, 5e-3), False),
}
T0, LEAST_GAIN = 2459000.0, 500


def draw_lens(random, kind):
    u0, s, q, rho = (np.exp(random.uniform(*np.log(ends))) for ends in KINDS[kind][:4])
    alpha = random.uniform(0, 2 * np.pi)
    if KINDS[kind][4]:
        points = lens_caustics(s, q, 100).ravel()
        target = random.choice(points[np.abs(points) > 0.3 * np.abs(points).max()])
        target += np.sqrt(q) * complex(*random.normal(size=2))
        u0 = min(u0, 0.95 * abs(target))
        alpha = np.angle(-target) - np.angle(random.choice([-1, 1]) * np.sqrt(abs(target)**2 - u0**2) + 1j * u0)
    return np.array([T0, u0, np.exp(random.uniform(np.log(8), np.log(60))), np.degrees(alpha) % 360, s, q, rho])


def observe(random, lens, gamma, sites, count):
    files = []
    for site in range(sites):
        # A bright peak is also followed closely.
        times = T0 + np.append(random.uniform(-90, 90, 2 * count), random.normal(0, 0.4, count // 4 * (lens[1] < 0.01)))
        is_clear = random.random(200) < 0.75
        times = np.sort(times[((times + site / 3) % 1 < 0.4) & is_clear[(times - T0 + 100).astype(int)]])
        source, blend = random.uniform(50, 200), random.uniform(0, 200)
        flux = source * model.magnifications(lens, times, gamma) + blend
        error = np.sqrt(0.05 * flux + 10 + (0.003 * flux)**2) * random.uniform(0.7, 1.5, times.size)
        noise = random.normal(size=times.size) * np.where(random.random(times.size) < 0.01, 8, 1)
        files.append(Photometry(str(site), times, flux + error * noise, error / 1.5))
    return model.Data.of(files)


def draw_event(random, kind):
    """One whose planet the data do show."""
    while True:
        lens, gamma = draw_lens(random, kind), 0.45 if kind == "covered host" else 0
        data = observe(random, lens, gamma, *((9, 1800) if "nine" in kind else (3, 1500)))
        noise = data.error * data.residuals(model.magnifications(lens, data.time, gamma))
        exact = data._replace(flux=data.flux - noise)
        single = model.fit(exact, lens * [1, 1, 1, 0, 0, 0, 1], gamma, 1e-3, 20)
        misses = exact.residuals(model.magnifications(single.lens, data.time, gamma))
        if kind == "none" or np.sort(misses**2)[:-4].sum() > LEAST_GAIN:
            return lens, gamma, data


def trial(kind, seed):
    """Whether the search was right, and a line about it."""
    lens, gamma, data = draw_event(np.random.default_rng(seed), kind)
    began = time.perf_counter()
    result = search.search(data, None, shows_progress=False)
    seconds, best, single = time.perf_counter() - began, result.minima[0], result.single
    is_convinced = search.is_convincing(result)
    excess = best.chi2 - result.event._replace(gamma=gamma).fitted(lens, 30).chi2
    is_right = not is_convinced if kind == "none" else is_convinced and excess < 20
    return is_right, (f"{kind:18} {seed} {'right' if is_right else 'WRONG'} {seconds:4.0f} s, gain "
                      f"{single.chi2 - best.chi2:7.0f}, excess {excess:7.1f}; s {lens[4]:.3f} as {best.lens[4]:.3f}, "
                      f"q {lens[5]:.1e} as {best.lens[5]:.1e}")


if __name__ == "__main__":
    first, right = int(sys.argv[2]) if sys.argv[2:] else 0, 0
    for number in range(first, first + int(sys.argv[1])):
        outcome, line = trial(list(KINDS)[number % len(KINDS)], number)
        right += outcome
        print(line, flush=True)
    print(f"{right} of {sys.argv[1]} right")
