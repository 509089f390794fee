"""The extreme of a weighted sum of nested load sequences, by convolution on a lattice."""

import math
from collections.abc import Mapping

import numpy as np
from scipy import special

from reliability.arrays import FloatArray
from reliability.loads.nesting import nest
from reliability.loads.tabulated import Tabulated
from reliability.variables import Distribution
from reliability.variables.sequences import LoadSequence, standard_of_maximum
from reliability.variables.tails import log_between, safe_log, standard_of

# Each load is cut off where any of its pulses gets with this probability: beyond β = 8.
_NEGLECTED = 1e-18
_CELLS_PER_STD = 100
_FEWEST_CELLS_PER_STD = 20
_MOST_CELLS = 40_000

Bounds = Mapping[str, tuple[float, float]]


def extreme_of_sum(
    sequences: Mapping[str, LoadSequence],
    weights: Mapping[str, float],
    *,
    largest: bool = True,
    bounds: Bounds | None = None,
) -> Distribution | None:
    """The largest or least value of Σ weight·load in time; None if the tails are too long.

    Direct convolution adds only positive terms, so far tails keep their relative accuracy.
    """
    sign = 1.0 if largest else -1.0
    factors = {name: sign * weight for name, weight in weights.items() if weight}
    ranges = {name: _range(sequences[name], (bounds or {}).get(name)) for name in factors}
    extent = sum(abs(factors[name]) * (high - low) for name, (low, high) in ranges.items())
    std = max(abs(factor) * sequences[name].pulse.std for name, factor in factors.items())
    cell = max(std / _CELLS_PER_STD, extent / _MOST_CELLS)
    if cell > std / _FEWEST_CELLS_PER_STD:
        return None
    first, masses = 0, np.ones(1)
    steady = tuple(name for name in factors if sequences[name].repetitions == 1)
    for names, pulses in reversed([(steady, 1), *nest({n: sequences[n] for n in factors})]):
        for name in names:
            start, own = _lattice(sequences[name], cell / factors[name], *ranges[name])
            first, masses = first + start, np.convolve(masses, own)
        masses = _masses(standard_of_maximum(_at_edges(masses), pulses))
    edges = cell * (first + np.arange(masses.size + 1) - 0.5)
    u = _at_edges(masses)
    return _tabulate(edges, u) if largest else _tabulate(-edges[::-1], -u[::-1])


def _range(sequence: LoadSequence, bounds: tuple[float, float] | None) -> tuple[float, float]:
    reach = special.ndtri(_NEGLECTED / sequence.repetitions)
    ends = sequence.point_in_time().from_standard([reach, -reach])
    low, high = ends if bounds is None else np.clip(ends, *bounds)
    return float(low), float(high)


def _lattice(
    sequence: LoadSequence, step: float, low: float, high: float
) -> tuple[int, FloatArray]:
    """The first index, and the probabilities of the load's being nearest to index · `step`."""
    first, last = round(low / abs(step)), round(high / abs(step))
    edges = abs(step) * (np.arange(first, last) + 0.5)
    masses = _masses(np.hstack([-np.inf, sequence.point_in_time().to_standard(edges), np.inf]))
    return (first, masses) if step > 0 else (-last, masses[::-1])


def _at_edges(masses: FloatArray) -> FloatArray:
    """Φ⁻¹ of the probability below each edge of the cells."""
    below, above = np.cumsum(np.append(0.0, masses)), np.cumsum(np.append(0.0, masses[::-1]))
    return standard_of(safe_log(below), safe_log(above[::-1]))


def _masses(u: FloatArray) -> FloatArray:
    """The inverse of `_at_edges`."""
    masses = np.exp(log_between(u[:-1], u[1:]))
    return np.where(masses > 1e-100, masses, 0.0)  # Products of less would be slow subnormals.


def _tabulate(edges: FloatArray, u: FloatArray) -> Tabulated:
    """Through the edges that the cut-off leaves untouched, and one more at either end."""
    reach = -special.ndtri(100 * _NEGLECTED)
    first = max(int(np.argmax(u > -reach)) - 1, 0)
    last = int(np.argmax(u >= reach))
    kept = u[first : last + 1]
    return Tabulated(edges[first : last + 1], np.clip(kept, -math.ceil(reach), math.ceil(reach)))
