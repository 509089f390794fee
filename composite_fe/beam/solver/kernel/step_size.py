"""How large a change of the state is, against the ranges of the laws."""

import math

from composite_fe.arrays import FloatArray
from composite_fe.beam.solver.kernel.chords import steel_strain
from composite_fe.beam.solver.kernel.handle import Solver, parts
from composite_fe.beam.solver.kernel.layout import CONSTANT, STATE
from composite_fe.beam.solver.kernel.springs import slips_of
from composite_fe.beam.solver.kernel.vectors import strains_of
from composite_fe.jit import inline, inner
from composite_fe.materials import CRUSHING_STRAIN, TENSION_SOFTENING_RANGE
from composite_fe.simd import Lanes, block_at, lanes, largest, select

# Changes over which the laws leave their course: a ductile slip in mm, and several yield strains.
_SLIP_RANGE = 6.0
_STEEL_RANGE = 0.015
# Far along a law, a strain may grow by this multiple of itself instead.
_GROWTH = 4.0


@inline
def _face_size(value: Lanes, rise: Lanes, cracked: float) -> Lanes:
    """An open crack is harmless until it closes."""
    reach = CRUSHING_STRAIN + _GROWTH * max(max(value, 0.0), -value - CRUSHING_STRAIN)
    return max(-rise / reach, select(value < cracked, rise * (1.0 / CRUSHING_STRAIN), 0.0))


@inner
def relative_size(solver: Solver, change: FloatArray) -> float:
    """The largest entry of `change`, as a share of the range of the law that it acts on."""
    mesh, sample, work = parts(solver)
    g, state = sample.girder, work.vectors[STATE]
    strain, steel, slab = lanes(0.0), lanes(0.0), lanes(0.0)
    cracked = TENSION_SOFTENING_RANGE * g.tensile_strength / g.slab_modulus or -math.inf
    for b in range(len(mesh.points)):
        now, rate = strains_of(mesh, state, b), strains_of(mesh, change, b)
        strain = max(strain, steel_strain(g, now[0], now[1]))
        steel = max(steel, steel_strain(g, rate[0], rate[1]))
        top = _face_size(now[2] + now[3] * g.slab_top, rate[2] + rate[3] * g.slab_top, cracked)
        level = g.slab_bottom
        slab = max(
            slab, max(top, _face_size(now[2] + now[3] * level, rate[2] + rate[3] * level, cracked))
        )
    work.status.strain = largest(strain)
    size = largest(steel) / max(min(_STEEL_RANGE, g.steel_limit), _GROWTH * work.status.strain)
    if work.status.stage < CONSTANT:
        return size
    for b in range(len(work.springs)):
        reach = max(abs(slips_of(mesh, state, b)), _SLIP_RANGE)
        slip = abs(slips_of(mesh, change, b)) / reach
        slab = max(slab, select(block_at(work.springs, b).ruptured > 0.0, 0.0, slip))
    return max(size, largest(slab))
