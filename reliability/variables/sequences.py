"""Rectangular load sequences after Ferry Borges and Castanheta, and their extremes."""

import math
from dataclasses import KW_ONLY, dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability.arrays import FloatArray
from reliability.errors import ProblemError
from reliability.variables.distribution import Distribution, TwoTailed
from reliability.variables.extremes import Gumbel
from reliability.variables.from_scipy import as_distribution
from reliability.variables.tails import floats, log_complement, safe_exp, safe_log

# Beyond this, ln Φ(u) underflows and the maximum of k is k times as likely to be exceeded.
_FAR = 30.0


def standard_of_maximum(u: ArrayLike, count: ArrayLike) -> FloatArray:
    """Φ⁻¹(Φ(u)^count). With 1 / count it leads from the maximum back to the single pulse."""
    u = floats(u)
    near = special.ndtri_exp(floats(count) * special.log_ndtr(u))
    if not (u > _FAR).any():
        return floats(near)
    far = -special.ndtri_exp(special.log_ndtr(-np.maximum(u, _FAR)) + np.log(count))
    return floats(np.where(u > _FAR, far, near))


class Intermittent(TwoTailed):
    """A load that is `present` with probability `occurrence`, and otherwise zero.

    `pdf` is the density of the continuous part.
    """

    def __init__(self, present: object, occurrence: float) -> None:
        if not 0 < occurrence <= 1:
            raise ProblemError(f"occurrence must lie above 0 and at most at 1, not {occurrence:g}")
        self.present, self.occurrence = as_distribution(present), float(occurrence)
        mean, std = self.present.mean, self.present.std
        self.mean = occurrence * mean
        self.std = math.sqrt(occurrence * (std**2 + (1 - occurrence) * mean**2))

    def _log_tails(self, x: ArrayLike) -> tuple[FloatArray, FloatArray]:
        x = floats(x)
        below = math.log(self.occurrence) + self.present.logcdf(x)
        above = math.log(self.occurrence) + self.present.logsf(x)
        return (
            np.where(x < 0, below, log_complement(above)),
            np.where(x < 0, log_complement(below), above),
        )

    def pdf(self, x: ArrayLike) -> FloatArray:
        return self.occurrence * self.present.pdf(x)

    def from_standard(self, u: ArrayLike) -> FloatArray:
        u = floats(u)
        values = np.where(np.isnan(u), np.nan, 0.0)
        for sign, log_mass in ((1, self.present.logsf(0.0)), (-1, self.present.logcdf(0.0))):
            log_tail = special.log_ndtr(-sign * u) - math.log(self.occurrence)
            reached = log_tail < log_mass
            if reached.any():
                beyond = special.ndtri_exp(log_tail[reached])
                values[reached] = self.present.from_standard(-sign * beyond)
        return values

    def __repr__(self) -> str:
        return f"Intermittent({self.present!r}, {self.occurrence!r})"


class _Extreme(Distribution):
    SIGN: int

    def __init__(self, pulse: object, count: float) -> None:
        if not 0 < count < math.inf:
            raise ProblemError(f"the number of pulses must be positive, not {count:g}")
        self.pulse, self.count = as_distribution(pulse), float(count)

    def from_standard(self, u: ArrayLike) -> FloatArray:
        single = standard_of_maximum(self.SIGN * floats(u), 1 / self.count)
        return self.pulse.from_standard(self.SIGN * single)

    def _density(self, x: ArrayLike, log_inside: FloatArray) -> FloatArray:
        with np.errstate(invalid="ignore"):
            log_density = safe_log(self.pulse.pdf(x)) + (self.count - 1) * log_inside
        return np.where(np.isnan(log_density), 0.0, self.count * safe_exp(log_density))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.pulse!r}, {self.count!r})"


class Maximum(_Extreme):
    """The largest of `count` independent pulses: F^count (Schobbe 1981, 2.36 and 2.37).

    `count` need not be whole: 1 / 50 turns a maximum over 50 years into that of one year.
    """

    SIGN = 1

    def logcdf(self, x: ArrayLike) -> FloatArray:
        return self.count * self.pulse.logcdf(x)

    def pdf(self, x: ArrayLike) -> FloatArray:
        return self._density(x, self.pulse.logcdf(x))


class Minimum(_Extreme):
    """The least of `count` independent pulses: 1 − (1 − F)^count."""

    SIGN = -1

    def logcdf(self, x: ArrayLike) -> FloatArray:
        return log_complement(self.logsf(x))

    def logsf(self, x: ArrayLike) -> FloatArray:
        return self.count * self.pulse.logsf(x)

    def pdf(self, x: ArrayLike) -> FloatArray:
        return self._density(x, self.pulse.logsf(x))


def maximum_of(pulse: Distribution, count: float) -> Distribution:
    """`Maximum`, in closed form for a Gumbel load (Schobbe 1981, 2.31 and 2.32)."""
    if count == 1:
        return pulse
    if isinstance(pulse, Gumbel) and count > 0:
        return Gumbel(pulse.mean + pulse.scale * math.log(count), pulse.std)
    return Maximum(pulse, count)


@dataclass(frozen=True)
class LoadSequence:
    """`repetitions` independent pulses of equal length, each present with `occurrence`.

    `absent_if_favourable` marks pulses that are themselves maxima, such as annual snow loads.
    They say nothing of how low the load falls, so it counts as zero where it relieves.
    `years` is the period that the pulses fill; sequences that state one must agree on it.

    Example:
        >>> from reliability import Gumbel
        >>> round(LoadSequence(Gumbel(0.5, 0.25), repetitions=50).maximum().mean, 2)
        1.26
    """

    pulse: Distribution
    repetitions: int = 1
    _: KW_ONLY
    occurrence: float = 1.0
    absent_if_favourable: bool = False
    years: float | None = None

    def __post_init__(self) -> None:
        if not 1 <= self.repetitions < math.inf or self.repetitions % 1:
            raise ProblemError(f"repetitions must be whole and at least 1, not {self.repetitions}")
        object.__setattr__(self, "repetitions", int(self.repetitions))
        object.__setattr__(self, "pulse", as_distribution(self.pulse))
        self.point_in_time()

    def point_in_time(self) -> Distribution:
        """The load in any one interval."""
        return self.pulse if self.occurrence == 1 else Intermittent(self.pulse, self.occurrence)

    def maximum(self, count: float | None = None) -> Distribution:
        """The largest load in `count` intervals, by default in all of them."""
        return maximum_of(self.point_in_time(), self.repetitions if count is None else count)

    def minimum(self, count: float | None = None) -> Distribution:
        """The least load in `count` intervals, by default in all of them."""
        count = self.repetitions if count is None else count
        return self.point_in_time() if count == 1 else Minimum(self.point_in_time(), count)
