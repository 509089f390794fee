"""Running estimates of a probability, with their confidence intervals."""

import math

import numpy as np
from scipy import special

from reliability.arrays import FloatArray

Interval = tuple[float, float]
FEWEST_FAILURES = 5  # effective ones; with fewer, the variance cannot be told
_MOST_ROWS = 200


class Tally:
    """The mean of independent terms, each zero or the weight of a failure.

    Terms are summed relative to the largest one, so that their fourth powers do not underflow.
    `binomial` says that every weight is 1. `added_cov` is that of an independent factor.
    """

    def __init__(self, confidence: float, binomial: bool = False, added_cov: float = 0.0) -> None:
        self.confidence, self.binomial, self.added_cov = confidence, binomial, added_cov
        self.count = self.failures = 0
        self._log_scale = 0.0
        self._sums = np.zeros(3)
        self._rows: list[tuple[int, float, float, float]] = []

    def add(self, count: int, log_terms: FloatArray) -> None:
        """`count` more terms, of which those that are not zero have the logarithms given."""
        if len(log_terms):
            if not self.failures or log_terms.max() > self._log_scale:
                if self.failures:
                    self._sums *= np.exp((self._log_scale - log_terms.max()) * np.array([1, 2, 4]))
                self._log_scale = float(log_terms.max())
            terms = np.exp(log_terms - self._log_scale)
            self._sums += terms.sum(), (terms**2).sum(), (terms**4).sum()
        self.count += count
        self.failures += len(log_terms)
        if len(self._rows) < _MOST_ROWS / 4 or self.count > 1.05 * self._rows[-1][0]:
            self._rows.append((self.count, self.pf, *self.interval()))

    @property
    def log_pf(self) -> float:
        if not self.failures:
            return -math.inf
        return min(self._log_scale + math.log(self._sums[0] / self.count), 0.0)

    @property
    def pf(self) -> float:
        return self.failures / self.count if self.binomial else math.exp(self.log_pf)

    @property
    def beta(self) -> float:
        return float(-special.ndtri_exp(self.log_pf)) + 0.0

    @property
    def effective_failures(self) -> float:
        return float(self._sums[0] ** 2 / self._sums[1]) if self.failures else 0.0

    @property
    def cov(self) -> float:
        """Of the estimate; Priebe, equation 2.32, where the weights are 1."""
        if not self.failures:
            return math.inf
        variance = max(self.count / self.effective_failures - 1, 0.0) / max(self.count - 1, 1)
        return math.sqrt(variance + self.added_cov**2)

    def log_half_width(self, confidence: float | None = None) -> float:
        """Of the interval on ln pf. Student's t allows for a variance set by few heavy terms."""
        freedom = max(self._sums[1] ** 2 / self._sums[2], 1.0)
        return float(special.stdtrit(freedom, (1 + (confidence or self.confidence)) / 2) * self.cov)

    def interval(self) -> Interval:
        """Clopper and Pearson's for a count of failures, otherwise symmetric in ln pf."""
        failures, safe, tail = self.failures, self.count - self.failures, (1 - self.confidence) / 2
        if self.binomial:
            low = special.betaincinv(failures, safe + 1, tail) if failures else 0.0
            return float(low), float(special.betainccinv(failures + 1, safe, tail) if safe else 1)
        if not failures:
            return 0.0, 1.0
        width = self.log_half_width()
        return math.exp(self.log_pf - width), math.exp(min(self.log_pf + width, 0.0))

    def beta_interval(self) -> Interval:
        with np.errstate(divide="ignore"):
            ends = np.log(self.interval()[::-1])
        if self.failures and not self.binomial:  # where pf itself may underflow
            ends = np.minimum(self.log_pf + np.array([1, -1]) * self.log_half_width(), 0.0)
        low, high = -special.ndtri_exp(ends)
        return float(low), float(high)

    def convergence(self) -> tuple[tuple[int, float, float, float], ...]:
        earlier = [row for row in self._rows if row[0] < self.count]
        return (*earlier, (self.count, self.pf, *self.interval()))

    def still_needed(self, target_cov: float, limit: int) -> int:
        """How many terms to draw next. Aiming past the target keeps the stop from being tuned to
        a lucky run, which would bias the estimate."""
        if self.cov <= target_cov and self.effective_failures >= 20:
            return 0
        growth = min(max(1.08 * (self.cov / target_cov) ** 2, 1.15), 4.0)
        return min(math.ceil(self.count * growth), limit) - self.count
