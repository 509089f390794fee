"""The errors of an approximation within a band of its values, and what they do to a probability.

Within a band the approximation's probability grows like exp(k · value). Errors d then multiply it
by the mean of exp(−k d), whatever their distribution. That mean is estimated from points of the
sample, and the values are shifted to match it.
"""

import math
from dataclasses import replace

import numpy as np
from scipy import special

from reliability.arrays import FloatArray
from reliability.methods.problem import StandardProblem
from reliability.methods.sampling.sample import Correction, WeightedSample

# A band spans this much in ln of the odds. At β = 3, k changes by a fifth over it.
WIDTH = 2.0


class Band:
    """The values of `sample` around the one that it stays below at `log_odds`.

    It is of no use beyond the sample, or on a plateau, which is narrower than `resolution`.
    """

    def __init__(self, sample: WeightedSample, log_odds: float, resolution: float) -> None:
        low, self.value, self.top = (
            sample.quantile(special.expit(log_odds + side * WIDTH / 2)) for side in (-1, 0, 1)
        )
        kept = sample.values[: len(sample.points)]
        self._sample, self._rows = sample, np.flatnonzero((low <= kept) & (kept <= self.top))
        self.is_usable = resolution < self.top - low < math.inf and len(self._rows) > 1
        self._rate = WIDTH / (self.top - low) if self.is_usable else math.nan
        self.points, self.exact, self.errors = sample.points[:0], np.empty(0), np.empty(0)
        self.evaluations = 0

    def evaluate(
        self, problem: StandardProblem, generator: np.random.Generator, count: int
    ) -> None:
        """At `count` further points, which stand evenly for the values of the band."""
        sample, rows = self._sample, self._rows
        odds = sample.log_weights[rows] - self._rate * (sample.values[rows] - self.value)
        rows = generator.choice(rows, count, p=special.softmax(odds))
        distinct, places = np.unique(rows, return_inverse=True)
        exact = problem.values(sample.points[distinct])[places]
        self.evaluations += len(distinct)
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


def corrected(sample: WeightedSample, bands: list[Band]) -> WeightedSample:
    """Between the rising `bands` the shift is linear. It holds up to the top of the last."""
    values, shifts, covs = np.array([(band.value, band.shift, band.cov) for band in bands]).T
    count = sum(band.evaluations for band in bands)
    return replace(
        sample,
        values=sample.values + np.interp(sample.values, values, shifts),
        ceiling=min(bands[-1].top, sample.ceiling) + shifts[-1],
        correction=Correction(np.maximum.accumulate(values + shifts), shifts, covs, count),
    )
