"""The nested iteration of Rackwitz and Fiessler (Schobbe 1981, 2.38 to 2.53), for many cases.

It works in standard normal space, where each load is already its own adapted normal.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import log_ndtr

from reliability.arrays import FloatArray, IntArray
from reliability.variables.sequences import standard_of_maximum
from reliability.variables.tails import log_phi

# From points of shape (cases, dimension) and their case numbers to values and gradients.
Linearise = Callable[[FloatArray, IntArray], tuple[FloatArray, FloatArray]]
# The columns of the variables on a level, and its pulses. The first level is constant in time.
LevelColumns = Sequence[tuple[Sequence[int], int]]

_ITERATIONS = 400
_TOLERANCE = 1e-4
_LONGEST_STEP = 3.0


class NestedPoints(NamedTuple):
    """By case. `beta` is NaN where the iteration failed.

    The scatter of a level is split by the unit vector of its variables' `cosines` and its entry
    of `inner`, the share of all faster levels.
    """

    beta: FloatArray
    u: FloatArray
    cosines: FloatArray
    inner: FloatArray


def starting_points(levels: LevelColumns, signs: FloatArray) -> FloatArray:
    """All loads at their typical extremes, then each one leading. `signs` point to failure."""
    typical = np.zeros(len(signs))
    leading = []
    total = 1
    for columns, pulses in levels[1:]:
        total *= pulses
        typical[list(columns)] = standard_of_maximum(1.0, 1 / pulses)
        leading += [(column, float(standard_of_maximum(3.0, 1 / total))) for column in columns]
    starts = np.tile(typical, (1 + len(leading), 1))
    for row, (column, value) in enumerate(leading, 1):
        starts[row, column] = value
    return starts * signs


def iterate(
    linearise: Linearise, starts: FloatArray, levels: LevelColumns, rough: bool = False
) -> NestedPoints:
    """From each of `starts`, halving steps that turn back. If `rough`, one step is enough."""
    u, cases = starts.copy(), len(starts)
    found = NestedPoints(
        np.full(cases, np.nan), u, np.zeros_like(u), np.zeros((cases, len(levels)))
    )
    maxima, last_step = np.ones((cases, len(levels))), np.zeros_like(u)
    damping, last_beta = np.ones(cases), np.full(cases, np.inf)
    rows = np.arange(cases)
    for _ in range(_ITERATIONS):
        with np.errstate(all="ignore"):
            value, gradient = linearise(u[rows], rows)
            at_origin = value - np.sum(gradient * u[rows], axis=1)
            for _ in range(2):
                target, maxima[rows] = _solve_plane(at_origin, gradient, levels, maxima[rows])
        step = target.u - u[rows]
        length = np.linalg.norm(step, axis=1)
        done = _settled(length, target.beta - last_beta[rows]) | rough
        for kept, new in zip(found, target, strict=True):
            kept[rows[done]] = new[done]
        turned = np.sum(step * last_step[rows], axis=1) < -0.25 * length**2
        damping[rows] = np.where(turned, damping[rows] / 2, np.minimum(1.2 * damping[rows], 1))
        last_step[rows], last_beta[rows] = step, target.beta
        going = ~done & np.isfinite(length)
        rows = rows[going]
        if not rows.size:
            break
        u[rows] += step[going] * np.minimum(damping[rows], _LONGEST_STEP / length[going])[:, None]
    return found


def _settled(length: FloatArray, change: FloatArray) -> NDArray[np.bool_]:
    # Where two loads vie for the lead, the point creeps along a ridge on which β stays put.
    return (length < _TOLERANCE) | ((length < 30 * _TOLERANCE) & (np.abs(change) < 1e-6))


def _solve_plane(
    at_origin: FloatArray, gradient: FloatArray, levels: LevelColumns, maxima: FloatArray
) -> tuple[NestedPoints, FloatArray]:
    """One pass for a plane. `maxima` holds the standard normal value of each level's extreme."""
    mean, std = np.zeros_like(at_origin), np.zeros_like(at_origin)
    cosines, inner = np.zeros_like(gradient), np.zeros_like(maxima)
    for index, (columns, pulses) in reversed(list(enumerate(levels))):
        total = np.hypot(std, np.linalg.norm(gradient[:, columns], axis=1))  # 2.45
        divisor = np.where(total > 0, total, np.inf)
        cosines[:, columns] = -gradient[:, columns] / divisor[:, None]
        inner[:, index] = std / divisor
        # The extreme of the level's sum (2.42), adapted by a normal distribution (2.27).
        extreme = maxima[:, index]
        single = standard_of_maximum(extreme, 1 / pulses)
        slope = np.exp(_log_ratio(extreme) - _log_ratio(single)) / pulses
        mean, std = mean - total * (single - slope * extreme), total * slope
    beta = (at_origin + mean) / std  # 2.48
    u, extreme, maxima = np.zeros_like(gradient), beta, np.empty_like(maxima)
    for index, (columns, pulses) in enumerate(levels):  # 2.49 to 2.53
        maxima[:, index] = np.clip(extreme, -30, 30)
        single = standard_of_maximum(extreme, 1 / pulses)
        u[:, columns] = cosines[:, columns] * single[:, None]
        extreme = inner[:, index] * single
    return NestedPoints(beta, u, cosines, inner), maxima


def _log_ratio(u: FloatArray) -> FloatArray:
    return np.asarray(log_phi(u) - log_ndtr(u))
