"""What all systems share: a random load, a common factor, and the load that gives a target β."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import cache
from numbers import Real

import numpy as np

from reliability.errors import NoAnswerError, ProblemError
from reliability.estimate import Estimate
from reliability.systems.averaging import average_index
from reliability.systems.elements import Elements, Given
from reliability.systems.results import SystemMethod, SystemResult
from reliability.variables import Distribution, Group, as_distribution
from reliability.variables.group import fractile_of

Load = float | Distribution
Resistance = Distribution | Sequence[Distribution] | Group
# β under a fixed load, given the common factor.
Conditional = Callable[[float, Given], float]

_SEARCH_STEP = 1.5
_SEARCH_STEPS = 60


class System(ABC):
    """Elements under one total load.

    `resistance` is one distribution for `count` elements, one for each, or a `Group`.
    `correlation` is Pearson's, between any two of them, from 0 to 1.
    """

    _METHOD: SystemMethod = "exact"

    def __init__(
        self, resistance: Resistance, count: int | None = None, *, correlation: float = 0.0
    ) -> None:
        self._elements = Elements(resistance, count, correlation)

    @property
    def count(self) -> int:
        """The number of elements."""
        return self._elements.count

    def reliability(self, load: Load) -> SystemResult:
        """The reliability under the total `load`, a number or a distribution."""
        beta = self._average(checked_load(load), self._index)
        return SystemResult(beta, self._METHOD, warnings=infinite_index_warnings(beta))

    def load_at(self, beta: float) -> Estimate:
        """The fixed total load under which the system has the reliability `beta`."""
        index = cache(lambda load: self._average(load, self._index))
        return Estimate(solve_for_load(index, checked_target(beta), self._typical_load()))

    @abstractmethod
    def _index(self, load: float, given: Given) -> float:
        """β under a fixed load, given the common factor."""

    def _typical_load(self) -> float:
        return 0.6 * float(np.abs(fractile_of(self._elements.group, 0.5)).sum()) or 1.0

    def _average(self, load: Load, conditional: Conditional) -> float:
        def under(level: float) -> float:
            if level == math.inf:
                return -math.inf
            if self._elements.normal_correlation == 0:
                return conditional(level, Given())
            return average_index(lambda factor: conditional(level, self._elements.given(factor)))

        if isinstance(load, Distribution):
            return average_index(lambda u: under(float(load.from_standard(u))))
        return under(load)


def checked_load(load: object) -> Load:
    if not isinstance(load, Real):
        return as_distribution(load)
    if not 0 < float(load) < math.inf:
        raise ProblemError(f"load must be a positive number or a distribution, not {load}")
    return float(load)


def checked_target(beta: float) -> float:
    if not math.isfinite(beta):
        raise ProblemError(f"beta must be a finite number, not {beta}")
    return beta


def infinite_index_warnings(beta: float) -> tuple[str, ...]:
    if math.isfinite(beta):
        return ()
    outcome = "cannot fail" if beta > 0 else "fails for certain"
    return (f"within the bounds of its distributions the system {outcome}, so beta is not finite",)


def solve_for_load(index: Callable[[float], float], beta: float, start: float) -> float:
    """The positive load at which the falling `index` crosses `beta`."""
    from scipy.optimize import brentq

    def excess(load: float) -> float:
        return math.asinh(min(max(index(load) - beta, -1e6), 1e6))

    too_safe = excess(start) > 0
    step = _SEARCH_STEP if too_safe else 1 / _SEARCH_STEP
    for _ in range(_SEARCH_STEPS):
        if (excess(start * step) > 0) != too_safe:
            return float(brentq(excess, start, start * step, xtol=1e-300, rtol=1e-9))
        start *= step
    raise NoAnswerError(
        f"no positive load gives beta = {beta:g}: the index stays at {index(start):.3g}."
        " A normal resistance can be negative; try a lognormal one, or a smaller beta"
    )
