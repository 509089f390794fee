"""The normal, lognormal and gamma distributions."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability.arrays import FloatArray
from reliability.variables.distribution import TwoTailed
from reliability.variables.family import Family
from reliability.variables.tails import floats, log_phi, safe_exp, safe_log


class Normal(Family):
    """The normal distribution, by its `mean` and either `std` or `cov`.

    Example:
        >>> float(Normal(100, cov=0.1).ppf(0.05).round(1))
        83.6
    """

    def to_standard(self, x: ArrayLike) -> FloatArray:
        return (floats(x) - self.mean) / self.std

    def from_standard(self, u: ArrayLike) -> FloatArray:
        return self.mean + self.std * floats(u)

    def slope(self, u: ArrayLike) -> FloatArray:
        return np.full(np.shape(u), self.std)

    def logcdf(self, x: ArrayLike) -> FloatArray:
        return floats(special.log_ndtr(self.to_standard(x)))

    def logsf(self, x: ArrayLike) -> FloatArray:
        return floats(special.log_ndtr(-self.to_standard(x)))

    def pdf(self, x: ArrayLike) -> FloatArray:
        return np.exp(log_phi(self.to_standard(x))) / self.std


class Lognormal(Family):
    """ln X is normal with `log_mean` and `log_std`. Give the `mean` and `std` or `cov` of X.

    Example:
        >>> float(Lognormal(100, cov=0.1).ppf(0.05).round(1))
        84.4
    """

    POSITIVE = True
    log_mean: float
    log_std: float

    def _parameters(self) -> dict[str, float]:
        variance = math.log1p(self.cov * self.cov)
        return {"log_mean": math.log(self.mean) - variance / 2, "log_std": math.sqrt(variance)}

    def to_standard(self, x: ArrayLike) -> FloatArray:
        return (safe_log(x) - self.log_mean) / self.log_std

    def from_standard(self, u: ArrayLike) -> FloatArray:
        return np.exp(self.log_mean + self.log_std * floats(u))

    def slope(self, u: ArrayLike) -> FloatArray:
        return self.log_std * self.from_standard(u)

    def logcdf(self, x: ArrayLike) -> FloatArray:
        return floats(special.log_ndtr(self.to_standard(x)))

    def logsf(self, x: ArrayLike) -> FloatArray:
        return floats(special.log_ndtr(-self.to_standard(x)))

    def pdf(self, x: ArrayLike) -> FloatArray:
        x = floats(x)
        return np.exp(log_phi(self.to_standard(x))) / (self.log_std * np.where(x > 0, x, 1.0))


class Gamma(Family, TwoTailed):
    """The gamma distribution, with `shape` 1 / cov² and `scale` mean · cov².

    Example:
        >>> round(Gamma(0.5, cov=0.5).shape, 1)
        4.0
    """

    POSITIVE = True
    shape: float
    scale: float

    def _parameters(self) -> dict[str, float]:
        return {"shape": self.cov**-2, "scale": self.std * self.cov}

    def from_standard(self, u: ArrayLike) -> FloatArray:
        u = floats(u)
        tail = floats(special.ndtr(-np.abs(u)))
        reduced = np.empty(u.shape)
        reduced[u < 0] = special.gammaincinv(self.shape, tail[u < 0])
        reduced[~(u < 0)] = special.gammainccinv(self.shape, tail[~(u < 0)])
        return self.scale * reduced

    def _log_tails(self, x: ArrayLike) -> tuple[FloatArray, FloatArray]:
        reduced = np.maximum(floats(x), 0) / self.scale
        below, above = special.gammainc(self.shape, reduced), special.gammaincc(self.shape, reduced)
        return safe_log(below), safe_log(above)

    def pdf(self, x: ArrayLike) -> FloatArray:
        reduced = np.maximum(floats(x), 0) / self.scale
        log_density = special.xlogy(self.shape - 1, reduced) - reduced - special.gammaln(self.shape)
        return np.where(floats(x) < 0, 0.0, safe_exp(log_density) / self.scale)
