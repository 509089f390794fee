"""The maximum of a load that is renewed at the times of a Poisson process."""

import math
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability.arrays import FloatArray
from reliability.loads.checks import not_negative
from reliability.loads.tabulated import MonotoneCurve
from reliability.variables import Distribution
from reliability.variables.tails import floats, log_phi, safe_log

_GRID = np.concatenate(
    [np.arange(-370, -90) / 10, np.arange(-1800, 1800) / 200, np.arange(90, 371) / 10]
)


class RenewalMaximum(Distribution):
    """The maximum over a period in which a load changes `changes` times on average.

    By default F·exp(−changes·F·(1 − F)), which takes upcrossings for independent events (König
    and Marten 1976, equations 13 and 15). With `exact` it is F·exp(−changes·(1 − F)).

    `persistence` is the correlation, in standard normal space, between the load before and after
    a change. It lowers the rate of upcrossings of a sum in which only one term changes.
    """

    def __init__(
        self, load: Distribution, changes: float, *, exact: bool = False, persistence: float = 0.0
    ) -> None:
        self.load, self.changes = load, float(not_negative("changes", changes))
        self.exact, self.persistence = exact, persistence

    def _formula(self, u: FloatArray) -> FloatArray:
        """ln P(maximum ≤ x), from the standard normal value of x as a point-in-time load."""
        jump = math.sqrt((1 - self.persistence) / (1 + self.persistence))
        upcrossing = special.ndtr(-u) if self.exact else 2 * special.owens_t(u, jump)
        return floats(special.log_ndtr(u) - self.changes * upcrossing)

    @cached_property
    def _plateau(self) -> tuple[float, float, float] | None:
        """From, to and ln of the level that bridges a dip of equation 13, keeping the mean.

        With more than 8 changes that equation falls for a while, far below the median.
        """
        from scipy.optimize import isotonic_regression

        u = _GRID[np.abs(_GRID) < 8]
        cdf = np.exp(self._formula(u))
        if np.all(np.diff(cdf) >= -1e-12):
            return None
        widths = np.gradient(self.load.from_standard(u)) + 1e-12 * self.load.std
        level = isotonic_regression(cdf, weights=widths).x
        bridged = np.flatnonzero((np.abs(level - cdf) > 1e-12 * cdf) & (cdf < 0.5))
        return u[max(bridged[0] - 1, 0)], u[bridged[-1] + 1], math.log(level[bridged[0]])

    def _log_cdf(self, u: FloatArray) -> FloatArray:
        log_cdf = self._formula(u)
        if self._plateau is None:
            return log_cdf
        start, end, level = self._plateau
        outside = np.where(u <= start, np.minimum(log_cdf, level), np.maximum(log_cdf, level))
        return np.where((u > start) & (u < end), level, outside)

    def logcdf(self, x: ArrayLike) -> FloatArray:
        return self._log_cdf(self.load.to_standard(x))

    def pdf(self, x: ArrayLike) -> FloatArray:
        u, step = np.clip(self.load.to_standard(x), -37, 37), 1e-5
        rise = np.maximum(self._log_cdf(u + step) - self._log_cdf(u - step), 0) / (2 * step)
        return np.exp(safe_log(rise) + self._log_cdf(u) - log_phi(u)) * self.load.pdf(x)

    @cached_property
    def _inverse(self) -> MonotoneCurve:
        return MonotoneCurve(special.ndtri_exp(self._log_cdf(_GRID)), _GRID)

    def from_standard(self, u: ArrayLike) -> FloatArray:
        return self.load.from_standard(self._inverse(u))

    def _quadrature(self) -> tuple[FloatArray, FloatArray]:
        """Over the load at one time, whose values do not jump at the plateau."""
        edges = np.linspace(-12, 14, 26001)
        mass = -np.diff(-np.expm1(self._log_cdf(edges)))
        return self.load.from_standard((edges[1:] + edges[:-1]) / 2), mass

    def __repr__(self) -> str:
        return f"RenewalMaximum({self.load!r}, {self.changes!r}, exact={self.exact})"
