"""Weighted samples of a limit state, and the estimates that follow from them."""

import math
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from reliability.arrays import FloatArray, IntArray
from reliability.methods.sampling.tally import Tally


class Correction(NamedTuple):
    """At rising `values`: what it added to them, and to the CoV of their probabilities.

    It rests on as many `evaluations` of the limit state, and says nothing beyond those values.
    """

    values: FloatArray
    shifts: FloatArray
    covs: FloatArray
    evaluations: int


@dataclass(frozen=True)
class WeightedSample:
    """Standard normal `points`, the limit state's `values` there, and ln(φ / sampling density).

    `RandomVector.from_standard` turns the points into values of the variables that the limit state
    uses. Weights suit the lower tail, at which the sampling was aimed, and say nothing above
    `ceiling`. There are `draws` independent `families`: single samples, or in subset simulation
    all descendants of one. Where memory is short, only the first values have their points. Values
    that come from an approximation of the limit state have a `correction`.
    """

    points: FloatArray
    values: FloatArray
    log_weights: FloatArray
    families: IntArray = field(repr=False)
    draws: int
    ceiling: float = math.inf
    correction: Correction | None = field(default=None, repr=False)

    def probability(self, threshold: float = 0.0) -> float:
        """The probability that the limit state is below `threshold`."""
        return float(np.exp(self.log_weights[self.values < threshold]).sum() / self.draws)

    def quantile(self, probability: float) -> float:
        """The value that the limit state stays below with `probability`; inf beyond the sample."""
        order = np.argsort(self.values, kind="stable")
        reached = np.cumsum(np.exp(self.log_weights[order])) / self.draws
        index = int(np.searchsorted(reached, probability))
        return float(self.values[order[index]]) if index < len(order) else math.inf

    def log_terms(self, threshold: float) -> FloatArray:
        """ln of the weight below `threshold`, for each family that has any."""
        fails = self.values < threshold
        if not fails.any():
            return np.empty(0)
        largest = self.log_weights[fails].max()
        sums = np.bincount(self.families[fails], np.exp(self.log_weights[fails] - largest))
        return np.asarray(np.log(sums[sums > 0]) + largest)

    def _added_cov(self, threshold: float) -> float:
        known = self.correction
        if known is None:
            return 0.0
        return float(np.interp(threshold, known.values, known.covs, math.inf, math.inf))

    def tally(self, threshold: float, confidence: float, binomial: bool = False) -> Tally:
        """`probability` with its uncertainty."""
        added = self._added_cov(threshold)
        tally = Tally(confidence, binomial and not added, added)
        tally.add(self.draws, self.log_terms(threshold))
        return tally

    def failing(self, threshold: float = 0.0) -> tuple[FloatArray, FloatArray]:
        """The points below `threshold`, and their weights as shares of the largest."""
        rows = np.flatnonzero(self.values[: len(self.points)] < threshold)
        log_weights = self.log_weights[rows]
        return self.points[rows], np.exp(log_weights - log_weights.max(initial=-math.inf))

    def up_to(self, ceiling: float) -> "WeightedSample":
        """Without the values above `ceiling`."""
        kept = self.values <= ceiling
        columns = self.values[kept], self.log_weights[kept], self.families[kept]
        points = self.points[kept[: len(self.points)]]
        ceiling = min(self.ceiling, ceiling)
        return WeightedSample(points, *columns, self.draws, ceiling, self.correction)

    def shifted(self, offset: float) -> "WeightedSample":
        """Of the limit state plus `offset`."""
        known = self.correction and self.correction._replace(values=self.correction.values + offset)
        return replace(
            self, values=self.values + offset, ceiling=self.ceiling + offset, correction=known
        )


def joined(parts: list[WeightedSample]) -> WeightedSample:
    """Independent samples as one."""
    if len(parts) == 1:
        return parts[0]
    starts = np.cumsum([0, *(part.draws for part in parts)])
    short = next((i for i, p in enumerate(parts) if len(p.points) < len(p.values)), len(parts))
    whole = WeightedSample(
        np.concatenate([part.points for part in parts[: short + 1]]),
        np.concatenate([part.values for part in parts]),
        np.concatenate([part.log_weights for part in parts]),
        np.concatenate([part.families + starts[i] for i, part in enumerate(parts)]),
        int(starts[-1]),
    )
    ceiling = min(part.ceiling for part in parts)
    return whole if ceiling == math.inf else whole.up_to(ceiling)
