"""Connector laws, and the balance of forces on each slip and gap."""

import math

from composite_fe.arrays import FloatArray
from composite_fe.beam.solver.kernel.handle import Solver, parts
from composite_fe.beam.solver.kernel.layout import (
    CONSTANT,
    ELASTIC_PLASTIC,
    LINEAR,
    OLLGAARD,
    RESIDUAL,
    STATE,
    STIFFNESS_FLOOR,
    Mesh,
    Record,
    Work,
)
from composite_fe.jit import inline, inner
from composite_fe.simd import WIDTH, Lanes, any_lane, block_at, gather, lane_at, lanes, select

# Ollgaard, Slutter and Fisher (1971): P / P_R = (1 − exp(−18 s))^0.4 with s in inches.
OLLGAARD_DECAY = 18.0 / 25.4
OLLGAARD_EXPONENT = 0.4


@inline
def slips_of(mesh: Mesh, vector: FloatArray, block: int) -> Lanes:
    return gather(vector, mesh.spring_unknowns, WIDTH * block)


@inline
def envelope(law: int, curve: FloatArray, slip: Lanes) -> tuple[Lanes, Lanes]:
    """The most that a connector carries at `slip`, and its slope, as shares of the resistance."""
    if law == LINEAR:
        return lanes(math.inf), lanes(0.0)
    if law == ELASTIC_PLASTIC:
        return lanes(1.0), lanes(0.0)
    if law == OLLGAARD:
        rise = max(1.0 - math.exp(-OLLGAARD_DECAY * slip), 1e-300)
        share = rise**OLLGAARD_EXPONENT
        return share, OLLGAARD_EXPONENT * OLLGAARD_DECAY * (1.0 - rise) * share / rise
    share, slope = lanes(0.0), lanes(0.0)
    for point in range(curve.shape[1]):
        reached, along = slip >= curve[0, point], curve[2, point]
        if not any_lane(reached):
            break
        share = select(reached, curve[1, point] + along * (slip - curve[0, point]), share)
        slope = select(reached, along, slope)
    return share, slope


@inline
def connector_force(
    law: int, curve: FloatArray, spring: Record, slip: Lanes, damping: float
) -> tuple[Lanes, Lanes]:
    """Force and tangent. Plastic slip in either direction advances a connector on its envelope."""
    elastic, stiffness = slip - spring.plastic, select(spring.ruptured > 0.0, 0.0, spring.stiffness)
    share, slope = envelope(law, curve, spring.accumulated + abs(elastic))
    most, trial = spring.resistance * share, stiffness * elastic
    tangent = min(spring.resistance * slope, stiffness)
    if damping > 0.0:
        tangent += damping * most / max(abs(elastic), 1e-300)
    return min(max(trial, -most), most), select(abs(trial) <= most, stiffness, tangent)


@inner
def mount_springs(solver: Solver) -> None:
    """The sample's connectors, unloaded. Those that fill the last block never slip."""
    _, sample, work = parts(solver)
    for b in range(len(work.springs)):
        block = block_at(work.springs, b)
        block.stiffness = block.resistance = 1.0
        block.plastic = block.accumulated = block.peak = block.force = block.ruptured = 0.0
        block.limit = math.inf
    for i in range(len(sample.limits)):
        spring = lane_at(work.springs, i)
        spring.stiffness, spring.resistance = sample.stiffnesses[i], sample.resistances[i]
        spring.limit = sample.limits[i]


@inline
def _balance_chain(mesh: Mesh, work: Work) -> None:
    state, residual, left = work.vectors[STATE], work.vectors[RESIDUAL], 0.0
    for j in range(len(mesh.joints)):
        right, clamp = (
            state[2 * j + 1] if j + 1 < len(mesh.joints) else 0.0,
            mesh.unknowns[2 * j].clamp,
        )
        residual[2 * j], work.nodes[2 * j].stiffness = right - left - clamp * state[2 * j], clamp
        left = right


@inline
def _balance_links(mesh: Mesh, work: Work, coupling: float) -> None:
    state, residual = work.vectors[STATE], work.vectors[RESIDUAL]
    factor = state[len(mesh.unknowns) - 1]
    for u in range(len(mesh.unknowns)):
        node, unknown = work.nodes[u], mesh.unknowns[u]
        node.stiffness = unknown.bar_length * coupling + unknown.clamp
        residual[u] = node.fixed_load + factor * node.growing_load - node.stiffness * state[u]
    for k in range(len(mesh.links)):
        link = mesh.links[k]
        residual[link.spring] -= link.value * state[link.force]


@inner
def evaluate_springs(solver: Solver, least: float) -> None:
    mesh, sample, work = parts(solver)
    state, residual = work.vectors[STATE], work.vectors[RESIDUAL]
    if len(mesh.joints):
        _balance_chain(mesh, work)
    else:
        _balance_links(mesh, work, sample.girder.coupling)
    damping = work.status.damping
    for b in range(len(work.springs)):
        block, force, tangent = block_at(work.springs, b), lanes(0.0), lanes(0.0)
        if work.status.stage >= CONSTANT:
            force, tangent = connector_force(
                sample.girder.law, sample.curve, block, slips_of(mesh, state, b), damping
            )
        block.force, block.tangent = force, max(tangent, least) + STIFFNESS_FLOOR * block.stiffness
    for i in range(len(mesh.connector_unknowns)):
        spring, u = lane_at(work.springs, i), mesh.connector_unknowns[i]
        work.nodes[u].stiffness += spring.tangent
        residual[u] -= spring.force
