"""Finds a planet with no starting guess: a scan of s, q and alpha, and then fits from its best distinct nodes."""
from __future__ import annotations

import functools
import multiprocessing
import os
import signal
import sys
from collections.abc import Iterator
from typing import Any, Callable, NamedTuple

import numpy as np

from cmplx_roots_sg import Reals, lens_disc

from .model import (ALPHA, LOGARITHMIC, ONE_LENS, Q, RHO, S, SOFT_KNEE, T0, TE, U0, Data, Solution, darkening_factor,
                    fit, light_curve, magnifications, track)
from .one_lens import Anomaly, Event, best_single_lens, binned, describe_event, find_anomalies

# The whole grid is for central and resonant caustics, which change slowly with alpha.
LOG_SEPARATIONS = np.array([0.01, 0.035, 0.065, 0.1, 0.15, 0.22, 0.3, 0.42, 0.6, 0.85, 1.2])
MASS_RATIOS = np.geomspace(1e-5, 3e-2, 8)
ANGLES = np.arange(0, 360, 5.0)
# An anomaly's own grid has these steps along and across the axis, in Einstein radii of the planet.
ALONG = np.array([-12, -7, -4, -2.5, -1.5, -0.7, 0, 0.7, 1.5, 2.5, 4, 7, 12])
ACROSS = np.array([-4.5, -3.5, -2.7, -2, -1.4, -0.9, -0.4, 0, 0.4, 0.9, 1.4, 2, 2.7, 3.5, 4.5])
# Each round keeps this many of the best, and this many from each decade of q and sector of alpha. Then come the
# sector's width, and the number of light curves for each fit.
ROUNDS = [(32, 2, 20, 10), (14, 1, 180, 40)]
# While the fit is poor, this many starts are thrown about the best ones, in up to this many rounds.
THROWS, MOST_THROWS = 40, 8
# A walk along a valley takes up to this many steps, each of this factor in q.
WALK, STRIDE = 12, 1.2
FINALISTS = 5
ROUGH, FINE = 1e-3, 1e-4
# Measured: the search gains up to about 15 in chi2 from noise alone. Real photometry is worse than that.
CONVINCING = 60


class Cell(NamedTuple):
    lens: Reals  # It gives the track.
    s: float
    q: float
    rho: float
    angles: Reals


class Result(NamedTuple):
    event: Event
    single: Solution  # The best fit of one lens.
    minima: list[Solution]  # The best comes first.
    twin: Solution  # Where a fit from the best one's 1 / s ended.
    nodes: list[Solution]  # The best of each cell.


def centre_of(s: float, q: float) -> float:
    """Where the central caustic is, from the centre of mass. One lens's t0 and u0 are about that point."""
    return -q / (1 + q) * max(s - 1 / s, 0)


def moved(lens: Reals, s: float, q: float) -> Reals:
    """The same track about the central caustic, for another planet."""
    shift = (centre_of(s, q) - (centre_of(lens[S], lens[Q]) if lens[Q] else 0)) * np.exp(1j * np.radians(lens[ALPHA]))
    return np.array([lens[T0] + shift.real * lens[TE], lens[U0] + shift.imag, lens[TE], lens[ALPHA], s, q, lens[RHO]])


def image_separation(u: float) -> float:
    """A planet acts where it lies beside an image. For u < 0 this is the lesser image."""
    return float(u + np.sqrt(u * u + 4)) / 2


def cells_of(event: Event, anomalies: list[Anomaly]) -> Iterator[Cell]:
    lens = event.lens
    rho = lens[RHO] if event.has_size else min(2e-3, 0.4 * lens[U0])
    for s in np.exp(np.append(-LOG_SEPARATIONS, LOG_SEPARATIONS)):
        for q in MASS_RATIOS:
            yield Cell(lens, s, q, rho, ANGLES)
    for anomaly in anomalies:
        source, width = complex(track(lens, np.array(anomaly.time), 0)), anomaly.half_length / lens[TE]
        # The whole grid already resolves what a star on the central caustic can show.
        has_own_grid = 2 * lens[RHO] < abs(source) < 4
        rho = lens[RHO] if event.has_size else min(0.4 * width, 0.4 * lens[U0], 0.01)
        for size in np.unique(np.clip(width * np.array([0.25, 0.5, 1, 2, 4]), 1.5e-3, 0.15)) if has_own_grid else []:
            for side in (1, -1):
                across = ACROSS * min(max(size, 0.5 * width) / abs(source), 0.15)
                angles = np.degrees(across - np.angle(side * source)) % 360
                for along in ALONG[np.abs(ALONG) * size < 0.8]:
                    s = image_separation(side * abs(source)) * np.exp(along * size)
                    yield Cell(lens, s, size**2, rho, angles)


def cells_about(lens: Reals, anomalies: list[Anomaly]) -> Iterator[Cell]:
    """A fit with too large a star has only blurred a sharp crossing. A finer grid can put a caustic's edge on it."""
    rho = min(0.5 * min(one.half_length for one in anomalies) / lens[TE], 0.5 * lens[RHO])
    angles = lens[ALPHA] + np.linspace(-1, 1, 41) * np.clip(np.degrees(20 * rho / (abs(lens[U0]) + rho)), 2, 12)
    for q in lens[Q] * np.array([0.6, 1, 1.6]):
        for along in (-0.3, -0.12, 0, 0.12, 0.3):
            yield Cell(lens, lens[S] * np.exp(along * np.sqrt(min(q, 0.01))), q, max(rho, 2e-4), angles)


def _soft_loss(misses: Reals) -> Any:
    return 2 * SOFT_KNEE**2 * (np.sqrt(1 + (misses / SOFT_KNEE)**2) - 1).sum(-1)


class Scan:
    """Binned data, with a soft loss, since a near miss of a caustic leaves a few huge residuals."""

    def __init__(self, event: Event, data: Data) -> None:
        self.data = data
        light, by = light_curve(event.lens, data.time, event.gamma, FINE)
        self.factor = darkening_factor(event.lens, data.time, event.gamma)
        # The planet has biased one lens's fit. So each node may shift that, to the first order.
        self.shifts = np.linalg.qr(data.changes(light, by[ONE_LENS[:4 if event.has_size else 3]]).T)[0]

    def best_nodes(self, cell: Cell) -> list[Solution]:
        """The deepest minima along alpha, with the best first."""
        lenses = [moved(np.array([*cell.lens[:ALPHA], alpha, *cell.lens[S:RHO], cell.rho]), cell.s, cell.q)
                  for alpha in cell.angles]
        sources = track(np.transpose(lenses)[..., None], self.data.time)
        light = lens_disc(sources, cell.s, cell.q, cell.rho, 0, 3 * ROUGH, statuses=True)[0]
        misses = self.data.residuals(light * self.factor)
        chi2 = _soft_loss(misses - misses @ self.shifts @ self.shifts.T)
        minima = np.flatnonzero((chi2 <= np.roll(chi2, 1)) & (chi2 <= np.roll(chi2, -1)))
        return [Solution(chi2[k], lenses[k]) for k in minima[np.argsort(chi2[minima])[:6]]]

    def best_of(self, cells: list[Cell]) -> list[Solution]:
        return distinct([node for cell in cells for node in self.best_nodes(cell)], 6, 0.15)

    def refined(self, curves: int, start: Solution) -> Solution:
        return fit(self.data, start.lens, 0, ROUGH, curves, self.factor, loss="soft_l1")

    def walked(self, job: tuple[Solution, float]) -> list[Solution]:
        """The minima that are met as q changes by this factor, step by step, and the rest keep the features in place.

        A sharp caustic crossing makes a long and narrow valley, and a single point can put a barrier across it.
        """
        path, factor = [job[0]], job[1]
        while len(path) <= WALK and path[-1].chi2 < 1.5 * path[0].chi2:
            lens = path[-1].lens
            changes = self.data.changes(*light_curve(lens, self.data.time, 0, ROUGH))
            sizes = np.delete(np.linalg.norm(changes, axis=1), Q) + 1e-100
            rates = np.linalg.lstsq(np.delete(changes, Q, 0).T / sizes, -changes[Q], 1e-6)[0] / sizes
            step = np.insert(rates, Q, 1) * lens[Q] * np.log(factor)
            start = lens + step
            start[LOGARITHMIC] = lens[LOGARITHMIC] * np.exp(np.clip(step[LOGARITHMIC] / lens[LOGARITHMIC], -0.5, 0.5))
            path.append(fit(self.data, start, 0, ROUGH, 8, self.factor, loss="soft_l1", holds_q=True))
        losses = [one.chi2 for one in path] + [np.inf]
        return [self.refined(ROUNDS[-1][3], path[k]) for k in range(1, len(path))
                if losses[k] < min(losses[k - 1], losses[k + 1])]

    def poorness(self, solution: Solution) -> float:
        """A fit is poor if this is over 1."""
        return float(solution.chi2 / (1.1 * self.data.time.size + 3 * np.sqrt(2 * self.data.time.size)))


def _polished(event: Event, start: Solution) -> Solution:
    return event.fitted(start.lens, 30)


def upright(solution: Solution) -> Solution:
    """Of two mirror images, the one with a positive u0."""
    lens = solution.lens.copy()
    lens[[U0, ALPHA]] = abs(lens[U0]), (lens[ALPHA] if lens[U0] >= 0 else -lens[ALPHA]) % 360
    return solution._replace(lens=lens)


def are_alike(first: Reals, second: Reals, reach: float) -> bool:
    size = np.sqrt(min(first[Q], second[Q]))
    return bool(abs((first[ALPHA] - second[ALPHA] + 180) % 360 - 180) < 10 * reach
                and abs(np.log(first[S] / second[S])) < (3 * size + 0.01) * reach
                and abs(np.log(first[Q] / second[Q])) < 1.5 * reach)


def distinct(solutions: list[Solution], count: int, reach: float) -> list[Solution]:
    kept: list[Solution] = []
    for one in sorted(map(upright, solutions), key=lambda one: one.chi2):
        if len(kept) < count and not any(are_alike(one.lens, other.lens, reach) for other in kept):
            kept.append(one)
    return kept


def varied(solutions: list[Solution], best: int, each_class: int, sector: float, reach: float) -> list[Solution]:
    """Heavy planets that are very close or wide all look alike, and could take every place."""
    classes: dict[tuple[float, float], list[Solution]] = {}
    for one in map(upright, solutions):
        decade = np.clip(np.floor(np.log10(one.lens[Q]) + 0.01), -5, -2)
        classes.setdefault((decade, one.lens[ALPHA] // sector), []).append(one)
    kept = distinct(solutions, best, reach)
    kept += [one for members in classes.values() for one in distinct(members, each_class, reach)]
    return list({one.lens.tobytes(): one for one in kept}.values())


def relatives(solution: Solution) -> list[Solution]:
    """Planets that make nearly the same curve. The first is at 1 / s, and the second is as far to the other side of
    the image that it perturbs. The rest have a smaller or a larger star."""
    lens = solution.lens
    crossing = -lens[U0] / (np.sin(np.radians(lens[ALPHA])) or 1e-9)
    separations = [1 / lens[S], float(np.clip(image_separation(-crossing)**2 / lens[S], 0.1, 10))]
    return [Solution(np.inf, own) for own in [moved(lens, s, lens[Q]) for s in separations]
            + [lens * [1, 1, 1, 1, 1, 1, factor] for factor in (0.3, 3)]]


def thrown(random: np.random.Generator, solution: Solution) -> Solution:
    """Caustics that are crossed at nearly the right times make many minima, each close to the next."""
    lens, reach = solution.lens.copy(), random.choice([0.3, 1, 2])
    size = np.sqrt(min(lens[Q], 0.01))
    lens[ALPHA] += reach * random.normal() * min(np.degrees(size / max(abs(lens[U0]), size)), 10)
    lens[RHO] = np.clip(lens[RHO] * np.exp(reach * random.normal()), 2e-4, max(lens[RHO], 0.01))
    return Solution(np.inf, moved(lens, lens[S] * np.exp(reach * size * random.normal()),
                                  lens[Q] * np.exp(0.5 * reach * random.normal())))


def is_convincing(result: Result) -> bool:
    """With errors that match the scatter, and without the two points that gain most."""
    data, gamma = result.event.scaled, result.event.gamma
    before, after = (data.residuals(magnifications(one.lens, data.time, gamma))**2
                     for one in (result.single, result.minima[0]))
    return bool(np.sort(before - after)[:-2].sum() > CONVINCING)


# Does one job on each item, in parallel, under a label.
Each = Callable[[str, Callable[[Any], Any], list[Any]], list[Any]]


class Candidates(NamedTuple):
    """What the search of one reading's binned data has found."""
    event: Event
    nodes: list[Solution]
    finalists: list[Solution]  # The best comes first, and its twin last.
    poorness: float


def _search_in(event: Event, each: Each) -> Candidates:
    anomalies = find_anomalies(event)
    scan, random = Scan(event, binned(event, anomalies)), np.random.default_rng(1)
    cells = each("Scanning s, q and alpha", scan.best_nodes, list(cells_of(event, anomalies)))
    nodes, found = [cell[0] for cell in cells if cell], [node for cell in cells for node in cell]
    for (count, each_class, sector, curves), reach in zip(ROUNDS, (1, 0.5)):
        starts = varied(found, count, each_class, sector, reach)
        found = each("Refining", functools.partial(scan.refined, curves), starts)
    refine, idle = functools.partial(scan.refined, ROUNDS[-1][3]), 0
    for attempt in range(MOST_THROWS):
        best = distinct(found, 4, 0.5)
        starts = [other for one in best[:3] for other in relatives(one)]
        if scan.poorness(best[0]) > 1:
            starts += [thrown(random, best[k % len(best) * (k % 3 > 0)]) for k in range(THROWS)]
        if not event.has_size:
            # Blurred fits are outranked by sharp ones that have only part of the anomaly.
            narrowest = min(one.half_length for one in anomalies)
            blurred = distinct([one for one in found if one.lens[RHO] * one.lens[TE] > 3 * narrowest], 3, 0.5)
            zooms = [list(cells_about(one.lens, anomalies)) for one in best[:3] + (blurred if attempt == 0 else [])]
            starts += [node for own in each("Scanning about the best", scan.best_of, zooms) for node in own]
        found += each("Trying their neighbours", refine, starts)
        walks = [(one, factor) for one in distinct(found, 3, 0.5) for factor in (STRIDE, 1 / STRIDE)]
        found += [one for walk in each("Walking along q", scan.walked, walks) for one in walk]
        least = distinct(found, 1, 1)[0]
        idle = idle + 1 if least.chi2 > 0.99 * best[0].chi2 else 0
        if idle >= (2 if scan.poorness(least) > 1 else 1):
            break
    found = distinct(found, FINALISTS, 0.3)
    return Candidates(event, nodes, found + [refine(relatives(found[0])[0])], scan.poorness(found[0]))


def _finished(candidates: Candidates, each: Each) -> Result:
    event = candidates.event
    fitted = each("Fitting every point", functools.partial(_polished, event), candidates.finalists)
    return Result(event, best_single_lens(event), distinct(fitted, len(fitted), 0.3), upright(fitted[-1]),
                  candidates.nodes)


def _ignore_ctrl_c() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def search(data: Data, gamma: float | None, shows_progress: bool = True) -> Result:
    def show(text: str, is_done: bool = True) -> None:
        if shows_progress and (is_done or sys.stderr.isatty()):
            print(text, end="\n" if is_done else "\r", file=sys.stderr, flush=True)

    def each(label: str, job: Callable[[Any], Any], items: list[Any]) -> list[Any]:
        done = []
        for solution in pool.imap(job, items, 1 + len(items) // 100):
            done.append(solution)
            show(f"{label}: {len(done)} of {len(items)}", len(done) == len(items))
        return done

    show("Fitting one lens")
    tried: list[Candidates] = []
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    with multiprocessing.Pool(cores, _ignore_ctrl_c) as pool:
        for event in describe_event(data, gamma):
            # A large star is slow, and needless if a much smaller one has fitted well.
            if not any(one.poorness < 1 and one.finalists[0].lens[RHO] < 0.3 * event.lens[RHO] for one in tried):
                show(f"Searching with a {'large' if event.has_size else 'small'} star, and gamma {event.gamma}")
                tried.append(_search_in(event, each))
        least = min(one.poorness for one in tried)
        results = [_finished(one, each) for one in tried if one.poorness <= max(1, 1.2 * least)]
    # The readings leave out different points, so they are compared on those that all trust.
    trusted = data.only(~np.any([result.event.is_suspect for result in results], 0))

    def chi2(result: Result, solution: Solution) -> float:
        return float(np.sum(trusted.residuals(magnifications(solution.lens, trusted.time, result.event.gamma))**2))

    # If one lens explains any reading, a planet that mends another is only standing in for the darkening.
    return min(results, key=lambda one: chi2(one, one.minima[0]) - (0 if is_convincing(one) else CONVINCING))
