"""The first rupture among connectors of uncertain slip capacity, as one smooth limit.

All connectors survive their slips with probability exp(−H), where H sums their hazards. So the
first rupture comes, exactly in distribution, when H reaches an exponentially distributed threshold.
"""

import math

from composite_fe.arrays import FloatArray
from composite_fe.beam.solver.kernel.handle import Solver, parts
from composite_fe.beam.solver.kernel.layout import STATE, TANGENT, Record
from composite_fe.beam.solver.kernel.springs import slips_of
from composite_fe.jit import inline, inner
from composite_fe.simd import WIDTH, block_at, lane_at, lanes, select, total

# Within this of ln H = 0, and this share of the way, a Newton step is the last. The error that it
# leaves is about the square of that, and each landing on the limit searches again.
_LAST_MISS, _LAST_CHANGE = 0.05, 0.01


@inline
def _look_up(table: FloatArray, spring: Record) -> None:
    """Turn the share of its limit in `log_hazard` into just that. The segment seldom changes."""
    share, segment, last = spring.log_hazard, int(spring.segment), table.shape[1] - 1
    if share <= table[0, 0] or share >= table[0, last]:
        spring.log_hazard = -math.inf if share <= table[0, 0] else table[1, last]
        spring.hazard_slope = 0.0
        return
    while share >= table[0, segment + 1]:
        segment += 1
    while share < table[0, segment]:
        segment -= 1
    start, low = table[0, segment], table[1, segment]
    slope = (table[1, segment + 1] - low) / (table[0, segment + 1] - start)
    spring.log_hazard, spring.hazard_slope = low + slope * (share - start), slope
    spring.segment = float(segment)


@inner
def hazard_ahead(solver: Solver, change: FloatArray, distance: float) -> tuple[float, float]:
    """The connectors' hazard as a share of the threshold, and its rate along `change`.

    It leaves each connector's derivative by its slip in `hazard_slope`.
    """
    mesh, sample, work = parts(solver)
    state, hazards, rates = work.vectors[STATE], lanes(0.0), lanes(0.0)
    for b in range(len(work.springs)):
        block = block_at(work.springs, b)
        block.slip_rate = slips_of(mesh, change, b)
        block.slip = slips_of(mesh, state, b) + distance * block.slip_rate
        block.log_hazard = max(abs(block.slip), block.peak) / block.limit
    for i in range(WIDTH * len(work.springs)):
        _look_up(sample.hazard, lane_at(work.springs, i))
    for b in range(len(work.springs)):
        block = block_at(work.springs, b)
        hazard = math.exp(block.log_hazard - sample.girder.log_hazard)
        slope = hazard * block.hazard_slope / select(block.slip < 0.0, -block.limit, block.limit)
        block.hazard_slope = select(abs(block.slip) >= block.peak, slope, 0.0)
        hazards += hazard
        rates += block.hazard_slope * block.slip_rate
    return total(hazards), total(rates)


@inner
def distance_to_rupture(solver: Solver, low: float, high: float) -> float:
    """Along the tangent; infinite if the rupture lies beyond `low` or `high`."""
    work = parts(solver)[2]
    status, tangent = work.status, work.vectors[TANGENT]
    distance, span, bracketed = min(max(0.0, low), high), high - low, False
    start = low
    for _ in range(60):
        hazard, rate = hazard_ahead(solver, tangent, distance)
        if hazard >= 1.0 and distance <= start < 0.0:
            return -math.inf
        if hazard >= 1.0:
            high, bracketed = distance, True
        elif distance >= high:
            return math.inf
        else:
            low = distance
        change = -math.log(hazard) * hazard / rate if rate > 0.0 else math.inf
        reached = status.displacement + status.travelled + distance
        near = abs(hazard - 1.0) < _LAST_MISS and abs(change) < _LAST_CHANGE * min(span, reached)
        if near and distance + change >= low:
            return distance + change
        if bracketed and high - low <= 1e-10 * span:
            break
        distance += change
        if distance <= low == start and bracketed:
            distance = start
        elif not low < distance < high:
            distance = 0.5 * (low + high) if bracketed else high
    return distance
