"""The resistances of a system's elements, and what is left of them given their common factor."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from reliability.arrays import FloatArray
from reliability.errors import ProblemError
from reliability.variables import Distribution, Group

MAX_ELEMENTS = 1_000_000


@dataclass(frozen=True)
class Given:
    """An element's underlying normal given the common factor: `shift` + `spread` · its own part."""

    shift: float = 0.0
    spread: float = 1.0

    def own_part(self, standard: FloatArray) -> FloatArray:
        if self.spread == 0:
            return np.where(standard > self.shift, np.inf, -np.inf)
        return standard if self.spread == 1 else (standard - self.shift) / self.spread


class Elements:
    """Equally correlated resistances. Given their one common factor they are independent."""

    def __init__(self, resistance: object, count: int | None, correlation: float) -> None:
        if count is not None and not (isinstance(count, Integral) and 1 <= count <= MAX_ELEMENTS):
            raise ProblemError(f"count must be a whole number from 1 to {MAX_ELEMENTS}")
        group = _as_group(resistance, count, correlation)
        if group.positions is not None:
            raise ProblemError("a system takes an equal correlation, not one that decays")
        self.group, self.count = group, len(group)
        self.normal_correlation = group.normal_correlation() if self.count > 1 else 0.0
        by_object: dict[int, list[int]] = {}
        for index, distribution in enumerate(group.distributions):
            by_object.setdefault(id(distribution), []).append(index)
        self.columns: dict[Distribution, list[int]] = {}
        for indices in by_object.values():
            self.columns.setdefault(group.distributions[indices[0]], []).extend(indices)

    @property
    def _alike(self) -> bool:
        return len(self.columns) == 1

    def only_distribution(self, model: str) -> Distribution:
        """The distribution that `model` needs all elements to have."""
        if not self._alike:
            raise ProblemError(f"{model} needs one resistance for all elements; use the hypercube")
        return next(iter(self.columns))

    def given(self, factor: float) -> Given:
        """The state in which the common factor lies `factor` deviations on the weak side."""
        rho = self.normal_correlation
        return Given(-math.sqrt(rho) * factor, math.sqrt(1 - rho))

    def to_standard(self, loads: FloatArray, given: Given) -> FloatArray:
        """Φ⁻¹ of the probability that each element is weaker than its entry on the last axis."""
        if self._alike:
            return given.own_part(next(iter(self.columns)).to_standard(loads))
        standard = np.empty_like(loads)
        for distribution, columns in self.columns.items():
            standard[..., columns] = distribution.to_standard(loads[..., columns])
        return given.own_part(standard)


def _as_group(resistance: object, count: int | None, correlation: float) -> Group:
    if isinstance(resistance, Sequence | Group):
        if count not in (None, len(resistance)):
            raise ProblemError(f"resistance lists {len(resistance)} entries for {count} elements")
    elif count is None:
        raise ProblemError("give count, or one resistance for each element")
    if not isinstance(resistance, Group):
        return Group(resistance, count, correlation=correlation)
    if correlation:
        raise ProblemError("correlation has no effect with a Group, which has its own")
    return resistance


def count_of(shares: ArrayLike | None, count: int | None) -> int | None:
    """The number of elements, which `shares` gives too."""
    if shares is not None and count not in (None, np.size(shares)):
        raise ProblemError(f"shares lists {np.size(shares)} entries for {count} elements")
    return count if shares is None else np.size(shares)


def checked_shares(shares: ArrayLike) -> FloatArray:
    """Shares of the load that sum to 1."""
    weights = np.asarray(shares, dtype=float)
    if weights.ndim != 1 or not np.all(np.isfinite(weights) & (weights >= 0)) or not weights.any():
        raise ProblemError("shares must be a list of numbers, none negative and not all zero")
    scaled: FloatArray = weights / weights.max()
    return scaled / float(scaled.sum())
