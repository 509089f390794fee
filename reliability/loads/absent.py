"""Limit states from which some loads are absent."""

import copy
import math
from collections.abc import Collection, Mapping
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from reliability.arrays import FloatArray
from reliability.limit_state import LimitState, Values

Linearised = tuple[FloatArray, Mapping[str, ArrayLike]] | None


def _with_zeros(values: Mapping[str, Any], names: Collection[str]) -> Values:
    zeros = np.zeros(len(next(iter(values.values()))))
    return {**values, **dict.fromkeys(names, zeros)}


class Wrapping(LimitState):
    """A function of the limit state `whole`, with its failure modes and its derivatives."""

    def __init__(self, whole: LimitState, replaced: Collection[str] = ()) -> None:
        bounds = {name: b for name, b in whole._bounds.items() if name not in replaced}
        super().__init__(whole, bounds=bounds)
        self._whole, self._series = whole, whole._series
        self._has_modes, self._has_bound = whole._has_modes, whole._has_bound
        self._has_gradient = whole._has_gradient

    def _of(self, whole: LimitState) -> Self:
        other = copy.copy(self)
        other._whole = whole
        return other

    def _restricted(self, to_bound: bool = False, ceiling: float = math.inf) -> Self:
        return self._of(self._whole._restricted(to_bound, ceiling))

    def _approximations(self) -> list[tuple[Self, float]]:
        return [(self._of(whole), cost) for whole, cost in self._whole._approximations()]

    def _utilisation(self, values: Values) -> FloatArray:
        return self._whole._utilisation(values)


class _Without(Wrapping):
    def __init__(self, whole: LimitState, names: tuple[str, ...]) -> None:
        super().__init__(whole, names)
        self._absent = names

    def __call__(self, values: Mapping[str, ArrayLike]) -> FloatArray:
        return self._whole(_with_zeros(values, self._absent))

    def _utilisation(self, values: Values) -> FloatArray:
        return self._whole._utilisation(_with_zeros(values, self._absent))

    def _linearise(self, values: Values) -> Linearised:
        both = self._whole._linearise(_with_zeros(values, self._absent))
        if both is None:
            return None
        return both[0], {name: slope for name, slope in both[1].items() if name not in self._absent}


class WithOrWithout(Wrapping):
    """The lower of the margins with one load and without it."""

    def __init__(self, whole: LimitState, name: str) -> None:
        super().__init__(whole)
        self._name = name

    def __call__(self, values: Mapping[str, ArrayLike]) -> FloatArray:
        return np.minimum(self._whole(values), self._whole(_with_zeros(values, [self._name])))

    def _linearise(self, values: Values) -> Linearised:
        present = self._whole._linearise(values)
        absent = _Without(self._whole, (self._name,))._linearise(values)
        if present is None or absent is None:
            return None
        counts = present[0] <= absent[0]
        slopes = {}
        for name, v in values.items():
            rows = counts.reshape(-1, *[1] * (v.ndim - 1))
            slopes[name] = np.where(rows, present[1].get(name, 0.0), absent[1].get(name, 0.0))
        return np.minimum(present[0], absent[0]), slopes


def without(limit_state: LimitState, names: Collection[str]) -> LimitState:
    """The limit state with these loads at zero. An expression stays one."""
    if not names:
        return limit_state
    if limit_state.names is not None and not limit_state._bounds.keys() & names:
        return limit_state.with_constants(**dict.fromkeys(names, 0.0))
    return _Without(limit_state, tuple(names))
