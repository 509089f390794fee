"""What every distribution offers, derived from the little that a subclass must give."""

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability.arrays import FloatArray
from reliability.variables.tails import floats, log_complement, normal_grid, standard_of

_SIGN_BIT = np.int64(-(2**63))
_STEP = 1e-4


class Distribution(ABC):
    """The distribution of one random variable. Every method takes and returns arrays.

    A subclass gives `logcdf`, keeping its relative accuracy where it is close to zero, and `pdf`.
    The rest follows numerically. Give `from_standard` too where it has a closed form: sampling
    spends its time there.
    """

    @abstractmethod
    def logcdf(self, x: ArrayLike) -> FloatArray:
        """ln P(X ≤ x)."""

    @abstractmethod
    def pdf(self, x: ArrayLike) -> FloatArray:
        """The density."""

    def logsf(self, x: ArrayLike) -> FloatArray:
        """ln P(X > x)."""
        return log_complement(self.logcdf(x))

    def cdf(self, x: ArrayLike) -> FloatArray:
        """P(X ≤ x)."""
        return np.exp(self.logcdf(x))

    def sf(self, x: ArrayLike) -> FloatArray:
        """P(X > x)."""
        return np.exp(self.logsf(x))

    def ppf(self, p: ArrayLike) -> FloatArray:
        """The value that X stays below with probability `p`."""
        return self.from_standard(special.ndtri(p))

    def isf(self, p: ArrayLike) -> FloatArray:
        """The value that X exceeds with probability `p`."""
        return self.from_standard(-special.ndtri(p))

    def to_standard(self, x: ArrayLike) -> FloatArray:
        """The standard normal value with the same probability, Φ⁻¹(F(x))."""
        return standard_of(self.logcdf(x), self.logsf(x))

    def from_standard(self, u: ArrayLike) -> FloatArray:
        """The value with the same probability as the standard normal `u`, F⁻¹(Φ(u))."""
        # Bisection over the ordered bit patterns of doubles needs no bracket and ends exactly.
        u = floats(u)
        high = np.full(u.shape, np.float64(1e300).view(np.int64))
        low = -high
        with np.errstate(all="ignore"):
            for _ in range(64):
                middle = (low >> 1) + (high >> 1) + (low & high & 1)
                reached = self.to_standard(_from_rank(middle)) >= u
                low, high = np.where(reached, low, middle), np.where(reached, middle, high)
        return np.where(np.isnan(u), np.nan, _from_rank(high))

    def slope(self, u: ArrayLike) -> FloatArray:
        """The derivative of `from_standard`."""
        u = floats(u)
        lower, upper = self.from_standard(np.stack([u - _STEP, u + _STEP]))
        return floats((upper - lower) / (2 * _STEP))

    @cached_property
    def mean(self) -> float:
        """The mean."""
        values, weights = self._quadrature()
        return float(weights @ values)

    @cached_property
    def std(self) -> float:
        """The standard deviation."""
        values, weights = self._quadrature()
        return float(np.sqrt(weights @ (values - self.mean) ** 2))

    @property
    def cov(self) -> float:
        """The coefficient of variation, infinite for a mean of zero."""
        return self.std / abs(self.mean) if self.mean else np.inf

    def _quadrature(self) -> tuple[FloatArray, FloatArray]:
        # The trapezoidal rule converges geometrically under a Gaussian, and copes with kinks.
        u, weights = normal_grid(12, 4801)
        return self.from_standard(u), weights


class TwoTailed(Distribution):
    """Has a formula for each tail. The smaller tail is the accurate one, and gives the other."""

    @abstractmethod
    def _log_tails(self, x: ArrayLike) -> tuple[FloatArray, FloatArray]:
        """ln P(X ≤ x) and ln P(X > x)."""

    def logcdf(self, x: ArrayLike) -> FloatArray:
        below, above = self._log_tails(x)
        return np.where(below < above, below, log_complement(above))

    def logsf(self, x: ArrayLike) -> FloatArray:
        below, above = self._log_tails(x)
        return np.where(above < below, above, log_complement(below))


def _from_rank(rank: ArrayLike) -> FloatArray:
    rank = np.asarray(rank, dtype=np.int64)
    return np.where(rank < 0, -rank | _SIGN_BIT, rank).view(np.float64)
