"""The event as one lens would make it, and the places where the data depart from that."""
from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from scipy.ndimage import median_filter

from cmplx_roots_sg import Reals

from .model import RHO, T0, TE, U0, Data, Solution, darkening_factor, fit, magnifications

TOLERANCE = 1e-4
# A size that gains this much chi2 may be real.
REAL_GAIN = 30
# That of a typical bulge star in the I band.
USUAL_GAMMA = 0.45
# A point this many errors from one lens is a suspect, if those beside it are under the second number.
OUTLIER, ORDINARY = 4.5, 2.5


class Anomaly(NamedTuple):
    time: float
    half_length: float


class Event(NamedTuple):
    data: Data
    is_suspect: Any  # A lone point that is far from one lens may be an outlier, or a caustic's edge.
    scales: Reals  # What each file's errors must be multiplied by.
    lens: Reals  # Fitted with little weight on the anomalies.
    gamma: float
    has_size: bool

    @property
    def scaled(self) -> Data:
        """Without the suspects, and with errors that match the scatter."""
        return self.data._replace(error=self.data.error * self.scales[self.data.file]).only(~self.is_suspect)

    def outliers(self, lens: Reals) -> tuple[Any, Reals]:
        """The suspects that this lens does not explain, and every point's residual in units of the scatter."""
        light = magnifications(lens, self.data.time, self.gamma)
        trusted = self.data._replace(error=self.data.error * np.where(self.is_suspect, 1e6, 1))
        misses = trusted.residuals(light) * trusted.error / (self.data.error * self.scales[self.data.file])
        return self.is_suspect & (np.abs(misses) > OUTLIER), misses

    def fitted(self, lens: Reals, most_curves: int) -> Solution:
        """Suspects pull only gently at first. One that stays an outlier adds a fixed amount to chi2."""
        for _ in range(2):
            inflation = np.where(self.is_suspect, np.sqrt(1 + (self.outliers(lens)[1] / 3)**2), 1)
            lens = fit(self.data._replace(error=self.data.error * inflation), lens, 0, TOLERANCE, most_curves // 3,
                       darkening_factor(lens, self.data.time, self.gamma)).lens
        is_outlier = self.outliers(lens)[0]
        best = fit(self.data.only(~is_outlier), lens, self.gamma, TOLERANCE, 5 if self.gamma else most_curves)
        return best._replace(chi2=best.chi2 + np.sum((OUTLIER * self.scales[self.data.file[is_outlier]])**2))


def _first_guesses(data: Data) -> list[Reals]:
    """The best of a grid of point lenses. The brightest points may be a planet's, so the peak is tried at many."""
    height = np.concatenate([median_filter((one.flux - np.quantile(one.flux, 0.2)) / np.median(one.error), 3)
                             for one in (data.only(data.file == k) for k in np.unique(data.file))])
    ranks = np.unique(np.geomspace(1, max(data.time.size / 4, 1), 40).astype(int)) - 1
    widths, impacts = (grid.reshape(-1, 1) for grid in np.meshgrid(np.geomspace(0.02, 80, 12), [0.005, 0.08, 0.7]))
    nodes: list[tuple[float, list[float]]] = []
    for t0 in data.time[np.argsort(-height)[ranks]]:
        squares = impacts**2 * (1 + ((data.time - t0) / widths)**2)
        light = (squares + 2) / np.sqrt(squares * (squares + 4))
        losses = np.abs(data.residuals(light)).sum(1)
        losses[data.fluxes(light, data.flux)[0] @ data.sums(1 / data.error) <= 0] *= 2
        k = np.argmin(losses)
        nodes.append((losses[k], [t0, impacts[k, 0], min(widths[k, 0] / impacts[k, 0], 300), 0, 0, 0, 1e-5]))
    nodes.sort(key=lambda node: node[0])
    guesses = np.array([node[1] for node in nodes[:8:3]])
    guesses[:, U0] = np.maximum(guesses[:, U0], 1e-3)
    return list(guesses)


def _misses(data: Data, lens: Reals, gamma: float) -> Reals:
    return data.residuals(magnifications(lens, data.time, gamma))


def _plausible(lens: Reals) -> Reals:
    """Only blending tells tE from u0, and a strong anomaly can drive that to either extreme."""
    factor = abs(lens[U0]) / 0.2 if abs(lens[U0]) > 1.5 else 100 / lens[TE] if lens[TE] > 400 else 1
    return np.array([lens[T0], lens[U0] / factor, lens[TE] * factor, 0, 0, 0, lens[RHO] / factor])


def _robust_fit(data: Data, lens: Reals, gamma: float) -> tuple[Solution, Reals]:
    """Cauchy's loss, by reweighting. Also returns the residuals, with the fluxes of that fit."""
    inflation = np.ones(data.time.size)
    for _ in range(4):
        weighted = data._replace(error=data.error * inflation)
        lens = _plausible(fit(weighted, lens, gamma, TOLERANCE, 25).lens)
        misses = _misses(weighted, lens, gamma) * inflation
        inflation = np.sqrt(1 + (misses / 3)**2)
    return Solution(float(18 * np.log(inflation).sum()), lens), misses


def _with_size(lens: Reals, share: float) -> Reals:
    """A peak of the same height, but made by a source that passes this share of its radius from the lens."""
    sized = lens.copy()
    sized[RHO] = 1.8 * abs(lens[U0]) / (1 + share**2)
    sized[U0] = share * sized[RHO]
    return sized


def _is_suspect(data: Data, misses: Reals) -> Any:
    """A planet moves neighbouring points together."""
    order = np.argsort(data.time)
    sizes = np.pad(np.abs(misses[order]), 1)
    is_alone = np.empty(order.size, bool)
    is_alone[order] = np.maximum(sizes[:-2], sizes[2:]) < np.maximum(ORDINARY, sizes[1:-1] / 10)
    return is_alone & (np.abs(misses) > OUTLIER) & (np.bincount(data.file)[data.file] > 5)


def _event(data: Data, lens: Reals, misses: Reals, gamma: float, has_size: bool) -> Event:
    # Differences between neighbours show the noise, and hardly any of the planet.
    scales = np.ones(data.file[-1] + 1)
    for k in np.flatnonzero(np.bincount(data.file) > 10):
        scales[k] = max(1, 1.05 * np.median(np.abs(np.diff(misses[data.file == k]))))
    upright = np.array([lens[T0], abs(lens[U0]), *lens[TE:]])
    return Event(data, _is_suspect(data, misses / scales[data.file]), scales, upright, gamma, has_size)


def describe_event(data: Data, gamma: float | None) -> list[Event]:
    """A planet can mimic the star's size or its darkening, so there are several readings. The first has a small star.

    With no gamma, a large star is darkened. It is also tried as uniform if one lens fits better so.
    """
    point, misses = min((_robust_fit(data, guess, 0) for guess in _first_guesses(data)), key=lambda one: one[0].chi2)
    events, to_beat = [], point.chi2 - REAL_GAIN
    for trial in [USUAL_GAMMA, 0.0] if gamma is None else [gamma]:
        sized, own = min((_robust_fit(data, _with_size(point.lens, share), trial) for share in (0.4, 0.9, 1.5)),
                         key=lambda one: one[0].chi2)
        if sized.chi2 < to_beat:
            to_beat = sized.chi2
            events.append(_event(data, sized.lens, own, trial, True))
    small = point.lens.copy()
    small[RHO] = min(small[RHO], 0.1 * abs(small[U0]))
    return [_event(data, small, misses, gamma or 0.0, False)] + events


def best_single_lens(event: Event) -> Solution:
    return min((event.fitted(start, 100) for start in (event.lens, _with_size(event.lens, 0.9))),
               key=lambda one: one.chi2)


def find_anomalies(event: Event, count: int = 3) -> list[Anomaly]:
    """The runs of points that lie farthest to one side of the model."""
    data = event.scaled
    order = np.argsort(data.time)
    times, misses = data.time[order], _misses(data, event.lens, event.gamma)[order]
    found: list[Anomaly] = []
    for _ in range(count):
        sums = np.append(0, np.cumsum(misses))
        runs = [(np.abs(sums[length:] - sums[:-length]) / np.sqrt(length), length)
                for length in np.unique(np.geomspace(2, max(times.size / 3, 2), 25).astype(int))]
        scores, length = max(runs, key=lambda run: float(run[0].max()))
        if found and scores.max() < 6:
            break
        run = slice(int(np.argmax(scores)), int(np.argmax(scores)) + length)
        weights = misses[run]**2 + 1e-300
        middle = np.average(times[run], weights=weights)
        spread = 2 * np.sqrt(np.average((times[run] - middle)**2, weights=weights))
        found.append(Anomaly(float(middle), float(np.clip(spread / event.lens[TE], 3e-4, 0.2) * event.lens[TE])))
        misses[run] = 0
    return found


def binned(event: Event, anomalies: list[Anomaly]) -> Data:
    """Bins are short at the peak and at each anomaly, and grow with the distance from them."""
    # Beside an anomaly, a suspect may well be a caustic's edge.
    is_far = np.all([np.abs(event.data.time - one.time) > 2 * one.half_length for one in anomalies], 0)
    data, lens = event._replace(is_suspect=event.is_suspect & is_far).scaled, event.lens
    place = 10 * np.arcsinh((data.time - lens[T0]) / (lens[TE] * max(lens[U0], lens[RHO] / 2)))
    for anomaly in anomalies:
        place += 6 * np.arcsinh((data.time - anomaly.time) / anomaly.half_length)
    firsts = np.flatnonzero(np.append(True, (np.diff(np.floor(place)) != 0) | (np.diff(data.file) != 0)))
    weight = data.error**-2
    total = np.add.reduceat(weight, firsts)
    time = np.add.reduceat(weight * (data.time - lens[T0]), firsts) / total + lens[T0]
    # What is averaged is the departure from one lens, whose own curvature would bias a long bin.
    light, middles = (magnifications(lens, own, event.gamma) for own in (data.time, time))
    source = data.fluxes(light, data.flux)[0]
    flux = np.add.reduceat(weight * (data.flux - source[data.file] * light), firsts) / total
    return Data(time, flux + source[data.file[firsts]] * middles, total**-0.5, data.file[firsts])
