"""How far the state is from its nearest limit, along a `change` of it."""

import math

from composite_fe.arrays import FloatArray
from composite_fe.beam.solver.kernel import layout
from composite_fe.beam.solver.kernel.chords import steel_strain
from composite_fe.beam.solver.kernel.crushing import nearest_crushing
from composite_fe.beam.solver.kernel.deflection import update_deflections
from composite_fe.beam.solver.kernel.handle import Solver, parts
from composite_fe.beam.solver.kernel.layout import CONSTANT, STATE, TANGENT
from composite_fe.beam.solver.kernel.nearest import PLACES, Nearest, either_way, nearer
from composite_fe.beam.solver.kernel.springs import slips_of
from composite_fe.beam.solver.kernel.vectors import strain_at, strains_of
from composite_fe.beam.solver.kernel.weakest_link import distance_to_rupture
from composite_fe.jit import inline, inner
from composite_fe.simd import WIDTH, any_lane, block_at, lane_at, lanes, select

# A path that reaches this strain in the steel has no limit. A perfect hinge gathers its rotation in
# one section, whose strain means nothing.
_ENDLESS_STRAIN, _ENDLESS_HINGE_STRAIN = 1.0, 1e4


@inline
def _steel_limit(solver: Solver) -> float:
    _, sample, work = parts(solver)
    g = sample.girder
    endless = _ENDLESS_HINGE_STRAIN if g.hinge_strain < math.inf else _ENDLESS_STRAIN
    # A bare beam that has formed a plastic hinge has failed, though it would harden later.
    onset = g.onset_strain if work.status.stage < CONSTANT else math.inf
    return float(min(g.steel_limit, endless, onset))


@inline
def _steel_is_near(solver: Solver, distance: float) -> bool:
    """Whether either face may reach its limit within `distance` along the tangent."""
    mesh, sample, work = parts(solver)
    g, excess, limit = sample.girder, lanes(0.0), _steel_limit(solver)
    for b in range(len(mesh.points)):
        now, rate = (
            strains_of(mesh, work.vectors[STATE], b),
            strains_of(mesh, work.vectors[TANGENT], b),
        )
        reached = steel_strain(g, now[0], now[1]) + distance * steel_strain(g, rate[0], rate[1])
        excess = max(excess, reached - limit * block_at(mesh.points, b).caution)
    return any_lane(excess > 0.0)


@inner
def nearest_fibre(
    solver: Solver, change: FloatArray, kind: int, place: int, nearest: Nearest
) -> Nearest:
    """The strain limit of the steel's top or bottom (`place` 0 or 1), or of a layer of bars."""
    mesh, sample, work = parts(solver)
    state, chord = work.vectors[STATE], int(kind == layout.BAR_STRAIN)
    if chord:
        level, limit = sample.bars[place].level, sample.bars[place].limit
    else:
        level, limit = place * sample.girder.steel_depth, _steel_limit(solver)
        kind = kind if limit < _ENDLESS_STRAIN else layout.NO_LIMIT
    for b in range(len(mesh.points) if limit < math.inf else 0):
        now, rates = strains_of(mesh, state, b), strains_of(mesh, change, b)
        value = now[2] + now[3] * level if chord else now[0] + now[1] * level
        rate = rates[2] + rates[3] * level if chord else rates[0] + rates[1] * level
        reached = abs(value) + max(nearest[0], 0.0) * abs(rate)
        if any_lane(reached > limit * block_at(mesh.points, b).caution):
            for p in range(WIDTH * b, WIDTH * b + WIDTH):
                own = (
                    strain_at(mesh, state, p, chord, level),
                    strain_at(mesh, change, p, chord, level),
                )
                drawn_in = limit * max(lane_at(mesh.points, p).caution, work.status.screening)
                nearest = either_way(nearest, drawn_in, *own, kind, PLACES * p + place)
    return nearest


@inline
def _nearest_deflection(solver: Solver, nearest: Nearest) -> Nearest:
    mesh, _, work = parts(solver)
    limit = work.status.deflection_limit
    update_deflections(solver)
    for b in range(len(mesh.points)):
        block = block_at(work.sections, b)
        if any_lane(
            abs(block.deflection) + max(nearest[0], 0.0) * abs(block.deflection_rate) > limit
        ):
            for p in range(WIDTH * b, WIDTH * b + WIDTH):
                own = (
                    lane_at(work.sections, p).deflection,
                    lane_at(work.sections, p).deflection_rate,
                )
                nearest = either_way(nearest, limit, *own, layout.DEFLECTION, PLACES * p)
    return nearest


@inline
def _nearest_rupture(solver: Solver, nearest: Nearest) -> Nearest:
    mesh, sample, work = parts(solver)
    if sample.hazard.shape[1]:
        behind = min(-work.status.travelled, nearest[0])
        distance = distance_to_rupture(solver, behind, nearest[0])
        return (distance, layout.WEAKEST_LINK, 0) if distance < nearest[0] else nearest
    state, tangent = work.vectors[STATE], work.vectors[TANGENT]
    for b in range(len(work.springs)):
        block, slip = block_at(work.springs, b), slips_of(mesh, state, b)
        reached = abs(slip) + max(nearest[0], 0.0) * abs(slips_of(mesh, tangent, b))
        if any_lane(select(block.ruptured > 0.0, 0.0, reached) >= block.limit):
            for i in range(WIDTH * b, WIDTH * b + WIDTH):
                u, spring = mesh.spring_unknowns[i], lane_at(work.springs, i)
                if not spring.ruptured:
                    own = state[u], tangent[u]
                    nearest = either_way(nearest, spring.limit, *own, layout.SLIP, i)
    return nearest


@inner
def distance_to_limit(solver: Solver, horizon: float) -> float:
    """Along the tangent, negative if a limit is passed, at most `horizon`. `status` names it."""
    mesh, sample, work = parts(solver)
    status, last, tangent = work.status, len(mesh.unknowns) - 1, work.vectors[TANGENT]
    composite, nearest = status.stage >= CONSTANT, (horizon, -1, -1)
    value, rate = work.vectors[STATE, last], tangent[last]
    nearest = nearer(nearest, status.target, value, rate, layout.TARGET, 0)
    if composite and nearest[0] > -math.inf and not (status.screening and work.options.continues):
        nearest = _nearest_rupture(solver, nearest)
    first = 0 if _steel_is_near(solver, max(nearest[0], 0.0)) else 2
    for fibre in range(first, 2 + (len(sample.bars) if composite else 0)):
        kind = layout.STEEL_STRAIN if fibre < 2 else layout.BAR_STRAIN
        nearest = nearest_fibre(solver, tangent, kind, fibre if fibre < 2 else fibre - 2, nearest)
    if composite:
        nearest = nearest_crushing(solver, tangent, nearest)
    if status.deflection_limit < math.inf:
        nearest = _nearest_deflection(solver, nearest)
    distance, status.limit, status.where = nearest
    return distance
