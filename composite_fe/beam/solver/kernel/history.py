"""What lamellae and connectors remember from one step to the next."""

from composite_fe.arrays import FloatArray
from composite_fe.beam.solver.kernel.chords import (
    bar_law,
    concrete_curve,
    history_starts,
    steel_strain,
)
from composite_fe.beam.solver.kernel.handle import Solver, parts
from composite_fe.beam.solver.kernel.layout import CONSTANT, LEVEL, STATE, YIELD_STRAIN, Sample
from composite_fe.beam.solver.kernel.springs import connector_force, mount_springs, slips_of
from composite_fe.beam.solver.kernel.vectors import clear, strains_of
from composite_fe.jit import inline, inner
from composite_fe.materials import (
    concrete_compression,
    elastic_strain,
    embedded_bar,
    embedded_bar_strain,
)
from composite_fe.simd import WIDTH, Lanes, any_lane, block_at, load, select, store


@inline
def _remember_steel(sample: Sample, history: FloatArray, strain: Lanes, curvature: Lanes) -> None:
    lamellae = sample.steel
    for i in range(lamellae.shape[1]):
        total, plastic = strain + curvature * lamellae[LEVEL, i], load(history, WIDTH * i)
        elastic = elastic_strain(total, plastic, lamellae[YIELD_STRAIN, i])
        store(history, WIDTH * i, total - elastic)


@inline
def _remember_slab(sample: Sample, history: FloatArray, strain: Lanes, curvature: Lanes) -> None:
    curve, levels = concrete_curve(sample.girder), sample.slab[LEVEL]
    start, bars, cracks = history_starts(sample)
    compliance, opens = 1.0 / curve.modulus, sample.girder.tensile_strength > 0.0
    for i in range(0 if sample.girder.elastic_slab else len(levels)):
        total, plastic = strain + curvature * levels[i], load(history, start + WIDTH * i)
        plastic = min(plastic, total - concrete_compression(total, plastic, curve)[0] * compliance)
        store(history, start + WIDTH * i, plastic)
        if opens:
            at = cracks + WIDTH * i
            store(history, at, max(load(history, at), total - plastic))
    for i in range(len(sample.bars)):
        law, total = bar_law(sample.bars[i]), strain + curvature * sample.bars[i].level
        stress = embedded_bar(total, load(history, bars + WIDTH * i), law)[0]
        store(history, bars + WIDTH * i, total - embedded_bar_strain(stress, law))


@inner
def remember(solver: Solver) -> None:
    """Make the present state the one from which the laws unload."""
    mesh, sample, work = parts(solver)
    g, state, composite = sample.girder, work.vectors[STATE], work.status.stage >= CONSTANT
    for b in range(len(mesh.points)):
        strains, section = strains_of(mesh, state, b), block_at(work.sections, b)
        reach = max(section.largest_strain, steel_strain(g, strains[0], strains[1]))
        section.largest_strain = reach
        if any_lane(reach > g.yield_strain):
            work.status.remembers = 1
            _remember_steel(sample, work.history[b], strains[0], strains[1])
        if composite:
            work.status.remembers = 1
            _remember_slab(sample, work.history[b], strains[2], strains[3])
    for b in range(len(work.springs) if composite else 0):
        spring, slip = block_at(work.springs, b), slips_of(mesh, state, b)
        force = connector_force(g.law, sample.curve, spring, slip, 0.0)[0]
        spring.force, spring.peak = force, max(spring.peak, abs(slip))
        flow = slip - spring.plastic - force / spring.stiffness
        flow = select(abs(flow) > 1e-12 * abs(slip), flow, 0.0)
        spring.plastic += flow
        spring.accumulated += abs(flow)


@inner
def forget(solver: Solver) -> None:
    """Return to the unloaded beam."""
    mesh, sample, work = parts(solver)
    status = work.status
    status.steps, status.ruptures, status.damping = 0, 0, 0.0
    status.deflection_limit, status.hazard_slope = sample.girder.deflection_limit, 0.0
    clear(work.vectors[STATE])
    for b in range(len(mesh.points)):
        section = block_at(work.sections, b)
        section.largest_strain = section.fixed_moment = 0.0
        if status.remembers:
            clear(work.history[b])
    mount_springs(solver)
    status.remembers = 0
    for u in range(0 if len(mesh.joints) else len(work.nodes)):
        work.nodes[u].fixed_load = 0.0
