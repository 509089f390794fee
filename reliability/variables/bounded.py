"""Distributions with bounds: uniform, exponential, and any other one cut off."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability.arrays import FloatArray
from reliability.errors import ProblemError
from reliability.variables.distribution import TwoTailed
from reliability.variables.family import Frozen
from reliability.variables.from_scipy import as_distribution
from reliability.variables.tails import (
    floats,
    log_between,
    log_complement,
    log_phi,
    safe_log,
    standard_of,
)


def _check_order(lower: float, upper: float) -> None:
    if not lower < upper:
        raise ProblemError(f"lower ({lower:g}) must be below upper ({upper:g})")


class Uniform(Frozen, TwoTailed):
    """Equally likely between `lower` and `upper`.

    Example:
        >>> Uniform(20, 40).mean
        30.0
    """

    lower: float
    upper: float

    def __init__(self, lower: float, upper: float) -> None:
        _check_order(lower, upper)
        self._set(lower=lower, upper=upper)
        self._set(mean=(lower + upper) / 2, std=(upper - lower) / math.sqrt(12))

    def from_standard(self, u: ArrayLike) -> FloatArray:
        inset = (self.upper - self.lower) * special.ndtr(-np.abs(u))
        return floats(np.where(floats(u) < 0, self.lower + inset, self.upper - inset))

    def slope(self, u: ArrayLike) -> FloatArray:
        return floats((self.upper - self.lower) * np.exp(log_phi(floats(u))))

    def _log_tails(self, x: ArrayLike) -> tuple[FloatArray, FloatArray]:
        x, width = floats(x), self.upper - self.lower
        return safe_log((x - self.lower) / width), safe_log((self.upper - x) / width)

    def pdf(self, x: ArrayLike) -> FloatArray:
        return ((floats(x) >= self.lower) & (floats(x) <= self.upper)) / (self.upper - self.lower)

    def __repr__(self) -> str:
        return f"Uniform({self.lower!r}, {self.upper!r})"


class Exponential(Frozen):
    """Starts at `lower`. Its standard deviation is `mean` − `lower`.

    Example:
        >>> Exponential(3.0, lower=1.0).std
        2.0
    """

    lower: float

    def __init__(self, mean: float, *, lower: float = 0.0) -> None:
        if not mean > lower:
            raise ProblemError(f"the mean of an exponential variable must exceed {lower:g}")
        self._set(mean=mean, lower=lower, std=mean - lower)

    def from_standard(self, u: ArrayLike) -> FloatArray:
        return floats(self.lower - self.std * special.log_ndtr(-floats(u)))

    def logcdf(self, x: ArrayLike) -> FloatArray:
        return log_complement(self.logsf(x))

    def logsf(self, x: ArrayLike) -> FloatArray:
        return np.minimum(self.lower - floats(x), 0) / self.std

    def pdf(self, x: ArrayLike) -> FloatArray:
        return np.where(floats(x) < self.lower, 0.0, self.sf(x) / self.std)

    def __repr__(self) -> str:
        return f"Exponential({self.mean!r}, lower={self.lower!r})"


class Truncated(TwoTailed):
    """`parent`, given that it lies between `lower` and `upper`.

    `mean` and `std` are those after the cut.

    Example:
        >>> from reliability import Normal
        >>> round(Truncated(Normal(0, 1), lower=0).mean, 3)
        0.798
    """

    def __init__(self, parent: object, lower: float = -np.inf, upper: float = np.inf) -> None:
        _check_order(lower, upper)
        self.parent, self.lower, self.upper = as_distribution(parent), float(lower), float(upper)
        self._low, self._high = self.parent.to_standard([lower, upper])
        self._log_mass = float(log_between(self._low, self._high))
        if not self._log_mass > -600:
            raise ProblemError(
                f"the distribution has no probability between {lower:g} and {upper:g}; "
                "move lower or upper"
            )

    def _log_tails(self, x: ArrayLike) -> tuple[FloatArray, FloatArray]:
        u = np.clip(self.parent.to_standard(x), self._low, self._high)
        below, above = log_between(self._low, u), log_between(u, self._high)
        return below - self._log_mass, above - self._log_mass

    def pdf(self, x: ArrayLike) -> FloatArray:
        inside = (floats(x) >= self.lower) & (floats(x) <= self.upper)
        return np.where(inside, self.parent.pdf(x) * math.exp(-self._log_mass), 0.0)

    def from_standard(self, u: ArrayLike) -> FloatArray:
        log_cdf = special.log_ndtr
        below = np.logaddexp(log_cdf(self._low), self._log_mass + log_cdf(u))
        above = np.logaddexp(log_cdf(-self._high), self._log_mass + log_cdf(-floats(u)))
        return np.clip(self.parent.from_standard(standard_of(below, above)), self.lower, self.upper)

    def __repr__(self) -> str:
        return f"Truncated({self.parent!r}, {self.lower!r}, {self.upper!r})"
