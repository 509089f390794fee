"""Rare-event sampling of a system's capacity, within a budget of evaluations."""

import copy
import math
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np
from scipy import special

from composite_fe_shared.threads import core_count
from reliability.arrays import FloatArray, Progress
from reliability.errors import NoAnswerError, ProblemError
from reliability.estimate import Estimate
from reliability.limit_state import LimitState, Values
from reliability.methods.aim import Aim
from reliability.methods.driver import Estimation
from reliability.methods.options import DEFAULT_COV, DEFAULT_SEED, Settings
from reliability.methods.problem import StandardProblem
from reliability.methods.sampling.sampler import FIRST_RUN, Sampler
from reliability.methods.sampling.tally import Tally
from reliability.systems.moves import ElementMoves
from reliability.systems.results import SystemResult
from reliability.systems.system import Load
from reliability.variables import Distribution, Group

# From samples by name and ceilings to capacities, which need be exact only below those.
Capacity = Callable[[Values, FloatArray], FloatArray]

MAX_SAMPLED = 1000
RUNS = 16  # independent ones: enough for the cores, and to tell their scatter
_PILOT, _FEWEST = 1000, 8000  # samples in a level of a first run, and of all runs together
_UNTRUSTWORTHY_COV, _DOUBTFUL_BETA, _FARTHEST = 0.5, 7.0, 37.0
# With this many levels, first runs that differ by so many orders of magnitude will never agree.
_MANY_LEVELS, _HOPELESS_ORDERS = 12, 6.0
_KEPT_FAILURES = 4000
# The default budget, in the rough nanoseconds of a model's cost, and its bounds in evaluations.
WORK, _SMALLEST_BUDGET, _LARGEST_BUDGET = 1.5e10, 500_000, 20_000_000


@dataclass(frozen=True)
class Sampling:
    """How to sample. The same `seed` gives the same numbers on any number of `workers`.

    Sampling ends at `target_cov` of the failure probability, or after `max_evaluations`, which by
    default follows from the cost of one.
    """

    seed: int = DEFAULT_SEED
    target_cov: float = DEFAULT_COV
    max_evaluations: int | None = None
    workers: int | None = None
    progress: Progress | None = None

    def __post_init__(self) -> None:
        self._settings()  # refuses a wrong seed or target
        for name in ("max_evaluations", "workers"):
            if getattr(self, name) is not None and getattr(self, name) < 1:
                raise ProblemError(f"{name} must be at least 1")

    def _settings(self) -> Settings:
        return Settings(
            self.seed, target_cov=self.target_cov, progress=self.progress, moves=ElementMoves
        )


def loads_of(samples: Values, load: Load) -> FloatArray:
    """The load of each sample, whether it is fixed or among them."""
    if isinstance(load, Distribution):
        return samples["load"]
    return np.full(len(next(iter(samples.values()))), load)


class _CapacityOverLoad(LimitState):
    """It is told the ceiling. A load that is not positive breaks nothing."""

    _function: Capacity
    _ceiling = math.inf

    def __init__(self, capacity: Capacity, load: Load) -> None:
        super().__init__(capacity)
        self._load = load

    def __call__(self, values: Any) -> FloatArray:
        loads = loads_of(values, self._load)
        divisors = np.where(loads > 0, loads, 1.0)
        capacities = self._function(values, divisors * self._ceiling)
        return np.where(loads > 0, capacities / divisors, np.inf)

    def _restricted(self, to_bound: bool = False, ceiling: float = math.inf) -> Self:
        other = copy.copy(self)
        other._ceiling = ceiling
        return other


class SampledSystem:
    """The lower tail of `capacity`, a function of the elements' random `groups`, over `load`."""

    def __init__(
        self,
        capacity: Capacity,
        load: Load,
        groups: Mapping[str, Group],
        cost: float,
        options: Sampling,
    ) -> None:
        variables = {**groups, "load": load} if isinstance(load, Distribution) else groups
        self._problem = StandardProblem(_CapacityOverLoad(capacity, load), variables)
        default = min(max(WORK / cost, _SMALLEST_BUDGET), _LARGEST_BUDGET)
        self._options, self._budget = options, options.max_evaluations or int(default)
        self._settings = options._settings()

    def below_one(self) -> tuple[SystemResult, Values]:
        """The probability that the ratio is below 1, and samples in which it is."""
        # A first run may take a quarter of the budget, at 1 / 10 for each level.
        problem = self._problem.shifted(1.0)
        aim = Aim(farthest=min(math.sqrt(2 * math.log(10) * self._budget / 4 / _PILOT), _FARTHEST))

        def pilot(index: int) -> Sampler:
            return Sampler(problem, aim, self._settings, "subset", FIRST_RUN, index).draw(_PILOT)

        if not (first := pilot(0)).tally.failures:
            raise NoAnswerError(
                f"sampling found no failure down to a probability of about 1e{1 - first.levels}; "
                "the system cannot fail, or more evaluations are needed"
            )
        if first.levels > _MANY_LEVELS and self._options.max_evaluations is None:
            logs = [max(run.tally.log_pf, aim.log_rarest) for run in (first, pilot(1), pilot(2))]
            if (orders := np.ptp(logs) / math.log(10)) > _HOPELESS_ORDERS:
                raise NoAnswerError(
                    f"the failure is too rare to sample: first runs differ by {orders:.0f} orders "
                    "of magnitude"
                )
        found = self._estimate(problem, aim, first.levels)
        result = sampled_result(found.tally, self._problem.evaluations, self._options.target_cov)
        failures = np.random.default_rng(0).permutation(found.sample.failing()[0])
        variables = problem.variables
        return result, variables.split(variables.from_standard(failures[:_KEPT_FAILURES]))

    def fractile(self, beta: float) -> Estimate:
        """The value that the ratio stays below with the probability Φ(−`beta`)."""
        aim = Aim(beta)
        found = self._estimate(
            self._problem, aim, max(math.ceil(-aim.log_rarest / math.log(10)), 1)
        )
        if not 0 < (value := found.sample.quantile(aim.probability)) < math.inf:
            raise NoAnswerError(f"no positive load gives beta = {beta:g}")
        return Estimate(value, aim.interval(found.sample, found.tally))

    def _estimate(self, problem: StandardProblem, aim: Aim, levels: int) -> Sampler:
        left = self._budget - self._problem.evaluations
        affordable = max(left // (levels + 1), _FEWEST)  # some runs take a level more
        if left < _FEWEST * levels:
            raise NoAnswerError(
                f"sampling a probability near 1e-{levels} takes more than {self._budget}"
                f" evaluations; allow {4 * _FEWEST * levels} or more"
            )
        workers = core_count(self._options.workers)
        with ThreadPoolExecutor(workers) as threads:
            executor = threads if workers > 1 else None
            settings = replace(self._settings, max_samples=affordable, executor=executor, runs=RUNS)
            return Estimation(problem, aim, "subset", settings).sampler


def sampled_result(tally: Tally, evaluations: int, target_cov: float) -> SystemResult:
    """An estimate as a system's result, with its doubts."""
    advice = f"after {evaluations} evaluations; allow more"
    if (cov := tally.cov) > _UNTRUSTWORTHY_COV:
        raise NoAnswerError(f"the runs of the sampling still disagree {advice}")
    # Runs may all agree for want of a rare event. The rule of three bounds what they missed.
    half = max(tally.log_half_width(), 3 / evaluations)
    low, high = tally.log_pf - half, min(tally.log_pf + half, 0.0)
    beta_low, beta_high = (-float(b) for b in special.ndtri_exp([high, low]))
    warnings = []
    if cov > target_cov:
        warnings.append(f"the cov of pf is {cov:.2g}, above the target of {target_cov:g}, {advice}")
    if tally.beta > _DOUBTFUL_BETA:
        warnings.append(
            f"sampling can miss a rare way to fail, so above {_DOUBTFUL_BETA:g} the true index "
            "may lie below its interval"
        )
    return SystemResult(
        tally.beta,
        "sampling",
        beta_interval=(beta_low, beta_high),
        pf_interval=(math.exp(low), math.exp(high)),
        cov=cov,
        evaluations=evaluations,
        warnings=tuple(warnings),
    )
