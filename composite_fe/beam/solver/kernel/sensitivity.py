"""Derivatives of the load factor at a limit by each connector's values, from one more solve.

The converged equations are differentiated with the limit held. The history of lamellae and
connectors counts as fixed, except that an unloaded connector keeps the slip at which it turned.
"""

import math

from composite_fe.beam.solver.kernel import layout
from composite_fe.beam.solver.kernel.crushing import load_with_mean_strain
from composite_fe.beam.solver.kernel.deflection import deflection_per_curvature
from composite_fe.beam.solver.kernel.equations import solve_linearised
from composite_fe.beam.solver.kernel.handle import Solver, parts
from composite_fe.beam.solver.kernel.layout import (
    CORRECTION,
    RESIDUAL,
    STATE,
    TANGENT,
    Record,
    Sample,
)
from composite_fe.beam.solver.kernel.nearest import PLACES
from composite_fe.beam.solver.kernel.springs import envelope, slips_of
from composite_fe.beam.solver.kernel.vectors import clear, dot, strain_index
from composite_fe.beam.solver.kernel.weakest_link import hazard_ahead
from composite_fe.jit import inline, inner
from composite_fe.simd import WIDTH, Lanes, block_at, lane_at, select, store


@inner
def _load_with_limit(solver: Solver) -> None:
    """Put the gradient of the limited quantity in the place of the residual."""
    mesh, sample, work = parts(solver)
    g, status, gradient = sample.girder, work.status, work.vectors[RESIDUAL]
    clear(gradient)
    section, place = status.where // PLACES, status.where % PLACES
    chord, level = 1, g.slab_bottom if place else g.slab_top
    if status.limit == layout.SLIP:
        u = mesh.connector_unknowns[status.where]
        gradient[u] = math.copysign(1.0, work.vectors[STATE, u])
    elif status.limit == layout.WEAKEST_LINK:
        hazard_ahead(solver, work.vectors[STATE], 0.0)
        for i in range(len(mesh.connector_unknowns)):
            gradient[mesh.connector_unknowns[i]] += lane_at(work.springs, i).hazard_slope
    elif status.limit == layout.DEFLECTION:
        for p in range(mesh.sections):
            gradient[strain_index(mesh, p, 1)] = deflection_per_curvature(mesh, section, p)
    elif status.limit == layout.CRUSHING and g.crushing_length > 0.0:
        load_with_mean_strain(solver, level)
    elif layout.CRUSHING <= status.limit <= layout.BAR_STRAIN:
        if status.limit == layout.STEEL_STRAIN:
            chord, level = 0, place * g.steel_depth
        elif status.limit == layout.BAR_STRAIN:
            level = sample.bars[place].level
        gradient[strain_index(mesh, section, 2 * chord)] = 1.0
        gradient[strain_index(mesh, section, 2 * chord + 1)] = level


@inline
def _force_derivatives(sample: Sample, spring: Record, slip: Lanes) -> tuple[Lanes, Lanes]:
    """Of the connectors' forces, by their stiffness and by their resistance."""
    law, elastic = sample.girder.law, slip - spring.plastic
    share = envelope(law, sample.curve, spring.accumulated + abs(elastic))[0]
    yields = spring.stiffness * abs(elastic) > spring.resistance * share
    turned, has_turned = envelope(law, sample.curve, spring.peak)[0], spring.accumulated > 0.0
    turned = select(has_turned, select(spring.plastic < 0.0, -turned, turned), 0.0)
    kept = select(has_turned, turned * spring.resistance / spring.stiffness, 0.0)
    by_stiffness = select(yields, 0.0, elastic - kept)
    by_resistance = select(yields, select(elastic < 0.0, -share, share), turned)
    broken = spring.ruptured > 0.0
    return select(broken, 0.0, by_stiffness), select(broken, 0.0, by_resistance)


@inner
def differentiate(solver: Solver) -> None:
    """Fill the rows of `derivatives`: by stiffness, resistance and limit of each connector."""
    mesh, sample, work = parts(solver)
    derivatives = work.derivatives
    vectors, status = work.vectors, work.status
    _load_with_limit(solver)
    rate = dot(vectors[RESIDUAL], vectors[TANGENT])
    # At a peak there is no limited quantity, and the load factor is stationary along the path.
    by_limit = vectors[TANGENT, len(mesh.unknowns) - 1] / rate if rate else 0.0
    solve_linearised(solver)
    status.hazard_slope = by_limit if status.limit == layout.WEAKEST_LINK else 0.0
    for b in range(len(work.springs)):
        block, slip = block_at(work.springs, b), slips_of(mesh, vectors[STATE], b)
        by_force = slips_of(mesh, vectors[TANGENT], b)
        by_force += by_limit * slips_of(mesh, vectors[CORRECTION], b)
        by_stiffness, by_resistance = _force_derivatives(sample, block, slip)
        store(derivatives[0], WIDTH * b, by_force * by_stiffness)
        store(derivatives[1], WIDTH * b, by_force * by_resistance)
        by_capacity = status.hazard_slope * block.hazard_slope * slip / block.limit
        store(derivatives[2], WIDTH * b, by_capacity)
    if status.limit == layout.SLIP:
        derivatives[2, status.where] = by_limit
