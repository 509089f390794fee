"""Sample a cheap approximation of a slow model, and correct it by few evaluations of the model.

The correction's error is independent of the sample's, and is added to every interval. Whatever
casts doubt on an approximation leaves the estimate to the model itself.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import takewhile

import numpy as np
from scipy import special

from reliability.methods.aim import Aim
from reliability.methods.options import Settings
from reliability.methods.problem import StandardProblem
from reliability.methods.sampling.bands import WIDTH, Band, Errors, corrected
from reliability.methods.sampling.sampler import CORRECTION, Sampler
from reliability.methods.search.modes import ModeSearch

# A problem, and the cost of its evaluation as a share of the model's.
Approximation = tuple[StandardProblem, float]
ByModes = Callable[[StandardProblem], tuple[Sampler, ModeSearch] | None]

# The correction may take this share of the target CoV; the cheap samples then number twice as many.
_SHARE_OF_COV = 0.7
# Errors that scatter more take some 500 evaluations, and their correction was seen to be biased.
_LARGEST_SCATTER = 0.55
# The first evaluations in the band at the aim: with fewer, an error in one sample of thirty would
# often go unseen. Those in the bands at these places beside it serve other thresholds.
_AT_AIM, _BESIDE_AIM, _ABOVE, _BELOW = 64, 8, (1, 2), (-1,)
# A sample that must grow by more has met a heavy point, which its design points do not explain.
_MOST_GROWTH = 4


class Correcting:
    """Estimates `aim` of `problem` by sampling the `chosen` approximation `by_modes`."""

    def __init__(
        self, problem: StandardProblem, aim: Aim, options: Settings, by_modes: ByModes
    ) -> None:
        self.problem, self.aim, self.options, self._by_modes = problem, aim, options, by_modes
        self.chosen: list[Approximation] = []
        self._generator = np.random.default_rng(options.stream(CORRECTION))
        self._allowed = _SHARE_OF_COV * options.cov

    def sample(self, approximations: Sequence[Approximation]) -> Sampler | None:
        """With the first, or one that proves better. None if none will do."""
        first, *others = approximations
        if (found := self._by_modes(first[0])) is None or not found[0].tally.failures:
            return None
        sampler, size = found[0], found[0].tally.count
        if not (band := self._band(sampler, 0)).is_usable:
            return None
        band.evaluate(self.problem, self._generator, _AT_AIM)
        costs = [self._cost(band.errors(), -_AT_AIM)] + [
            self._cost(band.errors(other.values(band.points)), size * cost)
            for other, cost in (others if band.cov > self._allowed else ())
        ]
        if not min(costs) < size:
            return None
        if best := int(np.argmin(costs)):
            return self.sample([others[best - 1]])
        if self._misses_failure(*found, band) or not self._settles(sampler, band):
            return None
        if np.array_equal(band.exact, band.approximate):
            return sampler  # the model itself was solved, as a beam is whose lengths are sampled
        below, above = (self._beside(sampler, places) for places in (_BELOW, _ABOVE))
        sampler.conclude(corrected(sampler.sample, [*reversed(below), band, *above]))
        self.chosen = [first]
        return sampler

    def _cost(self, errors: Errors, besides: float) -> float:
        """In evaluations of the model: those that the correction takes, and `besides`."""
        needed = (errors.scatter / self._allowed) ** 2
        return needed + besides if errors.scatter <= _LARGEST_SCATTER else math.inf

    def _band(self, sampler: Sampler, place: int) -> Band:
        pf = sampler.tally.pf if self.aim.beta is None else self.aim.probability
        return Band(sampler.sample, special.logit(pf) + place * WIDTH, self.aim.resolution)

    def _beside(self, sampler: Sampler, places: tuple[int, ...]) -> list[Band]:
        """As far as the sample reaches."""
        bands = [*takewhile(lambda band: band.is_usable, (self._band(sampler, p) for p in places))]
        for band in bands:
            band.evaluate(self.problem, self._generator, _BESIDE_AIM)
        return [*takewhile(lambda band: band.cov < math.inf, bands)]

    def _misses_failure(self, sampler: Sampler, search: ModeSearch, band: Band) -> bool:
        """Whether the model fails away from the samples, where the approximation does not."""
        if sampler.method != "importance":
            return False
        probes = search.other_directions()
        safe = probes[sampler.problem.probe(probes) > band.top]
        return not (self.problem.probe(safe) > band.value + band.errors().shift).all()

    def _settles(self, sampler: Sampler, band: Band) -> bool:
        """Draw cheap samples, and evaluate the model, until both errors meet the target."""
        most = min(_MOST_GROWTH * sampler.tally.count, self.options.limit(self.problem))
        if not self._has_enough(sampler, min(band.cov, self._allowed), most):
            return False
        band.renew(sampler.sample)
        while band.cov > self._allowed:
            if (count := len(band.exact)) > band.size or band.errors().scatter > _LARGEST_SCATTER:
                return False
            more = math.ceil(count * min(1.2 * (band.cov / self._allowed) ** 2 - 1, 1.0))
            band.evaluate(self.problem, self._generator, more)
            self.options.report("correction", len(band.exact))
        return self._has_enough(sampler, band.cov, most)

    def _has_enough(self, sampler: Sampler, added_cov: float, most: int) -> bool:
        """After drawing what leaves room for `added_cov`, or as many as the user allows."""
        options = self.options
        sampler.options = replace(options, target_cov=math.sqrt(options.cov**2 - added_cov**2))
        settled, sampler.options = sampler.to_target(most).is_settled, options
        return settled or sampler.tally.count >= options.limit(self.problem)
