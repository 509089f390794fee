"""Rules for what each element carries once some have failed, and the cascades that follow.

A cascade is quasi-static: the element with the highest ratio of load to resistance fails, the load
is shared anew, and so on. Loads are proportional to the total, so the order does not depend on it.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from reliability.arrays import FloatArray, IntArray
from reliability.errors import ProblemError
from reliability.systems.elements import checked_shares

BoolArray = NDArray[np.bool_]
StateFunction = Callable[[BoolArray], ArrayLike]


@dataclass(frozen=True)
class Cascade:
    """By sample and step: the group that fails, and the total load at which it does.

    Steps that are not taken hold −1 and −∞. `reserves` is the total load that the structure around
    the elements can carry before each step, where it has a limit of its own.
    """

    order: IntArray
    levels: FloatArray
    reserves: FloatArray | None = None


class Sharing(ABC):
    """A load-sharing rule for `count` elements."""

    count: int
    # Whether several threads may use the rule at once.
    thread_safe = True
    # Whether it is known, without a look at every state, that no failure relieves a survivor.
    monotone = False

    @abstractmethod
    def loads(self, failed: BoolArray) -> FloatArray:
        """Under a total of 1, for masks of shape (states, count). The sign does not matter."""

    def reserves(self, loads: FloatArray) -> FloatArray | None:
        """The total that the structure around the elements can carry, for each row of `loads`."""
        return None

    def cost(self) -> float:
        """The rough work of one cascade, in units of a nanosecond. It sizes the default budget."""
        return 30.0 * self.count**2

    def cascade(self, resistances: FloatArray, group_of: IntArray, ceiling: FloatArray) -> Cascade:
        """Follow each sample until nothing takes load, or a step needs more than `ceiling`."""
        shape = (len(resistances), int(group_of.max()) + 1)
        order, levels = np.full(shape, -1), np.full(shape, -np.inf)
        active, failed = np.arange(shape[0]), np.zeros(resistances.shape, dtype=bool)
        for step in range(shape[1]):
            loads = np.abs(self.loads(failed))
            ratios = np.full(loads.shape, np.inf)
            np.divide(resistances[active], loads, out=ratios, where=loads > 0)
            group, level = group_of[ratios.argmin(axis=1)], ratios.min(axis=1)
            loaded = level < np.inf
            order[active[loaded], step], levels[active[loaded], step] = group[loaded], level[loaded]
            going = level < ceiling[active]
            active, failed = active[going], (failed | (group_of == group[:, None]))[going]
            if not len(active):
                break
        return Cascade(order, levels)


class _FromShares(Sharing):
    """A rule that starts from given `shares`, and never relieves a survivor."""

    monotone = True

    def __init__(self, shares: ArrayLike) -> None:
        self._shares = checked_shares(shares)
        self.count = len(self._shares)


class Proportional(_FromShares):
    """The survivors carry the load in proportion to their `shares`."""

    def loads(self, failed: BoolArray) -> FloatArray:
        loads = np.where(failed, 0.0, self._shares)
        total = loads.sum(axis=1, keepdims=True)
        loads /= np.where(total > 0, total, 1.0)
        return loads

    def cost(self) -> float:
        return 60.0 * self.count

    def cascade(self, resistances: FloatArray, group_of: IntArray, ceiling: FloatArray) -> Cascade:
        # All loads grow by the same factor, so the order is that of resistance over share.
        ratios = np.full(resistances.shape, np.inf)
        np.divide(resistances, self._shares, out=ratios, where=self._shares > 0)
        members = np.argsort(group_of, kind="stable")
        ratios = ratios[:, members]
        if group_of.max() + 1 < self.count:
            starts = np.flatnonzero(np.diff(group_of[members], prepend=-1))
            ratios = np.minimum.reduceat(ratios, starts, axis=1)
        order = np.argsort(ratios, axis=1)
        left = np.bincount(group_of, self._shares)[order][:, ::-1].cumsum(axis=1)[:, ::-1]
        levels = np.full(left.shape, -np.inf)
        np.multiply(np.take_along_axis(ratios, order, axis=1), left, out=levels, where=left > 0)
        return Cascade(np.where(left > 0, order, -1), levels)


class Nearest(_FromShares):
    """Elements in a row. The nearest survivor on each side takes half of a failed one's share."""

    def loads(self, failed: BoolArray) -> FloatArray:
        # A survivor's part of the row reaches to the middle of the gap on either side.
        ends = np.cumsum(self._shares)
        starts = np.append(0.0, ends[:-1])
        before = np.maximum.accumulate(np.where(failed, -1.0, ends), axis=1)[:, :-1]
        after = np.minimum.accumulate(np.where(failed, 2.0, starts)[:, ::-1], axis=1)[:, -2::-1]
        loads = np.tile(self._shares, (len(failed), 1))
        loads[:, 1:] += np.where(before < 0, starts[1:], (starts[1:] - before) / 2)
        loads[:, :-1] += np.where(after > 1.5, ends[-1] - ends[:-1], (after - ends[:-1]) / 2)
        return np.where(failed, 0.0, loads)


def apply_to_states(function: StateFunction, states: BoolArray, vectorised: bool) -> FloatArray:
    """The user's `function` of each row of `states`. It gets a copy, which it may change."""
    states = states.copy()
    return np.asarray(function(states) if vectorised else list(map(function, states)), dtype=float)


class Custom(Sharing):
    """The user's function from the failed elements to every element's load under a total of 1."""

    thread_safe = False

    def __init__(self, function: StateFunction, count: int, vectorised: bool) -> None:
        self._function, self.count, self._vectorised = function, count, vectorised

    def cost(self) -> float:
        return super().cost() + (0 if self._vectorised else 3000.0 * self.count)

    def loads(self, failed: BoolArray) -> FloatArray:
        loads = np.zeros(failed.shape)
        standing = ~failed.all(axis=1)
        states = failed[standing]
        if not len(states):
            return loads
        answer = apply_to_states(self._function, states, self._vectorised)
        if answer.shape != states.shape:
            raise ProblemError(f"sharing must return one load for each of {self.count} elements")
        loads[standing] = np.where(states, 0.0, answer)
        if not np.isfinite(loads).all():
            state = np.flatnonzero(failed[np.argmin(np.isfinite(loads).all(axis=1))]).tolist()
            raise ProblemError(f"sharing gives a load that is not finite once {state} have failed")
        return loads
