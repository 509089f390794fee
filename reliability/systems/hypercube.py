"""Brittle elements under any load-sharing rule: enumerated where that is exact, else sampled."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from reliability.arrays import FloatArray
from reliability.errors import ProblemError
from reliability.estimate import Estimate
from reliability.limit_state import Values
from reliability.systems.cascade import CascadeModel
from reliability.systems.elements import Given, count_of
from reliability.systems.enumeration import Enumeration, NotEnumerableError, Solution
from reliability.systems.forcing import ForcedCascades
from reliability.systems.results import SystemResult
from reliability.systems.sampling import MAX_SAMPLED, SampledSystem, Sampling, loads_of
from reliability.systems.sharing import Custom, Nearest, Proportional, Sharing, StateFunction
from reliability.systems.system import (
    Load,
    Resistance,
    System,
    checked_load,
    checked_target,
    infinite_index_warnings,
)
from reliability.variables import Distribution

MAX_ENUMERATED = 20
_MAX_FORCED = 300

_MAX_TABLE_ENTRIES = 40_000_000
# Enumerations that an average or a search takes, and how many of the largest size are affordable.
_PER_AVERAGE, _PER_SEARCH, _AFFORDABLE = 30, 8, 30
_REPORTED_SEQUENCES = 5
_RULES = {"proportional": Proportional, "nearest": Nearest}


class Hypercube(System):
    """Priebe's (2022) hypercube method, sections 3.1.1.3 and 3.2.

    `sharing` is "proportional" or "nearest", which start from `shares`, or a function. That takes a
    boolean array of the failed elements and returns every element's load under a total of 1. The
    system has failed once no survivor takes load, or once `fails`, a monotone function of the same
    array, is true. With `vectorised`, both take many states at once, one in each row.

    Each of `groups`, lists of element indices, fails as soon as one of its members does.

    Example:
        >>> from reliability import Normal
        >>> round(Hypercube(Normal(100, 20), shares=[1, 2, 3, 4]).reliability(load=160).beta, 2)
        2.59
    """

    def __init__(
        self,
        resistance: Resistance,
        count: int | None = None,
        *,
        shares: ArrayLike | None = None,
        sharing: str | StateFunction | Sharing = "proportional",
        fails: StateFunction | None = None,
        vectorised: bool = False,
        groups: Sequence[Sequence[int]] | None = None,
        correlation: float = 0.0,
        sampling: Sampling | None = None,
    ) -> None:
        super().__init__(resistance, count_of(shares, count), correlation=correlation)
        if self.count > MAX_SAMPLED:
            raise ProblemError(f"the hypercube takes at most {MAX_SAMPLED} elements")
        rule = _rule(sharing, shares, self.count, vectorised)
        self._model = CascadeModel(rule, groups, fails, vectorised)
        self._sampling = sampling or Sampling()

    def reliability(self, load: Load) -> SystemResult:
        """The reliability under the total `load`. If it was sampled, a warning says why."""
        try:
            return self.enumerate(load)
        except NotEnumerableError as error:
            note = f"the cascade was sampled, not enumerated: {error}"
        result = self.simulate(load)
        return replace(result, warnings=(note, *result.warnings))

    def enumerate(self, load: Load) -> SystemResult:
        """The exact reliability, or a `NoAnswerError` that says why it cannot be enumerated."""
        load = checked_load(load)
        if reason := self._too_large(_PER_AVERAGE if isinstance(load, Distribution) else 1):
            raise NotEnumerableError(reason)
        solved: dict[tuple[float, Given], Solution] = {}

        def index(level: float, given: Given) -> float:
            solved[level, given] = self._enumeration.solve(level, given)
            return solved[level, given].beta

        def log_density(case: tuple[float, Given]) -> float:
            """Of failing at this load and common factor."""
            u = float(load.to_standard(case[0])) if isinstance(load, Distribution) else 0.0
            common = case[1].shift ** 2 / (self._elements.normal_correlation or 1.0)
            return float(special.log_ndtr(-solved[case].beta)) - (u * u + common) / 2

        beta = self._average(load, index)
        likeliest = max(solved, key=log_density)
        sequences = self._enumeration.sequences(*likeliest, solved[likeliest])
        return SystemResult(
            beta,
            "enumeration",
            rounding_error=max(solution.rounding_error for solution in solved.values()),
            sequences=tuple(sequences[:_REPORTED_SEQUENCES]),
            warnings=infinite_index_warnings(beta),
        )

    def simulate(self, load: Load) -> SystemResult:
        """The reliability by sampling the cascade, even where it could be enumerated."""
        load = checked_load(load)
        model = self._model
        forcible = model.sharing.monotone and model.needs_all and model.groups <= _MAX_FORCED
        if forcible and isinstance(load, float) and not self._elements.normal_correlation:
            result = ForcedCascades(model, self._elements, load).reliability(self._sampling)
            sequences = list(result.sequences)
        else:
            result, failures = self._sampled(load).below_one()
            sequences = model.sequences(failures["resistance"], loads_of(failures, load))
        return replace(result, sequences=tuple(sequences[:_REPORTED_SEQUENCES]))

    def load_at(self, beta: float) -> Estimate:
        """The fixed total load under which the system has the reliability `beta`."""
        if self._too_large(_PER_SEARCH) is None:
            try:
                return super().load_at(beta)
            except NotEnumerableError:
                pass
        return self._sampled(1.0).fractile(checked_target(beta))

    def _too_large(self, repeats: int) -> str | None:
        groups = self._model.groups
        if groups > MAX_ENUMERATED:
            return f"{groups} elements or groups exceed the limit of {MAX_ENUMERATED}"
        if self.count << groups > _MAX_TABLE_ENTRIES:
            return f"the loads of {self.count} elements in 2^{groups} states take too much memory"
        if self._elements.normal_correlation:
            repeats *= _PER_AVERAGE
        if repeats * 3**groups > _AFFORDABLE * 3**MAX_ENUMERATED:
            return "a random load and a correlation together need too many enumerations"
        return None

    @cached_property
    def _enumeration(self) -> Enumeration:
        options = self._sampling
        return Enumeration(self._model, self._elements, options.workers, options.progress)

    def _index(self, load: float, given: Given) -> float:
        return self._enumeration.solve(load, given).beta

    def _typical_load(self) -> float:
        loads = np.abs(self._model.sharing.loads(np.zeros((1, self.count), dtype=bool)))
        return super()._typical_load() / (self.count * float(loads.max()))

    def _sampled(self, load: Load) -> SampledSystem:
        def capacity(samples: Values, ceilings: FloatArray) -> FloatArray:
            return self._model.capacities(samples["resistance"], ceilings)

        groups = {"resistance": self._elements.group}
        options = self._sampling if self._model.thread_safe else replace(self._sampling, workers=1)
        return SampledSystem(capacity, load, groups, self._model.cost(), options)


def _rule(
    sharing: str | StateFunction | Sharing, shares: ArrayLike | None, count: int, vectorised: bool
) -> Sharing:
    if isinstance(sharing, str):
        if sharing not in _RULES:
            raise ProblemError(f"sharing must be a function or one of {', '.join(_RULES)}")
        return _RULES[sharing](np.ones(count) if shares is None else shares)
    if shares is not None:
        raise ProblemError("shares has no effect with a function for sharing; give count instead")
    return sharing if isinstance(sharing, Sharing) else Custom(sharing, count, vectorised)
