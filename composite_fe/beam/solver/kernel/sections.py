"""Each section's forces at its strains, what is out of balance there, and its flexibility."""

from composite_fe.arrays import FloatArray
from composite_fe.beam.solver.kernel.chords import (
    Chord,
    damped,
    history_starts,
    no_chord,
    slab_chord,
    steel_chord,
    steel_strain,
)
from composite_fe.beam.solver.kernel.handle import Solver, parts
from composite_fe.beam.solver.kernel.layout import (
    CONSTANT,
    RESIDUAL,
    STATE,
    STIFFNESS_FLOOR,
    Mesh,
    Record,
)
from composite_fe.beam.solver.kernel.vectors import Four, store_strains, strains_of
from composite_fe.jit import inline, inner
from composite_fe.simd import (
    WIDTH,
    Lanes,
    Mask,
    any_lane,
    block_at,
    gather,
    lanes,
    load,
    select,
    total,
)


@inline
def strains_from(section: Record, forces: Four) -> Four:
    """The change of the four strains for a change of N and M in the steel and in the slab."""
    steel_moment = forces[1] - section.steel_centroid * forces[0]
    slab_moment = forces[3] - section.slab_centroid * forces[2]
    steel = section.steel_bending * steel_moment + section.cross_bending * slab_moment
    slab = section.cross_bending * steel_moment + section.slab_bending * slab_moment
    return (
        section.steel_axial * forces[0] - section.steel_centroid * steel,
        steel,
        section.slab_axial * forces[2] - section.slab_centroid * slab,
        slab,
    )


@inline
def _about_centroid(
    chord: Chord, axial_floor: float, level: Lanes, bending_floor: float
) -> tuple[Lanes, Lanes, Lanes]:
    """Axial flexibility, centroid and bending stiffness, with the floors added at `level`."""
    axial = 1.0 / (chord[2] + axial_floor)
    lever = chord[3] + axial_floor * level
    centroid = lever * axial
    second = chord[4] + axial_floor * level * level + bending_floor
    return axial, centroid, second - lever * centroid


@inline
def _set_flexibility(section: Record, g: Record, steel: Chord, slab: Chord, sags: Mask) -> Lanes:
    """Returns the number of directions in which each section is unstable."""
    floor = STIFFNESS_FLOOR * g.steel_modulus
    section.steel_axial, section.steel_centroid, steel_bending = _about_centroid(
        steel, floor * g.steel_area, 0.5 * g.steel_depth, floor * g.steel_second
    )
    # A slab that is cracked through turns about its compressed face, so the crack stays open.
    floor, face = STIFFNESS_FLOOR * g.slab_modulus, select(sags, g.slab_top, g.slab_bottom)
    slab_axial, section.slab_centroid, slab_bending = _about_centroid(
        slab, floor * g.slab_area, face, floor * g.slab_second
    )
    section.slab_axial = slab_axial
    if g.coupling == 0.0:
        slab_bending += steel_bending
        section.steel_bending = section.cross_bending = section.slab_bending = 1.0 / slab_bending
    else:
        section.steel_bending, section.slab_bending = 1.0 / steel_bending, 1.0 / slab_bending
        section.cross_bending = 0.0
    return select(slab_axial < 0.0, 1.0, 0.0) + select(slab_bending < 0.0, 1.0, 0.0)


@inline
def applied_forces(mesh: Mesh, block: int, moment: Lanes, vector: FloatArray) -> Four:
    """N and M in steel and slab from the loads' `moment` and the unknown forces in `vector`."""
    axial, slab_moment = gather(vector, mesh.axials, WIDTH * block), lanes(0.0)
    for term in range(len(mesh.redundants)):
        at = term * len(mesh.axials) + WIDTH * block
        redundant = gather(vector, mesh.redundants, at)
        moment += load(mesh.steel_shares, at) * redundant
        slab_moment += load(mesh.slab_shares, at) * redundant
    return axial, moment, -axial, slab_moment


@inner
def evaluate_sections(solver: Solver, least: float) -> tuple[float, int]:
    """Returns twice the strain energy of the secants, and the number of unstable directions."""
    mesh, sample, work = parts(solver)
    state, residual = work.vectors[STATE], work.vectors[RESIDUAL]
    factor, energy, unstable = state[len(mesh.unknowns) - 1], lanes(0.0), lanes(0.0)
    g, damping = sample.girder, work.status.damping
    for b in range(len(mesh.points)):
        section, history = block_at(work.sections, b), work.history[b]
        strains, slab = strains_of(mesh, state, b), no_chord()
        steel = steel_chord(sample, history, section.largest_strain, strains[0], strains[1])
        if work.status.stage >= CONSTANT:
            slab = slab_chord(sample, history, strains[2], strains[3], least)
        if damping > 0.0:
            reach = g.yield_strain
            if any_lane(steel_strain(g, strains[0], strains[1]) > reach):
                stress = damping * g.steel_modulus * reach
                steel = damped(steel, sample.steel, history, strains[0], strains[1], stress, reach)
            if not g.elastic_slab:
                stress, own = damping * g.strength, history[history_starts(sample)[0] :]
                slab = damped(slab, sample.slab, own, strains[2], strains[3], stress, g.peak_strain)
        unstable += _set_flexibility(section, g, steel, slab, strains[3] >= 0.0)
        section.steel_moment = steel[1]
        moment = section.fixed_moment + factor * section.growing_moment
        applied, weight = applied_forces(mesh, b, moment, state), block_at(mesh.points, b).weight
        unbalanced = (
            weight * (applied[0] - steel[0]),
            weight * (applied[1] - steel[1]),
            weight * (applied[2] - slab[0]),
            weight * (applied[3] - slab[1]),
        )
        store_strains(mesh, residual, b, unbalanced)
        energy += weight * abs(steel[0] * strains[0] + steel[1] * strains[1])
    return total(energy), int(total(unstable))
