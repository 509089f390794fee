"""Sampling of a monotone cascade that is forced to go on, with the exact odds of each step.

The order of failure does not matter under a monotone rule. So a particle looks at its survivors,
the likeliest first, only until one proves overloaded; it learns nothing of the others. Its weight
is the product of the probabilities that there was one. Particles are resampled by their weights.

Every element must fail, so it is weaker than its load as the last survivor. That is taken as given
from the start: an element that has to be very weak then fails early as often as it should.
"""

import math
from dataclasses import replace
from functools import partial
from itertools import count, islice

import numpy as np
from scipy import special

from composite_fe_shared.threads import in_threads
from reliability.arrays import FloatArray, IntArray
from reliability.errors import NoAnswerError
from reliability.methods.sampling.tally import Tally
from reliability.systems.cascade import CascadeModel, commonest_sequences
from reliability.systems.elements import Elements, Given
from reliability.systems.results import SystemResult
from reliability.systems.sampling import RUNS, WORK, Sampling, sampled_result
from reliability.systems.sharing import BoolArray
from reliability.variables.tails import log_complement

# Logarithms of a hazard H: below the first, 1 − exp(−H) is H; above the second, it is 1.
_RARE, _CERTAIN = -20.0, math.log(30.0)
# Particles in each run, and the numbers that a run may hold.
_FEWEST, _FIRST, _MOST_NUMBERS = 50, 400, 1_000_000


class ForcedCascades:
    """Independent elements under a fixed `load`, all of which must fail."""

    def __init__(self, model: CascadeModel, elements: Elements, load: float) -> None:
        self._model, self._elements, self._load = model, elements, load
        self._members = np.argsort(model.group_of, kind="stable")
        self._starts = np.flatnonzero(np.diff(model.group_of[self._members], prepend=-1))
        last = self._plain_log_hazards(~np.eye(model.groups, dtype=bool))[0].diagonal()
        loaded = model.loads_and_reserves(model.group_of != np.arange(model.groups)[:, None])[0]
        self._log_needed = np.where(loaded.any(axis=1), _log_probability(last), 0.0)

    def reliability(self, options: Sampling) -> SystemResult:
        """Independent runs, with more particles until they agree to the target.

        Unlike the samples of `Sampler`, particles are resampled: only whole runs are independent.
        """
        model = self._model
        cost = model.groups * (300 * model.sharing.count + model.sharing.cost() / 10)
        left = (options.max_evaluations or max(int(WORK / cost), RUNS * _FEWEST)) // RUNS
        if left < _FEWEST:
            raise NoAnswerError(f"sampling takes {RUNS * _FEWEST} evaluations or more; allow them")
        settings, particles, spent = options._settings(), min(_FIRST, left), 0
        seeds = map(settings.stream, count())
        while True:
            runs = in_threads(partial(self._run, particles), islice(seeds, RUNS), options.workers)
            tally = Tally(settings.confidence)
            tally.add(RUNS, np.array([log_pf for log_pf, _ in runs if log_pf > -math.inf]))
            if not tally.failures:
                raise NoAnswerError("sampling found no failure; the system may be unable to fail")
            spent, left = spent + RUNS * particles, left - particles
            settings.report("Sampling", spent)
            wanted = max(2.0, 1.5 * (tally.cov / options.target_cov) ** 2) * particles
            more = int(min(wanted, left, _MOST_NUMBERS // model.sharing.count))
            if tally.cov <= options.target_cov or more <= particles:
                break
            particles = more
        orders = [order for _, each in runs for order in each]
        result = sampled_result(tally, spent, options.target_cov)
        return replace(result, sequences=tuple(commonest_sequences(orders)))

    def _run(self, particles: int, seed: np.random.SeedSequence) -> tuple[float, list[list[int]]]:
        """ln of an unbiased estimate of pf, and orders of failure in proportion to their odds."""
        shape, random = (particles, self._model.groups), np.random.default_rng(seed)
        # When each group failed, and ln of the hazard that each survivor is known to have passed.
        times, passed = np.full(shape, np.inf), np.full(shape, -np.inf)
        log_pf = float(self._log_needed.sum())
        if log_pf == -math.inf:
            return log_pf, []
        for step in range(self._model.groups):
            hazards, going = self._log_hazards(times < np.inf)
            if not going.any():
                break
            with np.errstate(invalid="ignore"):
                fresh = np.where(
                    hazards > passed, hazards + log_complement(passed - hazards), -np.inf
                )
            log_weights = np.where(going, _log_probability(special.logsumexp(fresh, axis=1)), 0.0)
            log_pf += float(special.logsumexp(log_weights)) - math.log(particles)
            if log_pf == -math.inf:
                return log_pf, []
            kept = _resample(log_weights, random)
            times, passed, going = times[kept], passed[kept], going[kept]
            hazards, fresh = hazards[kept][going], fresh[kept][going]
            ranks, holds, fails = _next_failure(fresh, random)
            passed[going] = np.where(holds, np.maximum(hazards, passed[going]), passed[going])
            times[going] = np.where(fails, step + ranks / shape[1], times[going])
        lengths = np.isfinite(times).sum(axis=1)
        return log_pf, [row[:n] for row, n in zip(times.argsort().tolist(), lengths, strict=True)]

    def _log_hazards(self, failed: BoolArray) -> tuple[FloatArray, BoolArray]:
        """ln(−ln P(the group holds)) by particle, and whether the system still stands."""
        packed = np.packbits(failed, axis=1)
        keys = packed.view(f"V{packed.shape[1]}").ravel()
        _, distinct, which = np.unique(keys, return_index=True, return_inverse=True)
        hazards, standing = self._plain_log_hazards(failed[distinct])
        given = np.minimum(_log_probability(hazards) - self._log_needed, -1e-300)
        likely = given > _RARE
        given[likely] = np.log(-log_complement(given[likely]))
        return given[which], standing[which]

    def _plain_log_hazards(self, failed: BoolArray) -> tuple[FloatArray, BoolArray]:
        shares, reserves = self._model.loads_and_reserves(failed[:, self._model.group_of])
        standard = self._elements.to_standard(self._load * shares, Given())
        standard = np.where(shares > 0, np.minimum(standard, 1e3), -np.inf)
        hazards = special.log_ndtr(standard)
        likely = hazards > _RARE
        hazards[likely] = np.log(-special.log_ndtr(-standard[likely]))
        hazards = np.logaddexp.reduceat(hazards[:, self._members], self._starts, axis=1)
        return hazards, reserves >= self._load


def _log_probability(log_hazard: FloatArray) -> FloatArray:
    likely = log_complement(-np.exp(np.maximum(log_hazard, _RARE)))
    return np.where(log_hazard < _RARE, log_hazard, likely)


def _resample(log_weights: FloatArray, random: np.random.Generator) -> IntArray:
    """Systematic resampling."""
    ends = np.cumsum(np.exp(log_weights - log_weights.max()))
    marks = (np.arange(len(ends)) + random.random()) * (ends[-1] / len(ends))
    kept: IntArray = np.minimum(np.searchsorted(ends, marks, side="right"), np.argmax(ends))
    return kept


def _next_failure(
    log_hazards: FloatArray, random: np.random.Generator
) -> tuple[IntArray, BoolArray, BoolArray]:
    """Given that one fails: each group's turn, those that hold before it, and those that fail."""
    order = np.argsort(-log_hazards, axis=1, kind="stable")
    log_total = special.logsumexp(log_hazards, axis=1, keepdims=True)
    shares = np.exp(np.take_along_axis(log_hazards, order, axis=1) - log_total).cumsum(axis=1)
    total = np.exp(np.maximum(log_total, _RARE))
    spent = -np.log1p(random.random(total.shape) * np.expm1(-total)) / total
    turn = (shares < spent * shares[:, -1:]).sum(axis=1, keepdims=True)
    ranks = np.empty_like(order)
    np.put_along_axis(ranks, order, np.arange(order.shape[1]), axis=1)
    return ranks, ranks < turn, (ranks == turn) | (log_hazards > _CERTAIN)
