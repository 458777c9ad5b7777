"""A lens's light curve, and its fit to photometry by least squares."""
from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import least_squares

from cmplx_roots_sg import Complexes, Integers, Reals, lens_model
from photometry import Photometry

NAMES = ["t0", "u0", "tE", "alpha", "s", "q", "rho"]
T0, U0, TE, ALPHA, S, Q, RHO = range(7)
ONE_LENS = [T0, U0, TE, RHO]
# A fit that the data do not hold must stop somewhere. These are for tE, s, q and rho tE, in days.
LEAST, MOST = np.array([0.01, 0.03, 1e-8, 1e-5]), np.array([3000, 30, 1e4, 5])
LOGARITHMIC = [TE, S, Q, RHO]
# A soft loss grows only in proportion to a residual of more than this many errors.
SOFT_KNEE = 3


class Data(NamedTuple):
    """All the files' points, file after file and each in order of time."""
    time: Reals
    flux: Reals
    error: Reals
    file: Integers

    @staticmethod
    def of(files: list[Photometry]) -> Data:
        time, flux, error = (np.concatenate([one[k] for one in files]) for k in (1, 2, 3))
        file = np.repeat(np.arange(len(files), dtype=np.intc), [one.time.size for one in files])
        return Data(time, flux, error, file).only(np.lexsort((time, file)))

    def only(self, chosen: Any) -> Data:
        return Data(*(column[chosen] for column in self))

    def sums(self, values: Reals) -> Reals:
        """Over each file's points, along the last axis."""
        result: Reals = np.add.reduceat(values, np.searchsorted(self.file, np.arange(self.file[-1] + 1)), -1)
        return result

    def fluxes(self, light: Reals, flux: Reals) -> tuple[Reals, Reals]:
        """Each file's source flux and blend flux. Either argument may be a stack."""
        weight = self.error**-2
        mean_light, mean_flux = (self.sums(weight * values) / self.sums(weight) for values in (light, flux))
        change = light - mean_light[..., self.file]
        source = self.sums(weight * change * flux) / (self.sums(weight * change**2) + 1e-20 * self.sums(weight))
        return source, mean_flux - source * mean_light

    def residuals(self, light: Reals, flux: Reals | None = None) -> Reals:
        """The flux less its best model, in units of the error."""
        flux = self.flux if flux is None else flux
        source, blend = self.fluxes(light, flux)
        result: Reals = (flux - source[..., self.file] * light - blend[..., self.file]) / self.error
        return result

    def changes(self, light: Reals, derivatives: Reals) -> Reals:
        """How the model changes with each row of derivatives, beyond what the fluxes can make up."""
        return self.residuals(light, derivatives * self.fluxes(light, self.flux)[0][self.file])


def track(lens: Reals, times: Reals, alpha: Any = None) -> Complexes:
    turn = np.exp(1j * np.radians(lens[ALPHA] if alpha is None else alpha))
    sources: Complexes = -((times - lens[T0]) / lens[TE] + 1j * lens[U0]) * turn
    return sources


def magnifications(lens: Reals, times: Reals, gamma: float, tolerance: float = 1e-4) -> Reals:
    return lens_model(track(lens, times), lens[S], lens[Q], lens[RHO], gamma, tolerance, statuses=True)[0]


def light_curve(lens: Reals, times: Reals, gamma: float, tolerance: float = 1e-5,
                threads: int = 1) -> tuple[Reals, Reals]:
    """The magnifications, and a row of their derivatives for each of NAMES."""
    t0, _, einstein_time, alpha, s, q, rho = lens
    sources, turn = track(lens, times), np.exp(1j * np.radians(alpha))
    # Where a rim just touches a caustic, the derivative has a caveat. It still points the way.
    model = lens_model(sources, s, q, rho, gamma, tolerance, threads, gradients=True, statuses=True)
    moves = [turn / einstein_time, -1j * turn, turn * (times - t0) / einstein_time**2, 1j * sources * np.radians(1)]
    by_x, by_y, *others = np.nan_to_num(model.gradients.T, posinf=0, neginf=0)
    return model.magnifications, np.array([by_x * np.real(move) + by_y * np.imag(move) for move in moves] + others[:3])


def darkening_factor(lens: Reals, times: Reals, gamma: float) -> Any:
    """It changes little during a fit, so a uniform star times this can stand in for the far slower darkened one."""
    return magnifications(lens, times, gamma) / magnifications(lens, times, 0) if gamma else 1.0


class Solution(NamedTuple):
    chi2: float
    lens: Reals
    curves: int = 0  # How many light curves the fit took.
    is_converged: bool = True


def fit(data: Data, start: Reals, gamma: float, tolerance: float, most_curves: int = 300, factor: Any = 1.0,
        threads: int = 1, loss: str = "linear", holds_q: bool = False) -> Solution:
    """The fluxes are solved for at each step. With q = 0 it fits one lens. `factor` multiplies the magnifications.

    Its unknowns have u0 tE and rho tE, which the data fix far better than u0 and rho.
    """
    free = ONE_LENS if start[Q] == 0 else [k for k in range(7) if k != Q or not holds_q]
    origin = start * [1, start[TE], 1, 1, 1, 1, start[TE]]
    low, high = np.full(7, -np.inf), np.full(7, np.inf)
    sizes = np.where(origin[LOGARITHMIC] > 0, origin[LOGARITHMIC], 1)
    low[LOGARITHMIC], high[LOGARITHMIC] = np.minimum(np.log(LEAST / sizes), -1), np.maximum(np.log(MOST / sizes), 1)
    last: dict[bytes, tuple[Reals, Reals]] = {}

    def lens_of(unknowns: Reals) -> Reals:
        steps = np.zeros(7)
        steps[free] = unknowns
        lens: Reals = origin + steps
        lens[LOGARITHMIC] = origin[LOGARITHMIC] * np.exp(steps[LOGARITHMIC])
        lens[[U0, RHO]] /= lens[TE]
        return lens

    def linearised(unknowns: Reals) -> tuple[Reals, Reals]:
        # SciPy asks for the residuals and the Jacobian apart, and one call gives both.
        if unknowns.tobytes() not in last:
            lens = lens_of(unknowns)
            light, by = (part * factor for part in light_curve(lens, data.time, gamma, tolerance, threads))
            by[LOGARITHMIC] *= lens[LOGARITHMIC, None]
            by[TE] -= lens[U0] * by[U0] + by[RHO]
            by[U0] /= lens[TE]
            last.clear()
            last[unknowns.tobytes()] = data.residuals(light), -data.changes(light, by[free]).T
        return last[unknowns.tobytes()]

    # A first step of these sizes changes the curve, but does not lose its features.
    size = max(np.sqrt(min(start[Q], 0.01)), start[RHO], 1e-3)
    width = start[TE] * max(abs(start[U0]), start[RHO])
    scale = np.array([0.1 * width, 0.1 * width, 0.3, 10, size, 1, 1])[free]
    best = least_squares(lambda x: linearised(x)[0], np.zeros(len(free)), lambda x: linearised(x)[1],
                         (low[free], high[free]), x_scale=scale, max_nfev=most_curves, ftol=tolerance / 30,
                         loss=loss, f_scale=SOFT_KNEE)
    return Solution(2 * best.cost, lens_of(best.x), best.nfev, best.success)


def formal_errors(data: Data, lens: Reals, gamma: float) -> tuple[Reals, Reals]:
    """The fluxes, and the errors of the lens and then of those, from the curvature at the best fit."""
    light, by = light_curve(lens, data.time, gamma, threads=0)
    source, blend = data.fluxes(light, data.flux)
    member = np.arange(source.size)[:, None] == data.file
    jacobian = (np.vstack([by * source[data.file], member * light, member]) / data.error).T
    scale = np.maximum(np.linalg.norm(jacobian, axis=0), 1e-100)
    _, singular, directions = np.linalg.svd(jacobian / scale, full_matrices=False)
    return np.append(source, blend), np.linalg.norm(directions / np.maximum(singular, 1e-16)[:, None], axis=0) / scale
