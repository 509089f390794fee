"""Correct the sample of a cheap approximation by a few evaluations of the limit state itself.

Around a value, the approximation's probability grows like exp(k · value). Errors d of the
approximation there multiply the probability by the mean of exp(−k d), whatever their distribution.
That mean is estimated from points of the sample, and the values are shifted to match it. Its error
is independent of the sample's, and is added to every interval.
"""

import math
from dataclasses import replace

import numpy as np
from scipy import special

from reliability.arrays import FloatArray
from reliability.methods.problem import StandardProblem
from reliability.methods.sampling.sample import Correction, WeightedSample

# Bands of values span this much in ln of the odds: over it k changes by a fifth at most.
_BAND = 2.0
# By its place in bands from the aim, the evaluations that each starts with. Those beside the aim
# serve other thresholds. With fewer at the aim, an error in one sample of twenty would go unseen.
_FIRST = {-1: 8, 0: 48, 1: 8, 2: 8}


class Band:
    """The values of `sample` around the one that it stays below at `log_odds`, and their errors."""

    def __init__(self, sample: WeightedSample, log_odds: float, resolution: float) -> None:
        low, self.value, self.high = (
            sample.quantile(special.expit(log_odds + side * _BAND / 2)) for side in (-1, 0, 1)
        )
        high = self.high
        kept = sample.values[: len(sample.points)]
        self._sample, self._rows = sample, np.flatnonzero((low <= kept) & (kept <= high))
        self.is_usable = 0 < max(high - low, resolution) < math.inf and len(self._rows) > 1
        self._rate = _BAND / max(high - low, resolution, 1e-300)
        self.points, self.exact, self.errors = sample.points[:0], np.empty(0), np.empty(0)

    def evaluate(
        self, problem: StandardProblem, generator: np.random.Generator, count: int
    ) -> None:
        """At further points, which stand evenly for the values of the band."""
        sample, rows = self._sample, self._rows
        odds = sample.log_weights[rows] - self._rate * (sample.values[rows] - self.value)
        rows = generator.choice(rows, count, p=special.softmax(odds))
        distinct, places = np.unique(rows, return_inverse=True)
        exact = problem.values(sample.points[distinct])[places]
        self.points = np.vstack([self.points, sample.points[rows]])
        self.exact = np.append(self.exact, exact)
        self.errors = np.append(self.errors, exact - sample.values[rows])

    def scatter(self, errors: FloatArray) -> float:
        """The coefficient of variation of exp(−k d)."""
        return float(np.std(len(errors) * special.softmax(-self._rate * errors), ddof=1))

    @property
    def shift(self) -> float:
        mean = special.logsumexp(-self._rate * self.errors) - math.log(len(self.errors))
        return float(-mean / self._rate)

    @property
    def cov(self) -> float:
        """Of the factor on the probability, widened from the normal interval to Student's."""
        count = len(self.errors)
        widening = special.stdtrit(count - 1, 0.975) / special.ndtri(0.975)
        return float(widening * self.scatter(self.errors) / math.sqrt(count))


def first_bands(
    problem: StandardProblem,
    sample: WeightedSample,
    pf: float,
    resolution: float,
    generator: np.random.Generator,
) -> dict[int, Band]:
    """By their place, those that the sample reaches, each with its first evaluations."""
    bands = {place: Band(sample, special.logit(pf) + place * _BAND, resolution) for place in _FIRST}
    bands = {place: band for place, band in bands.items() if band.is_usable and bands[0].is_usable}
    for place, band in bands.items():
        band.evaluate(problem, generator, _FIRST[place])
    return bands


def corrected(sample: WeightedSample, bands: dict[int, Band]) -> WeightedSample:
    """Between the bands the shift is linear. It holds up to the end of the highest."""
    values, shifts, covs = np.array([(b.value, b.shift, b.cov) for b in bands.values()]).T
    return replace(
        sample,
        values=sample.values + np.interp(sample.values, values, shifts),
        ceiling=min(bands[max(bands)].high, sample.ceiling) + shifts[-1],
        correction=Correction(np.maximum.accumulate(values + shifts), covs),
    )
