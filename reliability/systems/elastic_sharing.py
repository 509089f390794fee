"""Load sharing through a linear structure.

Removing an element is the same as opening it until its force vanishes. With the forces that each
unit opening causes, one failure is one step of a Cholesky factorisation.
"""

import math
from collections.abc import Callable

import numpy as np

from composite_fe_shared.kernel_cache import strict_kernel
from reliability.arrays import FloatArray, IntArray
from reliability.systems.sharing import BoolArray, Cascade, Sharing

# A force below this share of the largest in the intact structure is rounding noise.
NO_FORCE = 1e-8
# An element with a smaller pivot, against its first, merely stops a rigid motion.
_NO_PIVOT = 1e-11
_RECORDED_FORCES = 2**21


class Elastic(Sharing):
    """`forces` act in the intact structure. Opening element j by 1 lowers them by `influence[j]`.

    `reserve` maps rows of forces to the total load that the rest of the structure can carry.
    """

    def __init__(
        self,
        forces: FloatArray,
        influence: FloatArray,
        reserve: Callable[[FloatArray], FloatArray] | None = None,
    ) -> None:
        self._forces = np.ascontiguousarray(forces, dtype=float)
        self._influence = np.ascontiguousarray(influence, dtype=float)
        self._reserve = reserve
        self._noise = NO_FORCE * float(np.abs(forces).max())
        self.count = len(forces)
        # Signs like these outlast every removal, as those of an M-matrix do.
        signs = np.where(forces < 0, -1.0, 1.0)
        coupling = np.outer(signs, signs) * (influence - np.diag(influence.diagonal()))
        self.monotone = bool(coupling.max() <= _NO_PIVOT * influence.max())

    def loads(self, failed: BoolArray) -> FloatArray:
        loads = np.empty(failed.shape)
        _forces_by_state(self._forces, self._influence, np.ascontiguousarray(failed), loads)
        loads[failed | (np.abs(loads) <= self._noise)] = 0.0
        return loads

    def reserves(self, loads: FloatArray) -> FloatArray | None:
        return None if self._reserve is None else self._reserve(loads)

    def cost(self) -> float:
        return self.count**3 / 20 + (3 if self._reserve is None else 20) * self.count**2 + 500

    def cascade(self, resistances: FloatArray, group_of: IntArray, ceiling: FloatArray) -> Cascade:
        samples, steps = len(resistances), int(group_of.max()) + 1
        order, levels = np.full((samples, steps), -1), np.full((samples, steps), -np.inf)
        reserves = None if self._reserve is None else np.full((samples, steps), np.inf)
        resistances = np.ascontiguousarray(resistances)
        chunk = samples if reserves is None else max(_RECORDED_FORCES // (steps * self.count), 1)
        for start in range(0, samples, chunk):
            rows = slice(start, start + chunk)
            history = np.empty((0 if reserves is None else len(order[rows]), steps, self.count))
            _cascades(
                (self._forces, self._influence, self._noise, group_of),
                resistances[rows],
                ceiling[rows],
                (order[rows], levels[rows], history),
            )
            if reserves is not None:
                taken = order[rows] >= 0
                reserves[rows][taken] = self.reserves(history[taken])
        return Cascade(order, levels, reserves)


@strict_kernel
def _remove(
    element: int, rank: int, forces: FloatArray, influence: FloatArray, factor: FloatArray
) -> int:
    """Update `forces`, add a row to the `rank` rows of `factor`, and return their new number."""
    count = len(forces)
    row = factor[rank]
    for i in range(count):
        row[i] = influence[element, i]
    for earlier in range(rank):
        other = factor[earlier]
        weight = other[element]
        for i in range(count):
            row[i] -= weight * other[i]
    if row[element] <= _NO_PIVOT * influence[element, element]:
        return rank
    scale = 1 / math.sqrt(row[element])
    opening = forces[element] * scale
    for i in range(count):
        row[i] *= scale
        forces[i] -= opening * row[i]
    return rank + 1


@strict_kernel
def _forces_by_state(
    intact: FloatArray, influence: FloatArray, failed: BoolArray, result: FloatArray
) -> None:
    factor = np.empty_like(influence)
    for state in range(len(failed)):
        forces, rank = result[state], 0
        for element in range(len(intact)):
            forces[element] = intact[element]
        for element in range(len(intact)):
            if failed[state, element]:
                rank = _remove(element, rank, forces, influence, factor)


@strict_kernel
def _most_overloaded(
    resistances: FloatArray, forces: FloatArray, standing: BoolArray, noise: float
) -> tuple[int, float]:
    weakest, level = -1, np.inf
    for element in range(len(forces)):
        force = abs(forces[element])
        if standing[element] and force > noise and resistances[element] < level * force:
            weakest, level = element, resistances[element] / force
    return weakest, level


@strict_kernel
def _cascades(
    structure: tuple[FloatArray, FloatArray, float, IntArray],
    resistances: FloatArray,
    ceiling: FloatArray,
    results: tuple[IntArray, FloatArray, FloatArray],
) -> None:
    intact, influence, noise, group_of = structure
    order, levels, history = results
    factor = np.empty_like(influence)
    for sample in range(len(resistances)):
        forces, standing, rank = intact.copy(), np.ones(len(intact), dtype=np.bool_), 0
        for step in range(order.shape[1]):
            weakest, level = _most_overloaded(resistances[sample], forces, standing, noise)
            if weakest < 0:
                break
            order[sample, step], levels[sample, step] = group_of[weakest], level
            for element in range(len(intact) if len(history) else 0):
                history[sample, step, element] = forces[element]
            if level > ceiling[sample]:
                break
            for element in range(len(intact)):
                if group_of[element] == group_of[weakest]:
                    standing[element] = False
                    rank = _remove(element, rank, forces, influence, factor)
