"""The errors of an approximation within a band of its values, and what they do to a probability.

If the approximation has the distribution F and errs by d, the model stays below t with the mean of
F(t − d). That mean is taken over points of the band, and the values are shifted to match it.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import special

from reliability.arrays import FloatArray
from reliability.methods.problem import StandardProblem
from reliability.methods.sampling.sample import Correction, WeightedSample

# A band spans this much in ln of the odds, some 0.6 in β, over which errors are taken to be alike.
WIDTH = 2.0
# Half a band from its middle, a shift is uncertain by this share of its change to the next band.
_UNSEEN_BEND = 0.4
# An error this share of the band's width below the others would bring failure from values above it.
_FARTHEST = 0.8
_LEAST_TREND = -0.5  # below it, the model hardly follows the approximation
_SHIFTS = 65  # tried between the least and the largest error


class Errors(NamedTuple):
    """What an approximation's errors d come to in a band.

    `shift` leads from its middle value to the one that the model stays below as often. `scatter`
    is the coefficient of variation of F(t − d) there, and infinite if they cannot be corrected.
    """

    shift: float
    scatter: float


class Band:
    """The values of `sample` around the one that it stays below at `log_odds`.

    It is of no use beyond the sample, or on a plateau, which is narrower than `resolution`. It has
    the model's `exact` values at `points`, beside the `approximate` ones.
    """

    def __init__(self, sample: WeightedSample, log_odds: float, resolution: float) -> None:
        self.probabilities = special.expit(log_odds + np.array([-0.5, 0.0, 0.5]) * WIDTH)
        self.points, self.exact, self.approximate = sample.points[:0], np.empty(0), np.empty(0)
        self.evaluations = 0
        self.renew(sample)
        self.is_usable = resolution < self.top - self.low < math.inf and len(self._rows) > 1

    def renew(self, sample: WeightedSample) -> None:
        """On a sample that has grown."""
        self.low, self.value, self.top = map(sample.quantile, self.probabilities)
        kept, order = sample.values[: len(sample.points)], np.argsort(sample.values)
        self._sample, self._rows = sample, np.flatnonzero((self.low <= kept) & (kept <= self.top))
        self._curve = sample.values[order], np.cumsum(np.exp(sample.log_weights[order]))
        # The points are to stand evenly for ln F.
        odds = np.exp(sample.log_weights[self._rows]) / self._below(kept[self._rows])
        self._odds = odds / odds.sum()

    def _below(self, values: FloatArray | float) -> FloatArray:
        """F, times the number of draws."""
        return np.asarray(np.interp(values, *self._curve))

    def evaluate(
        self, problem: StandardProblem, generator: np.random.Generator, count: int
    ) -> None:
        """At `count` further points."""
        sample, rows = self._sample, generator.choice(self._rows, count, p=self._odds)
        distinct, places = np.unique(rows, return_inverse=True)
        self.evaluations += len(distinct)
        self.points = np.vstack([self.points, sample.points[rows]])
        self.exact = np.append(self.exact, problem.values(sample.points[distinct])[places])
        self.approximate = np.append(self.approximate, sample.values[rows])

    def errors(self, other: FloatArray | None = None) -> Errors:
        """Of the approximation, or of an `other` one's values at the points."""
        values = self.approximate if other is None else other
        errors, offsets = self.exact - values, values - values.mean()
        # A trend with the value is no scatter. It counts as far as it stands out of the noise.
        trend = float(offsets @ errors) / (float(offsets @ offsets) or math.inf)
        noise = np.var(errors - trend * offsets, ddof=2) / (float(offsets @ offsets) or math.inf)
        trend = math.copysign(math.sqrt(max(trend**2 - 4 * noise, 0.0)), trend)
        if not (trend > _LEAST_TREND and np.isfinite(errors).all()):
            return Errors(0.0, math.inf)
        errors = errors - trend * (values - self.value)
        if np.median(errors) - errors.min() > _FARTHEST * (self.top - self.low):
            return Errors(0.0, math.inf)
        shifts = np.quantile(errors, np.linspace(0.0, 1.0, _SHIFTS), method="nearest")
        means = self._below(self.value + (shifts[:, None] - errors) / (1 + trend)).mean(axis=1)
        shift = float(np.interp(self._below(self.value), means, shifts))
        terms = self._below(self.value + (shift - errors) / (1 + trend))
        return Errors(shift, float(terms.std(ddof=1) / terms.mean()))

    @property
    def size(self) -> float:
        """The number of independent points that the band's are worth."""
        families = np.bincount(self._sample.families[self._rows], self._odds)
        return float(1 / (families @ families))

    @property
    def cov(self) -> float:
        """Of the mean of F(t − d), from picking points and from the band having only so many.

        It is widened from the normal interval to Student's.
        """
        count = len(self.exact)
        widening = special.stdtrit(count - 1, 0.975) / special.ndtri(0.975)
        return float(widening * self.errors().scatter * math.sqrt(1 / count + 1 / self.size))


def corrected(sample: WeightedSample, bands: list[Band]) -> WeightedSample:
    """The shift is linear between the middles of the rising `bands`, and holds within them."""
    middles = [sample.quantile(band.probabilities[1]) for band in bands]
    shifts = np.array([band.errors().shift for band in bands])
    changes = np.abs(np.diff(shifts, prepend=shifts[:2][-1], append=shifts[-2:][0]))
    values: list[float] = []
    covs: list[float] = []
    for index, band in enumerate(bands):
        bends = _UNSEEN_BEND * changes[index : index + 2] * WIDTH / (band.top - band.low)
        values += map(sample.quantile, band.probabilities)
        covs += [math.hypot(band.cov, bend) for bend in (bends[0], 0.0, bends[1])]
    moves = np.interp(values, middles, shifts)
    count = sum(band.evaluations for band in bands)
    return replace(
        sample,
        values=sample.values + np.interp(sample.values, middles, shifts),
        correction=Correction(np.maximum.accumulate(values + moves), moves, np.array(covs), count),
    )
