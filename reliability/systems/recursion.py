"""The kernels of the enumeration. A state is the bit mask of the failed elements.

With p_i(B) = Φ(standard[B, i]), the probability h(B) that the system fails from the state B is

    h(B) = Σ (−1)^(|D|+1) · Π_{i∈D} p_i(B) · h(B ∪ D)   over the non-empty sets D of survivors,

and 1 where it has failed. The probability of survival follows the same sum with Π (1 − p_i(B))
added, and is 0 there. Each kernel also leaves a bound on the rounding error of each state's sum.
"""

import math
from typing import NamedTuple

import numba
import numpy as np

from composite_fe_shared.kernel_cache import strict_kernel
from reliability.arrays import FloatArray, IntArray
from reliability.systems.sharing import BoolArray

_ROUNDOFF = 2.0**-53
# Terms this far below a state's largest, in the logarithm, are dropped and counted as error.
_NEGLIGIBLE = 60.0


class Problem(NamedTuple):
    standard: FloatArray
    failed: BoolArray
    survival: bool
    # States that differ only in this many lowest bits form a block, which one thread solves.
    low_bits: int


@strict_kernel
def _cdf(u: float) -> float:
    return 1.0 if u > 8.5 else 0.5 * math.erfc(-u / math.sqrt(2.0))


@strict_kernel
def _log_cdf(u: float) -> float:
    if u > -35.0:
        return 0.0 if u > 8.5 else math.log(_cdf(u))
    inverse = 1 / (u * u)
    series = 1 - inverse * (1 - 3 * inverse * (1 - 5 * inverse * (1 - 7 * inverse)))
    return -u * u / 2 - math.log(-u * math.sqrt(2 * math.pi) / series)


# Its sums may be taken in any order, so that they vectorise.
@numba.njit(fastmath={"reassoc", "contract"})  # type: ignore[untyped-decorator]
def _dot(weights: FloatArray, values: FloatArray) -> tuple[float, float]:
    """The sum of the products, and that of their sizes."""
    total = size = 0.0
    for i in range(len(weights)):
        product = weights[i] * values[i]
        total += product
        size += abs(product)
    return total, size


@strict_kernel
def _supersets(state: int, first: int, last: int, states: IntArray) -> int:
    """Fill `states` with `state` plus any of the bits `first` to `last`, and return how many."""
    states[0], filled = state, 1
    for bit in range(first, last):
        if not state >> bit & 1:
            for i in range(filled):
                states[filled + i] = states[i] | 1 << bit
            filled *= 2
    return filled


@strict_kernel
def _products(standard: FloatArray, state: int, first: int, last: int, weights: FloatArray) -> None:
    """Π (−p_i) over the bits that each of `_supersets` adds."""
    weights[0], filled = 1.0, 1
    for bit in range(first, last):
        if not state >> bit & 1:
            factor, added = -_cdf(standard[bit]), weights[filled:]
            for i in range(filled):
                added[i] = factor * weights[i]
            filled *= 2


@strict_kernel
def _log_all_hold(standard: FloatArray, state: int) -> float:
    total = 0.0
    for bit in range(len(standard)):
        if not state >> bit & 1:
            total += _log_cdf(-standard[bit])
    return total


@strict_kernel
def solve_blocks(
    problem: Problem, blocks: IntArray, values: FloatArray, errors: FloatArray
) -> None:
    """Solve the states of `blocks`, whose supersets are solved.

    The weights factor into those of the low and the high bits. With the blocks above copied side
    by side, each state's sum is a few long dot products over contiguous memory.
    """
    count, low_bits = problem.standard.shape[1], problem.low_bits
    size = 1 << low_bits
    above, rows = np.empty(len(values) // size, np.int64), np.empty(size, np.int64)
    high_weights, low_weights = np.empty(len(above)), np.empty(size)
    buffer = np.empty(size * (len(above) + 8))
    for block in blocks:
        width = _supersets(block << low_bits, low_bits, count, above)
        # The padding keeps the rows out of each other's cache lines.
        table = buffer[: size * (width + 8)].reshape((size, width + 8))
        for column in range(1, width):
            for row in range(size):
                table[row, column] = values[above[column] + row]
        for row in range(size - 1, -1, -1):
            state = above[0] + row
            value, errors[state], table[row, 0] = 0.0 if problem.survival else 1.0, 0.0, 0.0
            if not problem.failed[state]:
                standard = problem.standard[state]
                height = _supersets(row, 0, low_bits, rows)
                _products(standard, state, 0, low_bits, low_weights)
                _products(standard, state, low_bits, count, high_weights)
                value = sizes = (
                    math.exp(_log_all_hold(standard, state)) if problem.survival else 0.0
                )
                for i in range(height):
                    total, magnitude = _dot(high_weights[:width], table[rows[i]])
                    value -= low_weights[i] * total
                    sizes += abs(low_weights[i]) * magnitude
                errors[state] = sizes * (width + height + 4 * count) * _ROUNDOFF
            values[state] = table[row, 0] = value


@strict_kernel
def solve_blocks_in_logs(
    problem: Problem, blocks: IntArray, values: FloatArray, errors: FloatArray
) -> None:
    """As `solve_blocks`, for probabilities that underflow: logarithms, and relative errors."""
    states, terms = np.empty(len(values), np.int64), np.empty(len(values))
    for block in blocks:
        for row in range((1 << problem.low_bits) - 1, -1, -1):
            state = (block << problem.low_bits) + row
            if problem.failed[state]:
                values[state], errors[state] = -np.inf if problem.survival else 0.0, 0.0
            else:
                values[state], errors[state] = _sum_in_logs(problem, state, values, states, terms)


@strict_kernel
def _sum_in_logs(
    problem: Problem, state: int, values: FloatArray, states: IntArray, weights: FloatArray
) -> tuple[float, float]:
    standard = problem.standard[state]
    count = len(standard)
    source = _log_all_hold(standard, state) if problem.survival else -np.inf
    largest = source
    for bit in range(count):
        if not state >> bit & 1:
            largest = max(largest, _log_cdf(standard[bit]) + values[state | 1 << bit])
    if largest == -np.inf:
        return largest, 0.0
    # A term only shrinks as its set grows, so a negligible one ends its branch. The sign of a
    # term is kept as that of its state.
    states[0], weights[0], filled = -state - 1, 0.0, 1
    total = sizes = math.exp(source - largest)
    lost = 0.0
    for bit in range(count):
        if state >> bit & 1:
            continue
        log_p = _log_cdf(standard[bit])
        for i in range(filled):
            was_negative = states[i] < 0
            successor = (-states[i] - 1 if was_negative else states[i]) | 1 << bit
            exponent = weights[i] + log_p + values[successor] - largest
            if exponent > -_NEGLIGIBLE:
                states[filled] = successor if was_negative else -successor - 1
                weights[filled], filled = weights[i] + log_p, filled + 1
                size = math.exp(exponent)
                term = (size if was_negative else -size) - lost  # Kahan's summation
                lost, total, sizes = (total + term) - total - term, total + term, sizes + size
    roundings = (count + 3) * (abs(largest) + _NEGLIGIBLE)
    dropped = len(values) * math.exp(-_NEGLIGIBLE)
    return largest + math.log(total), (sizes * roundings * _ROUNDOFF + dropped) / total


@strict_kernel
def accumulated_error(problem: Problem, values: FloatArray, errors: FloatArray) -> float:
    """A bound on the absolute error of the intact state's value.

    An error at B reaches it with the weight q(B), the probability that all of B fail with no help
    from the others. Some element of B fails last, and each fails under no more than it would carry
    as the last; also q(B) h(B) ≤ h(∅).
    """
    by_last, by_each = np.zeros(len(values)), np.ones(len(values))
    by_last[0], total = 1.0, 0.0
    for state in range(len(values)):
        if problem.failed[state]:
            continue
        reach = min(by_last[state], by_each[state])
        if not problem.survival and values[state] > 0:
            reach = min(reach, values[0] / values[state])
        total += reach * errors[state]
        for bit in range(problem.standard.shape[1]):
            if not state >> bit & 1:
                p = _cdf(problem.standard[state, bit])
                by_last[state | 1 << bit] += reach * p
                by_each[state | 1 << bit] *= p
    return total


@strict_kernel
def likeliest_paths(standard: FloatArray, failed: BoolArray) -> tuple[FloatArray, IntArray]:
    """From each state: ln of the largest product of p along an order to failure, and its start."""
    best, following = np.zeros(len(failed)), np.full(len(failed), -1, np.int64)
    for state in range(len(failed) - 1, -1, -1):
        if failed[state]:
            continue
        best[state], highest = -np.inf, -np.inf
        for bit in range(standard.shape[1]):
            if state >> bit & 1 or best[state | 1 << bit] < best[state]:
                continue
            u = standard[state, bit]
            path = _log_cdf(u) + best[state | 1 << bit]
            # Among orders that are certain alike, the most overloaded element goes first.
            if path > best[state] or (path == best[state] and u > highest):
                best[state], following[state], highest = path, bit, u
    return best, following


@strict_kernel
def find_relief(
    loads: FloatArray, failed: BoolArray, group_of: IntArray, tolerance: float
) -> tuple[int, int]:
    """A state and an element that one more failure relieves, or −1 where there is none.

    The element is −1 if that failure makes a failed system sound again.
    """
    groups = group_of.max() + 1
    for state in range(len(failed)):
        for bit in range(groups):
            after = state | 1 << bit
            if after == state or failed[after]:
                continue
            if failed[state]:
                return state, -1
            for element in range(len(group_of)):
                relieved = loads[after, element] < loads[state, element] - tolerance
                if relieved and group_of[element] != bit:
                    return state, element
    return -1, -1
