"""The first rupture among connectors of uncertain slip capacity, as one smooth limit.

All connectors survive their slips with probability exp(−H), where H sums their hazards. So the
first rupture comes, exactly in distribution, when H reaches an exponentially distributed threshold.
"""

import math

from composite_fe.arrays import FloatArray
from composite_fe.beam.solver.kernel.handle import Solver, parts
from composite_fe.beam.solver.kernel.layout import STATE, TANGENT
from composite_fe.beam.solver.kernel.springs import slips_of
from composite_fe.jit import inline, inner
from composite_fe.simd import WIDTH, block_at, lane_at, lanes, largest, select, total

# Within this of ln H = 0, and this share of the way, a Newton step is the last. The error that it
# leaves is about the square of that, and each landing on the limit searches again.
_LAST_MISS, _LAST_CHANGE = 0.05, 0.01


@inline
def _look_up(table: FloatArray, share: float, segment: int) -> tuple[float, float, int]:
    """ln of the hazard, its slope, and its segment, which seldom moves far from the last."""
    last = table.shape[1] - 1
    if not table[0, 0] < share < table[0, last]:
        return -math.inf if share <= table[0, 0] else table[1, last], 0.0, segment
    while share >= table[0, segment + 1]:
        segment += 1
    while share < table[0, segment]:
        segment -= 1
    start, low = table[0, segment], table[1, segment]
    slope = (table[1, segment + 1] - low) / (table[0, segment + 1] - start)
    return low + slope * (share - start), slope, segment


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
    before, logarithm, slope = math.nan, 0.0, 0.0
    for i in range(WIDTH * len(work.springs)):
        spring = lane_at(work.springs, i)
        # The connectors of a row are alike.
        if spring.log_hazard != before:
            before = spring.log_hazard
            logarithm, slope, segment = _look_up(sample.hazard, before, int(spring.segment))
            spring.segment = float(segment)
        spring.log_hazard, spring.hazard_slope = logarithm, slope
    for b in range(len(work.springs)):
        block = block_at(work.springs, b)
        hazard = math.exp(block.log_hazard - sample.girder.log_hazard)
        rise = hazard * block.hazard_slope / select(block.slip < 0.0, -block.limit, block.limit)
        block.hazard_slope = select(abs(block.slip) >= block.peak, rise, 0.0)
        hazards += hazard
        rates += block.hazard_slope * block.slip_rate
    return total(hazards), total(rates)


@inline
def _is_clear(solver: Solver, start: float, end: float) -> bool:
    """Whether there would be no rupture even if all connectors slipped like the foremost."""
    mesh, sample, work = parts(solver)
    share, status = lanes(0.0), work.status
    for b in range(len(work.springs)):
        block, slip = block_at(work.springs, b), slips_of(mesh, work.vectors[STATE], b)
        rate = slips_of(mesh, work.vectors[TANGENT], b)
        reach = max(abs(slip + start * rate), abs(slip + end * rate))
        share = max(share, max(reach, block.peak) / block.limit)
    logarithm, _, status.segment = _look_up(sample.hazard, largest(share), status.segment)
    return bool(logarithm + math.log(len(sample.limits)) < sample.girder.log_hazard)


@inner
def distance_to_rupture(solver: Solver, low: float, high: float) -> float:
    """Along the tangent; infinite if the rupture lies beyond `low` or `high`."""
    work = parts(solver)[2]
    status, tangent = work.status, work.vectors[TANGENT]
    distance, span, bracketed = min(max(0.0, low), high), high - low, False
    if _is_clear(solver, distance, high):
        return math.inf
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
