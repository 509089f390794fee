"""The share of each limit that the present state uses."""

from composite_fe.beam.solver.kernel import layout
from composite_fe.beam.solver.kernel.crushing import nearest_crushing
from composite_fe.beam.solver.kernel.deflection import update_deflections
from composite_fe.beam.solver.kernel.handle import Solver, parts
from composite_fe.beam.solver.kernel.layout import STATE
from composite_fe.beam.solver.kernel.limits import nearest_fibre
from composite_fe.beam.solver.kernel.springs import slips_of
from composite_fe.beam.solver.kernel.vectors import clear
from composite_fe.beam.solver.kernel.weakest_link import hazard_ahead
from composite_fe.jit import inline, inner
from composite_fe.simd import block_at, lanes, largest

_FAR = 1e30


@inline
def _rupture(solver: Solver) -> float:
    mesh, sample, work = parts(solver)
    state, used = work.vectors[STATE], lanes(0.0)
    if work.status.stage < layout.CONSTANT:
        return 0.0
    if sample.hazard.shape[1]:
        # The hazard grows like a power of the slips; its root is a share of slip again.
        hazard, growth = hazard_ahead(solver, state, 0.0)
        return hazard ** (hazard / growth) if growth > 0.0 else 0.0
    for b in range(len(work.springs)):
        block = block_at(work.springs, b)
        used = max(used, max(abs(slips_of(mesh, state, b)), block.peak) / block.limit)
    return min(largest(used), 1.0)


@inner
def survey(solver: Solver) -> None:
    """Fill `utilisations`. Along the state itself, a limit lies 1 / utilisation − 1 ahead."""
    mesh, sample, work = parts(solver)
    used, state, window = work.utilisations, work.vectors[STATE], work.status.window
    composite, far = work.status.stage >= layout.CONSTANT, (_FAR, -1, -1)
    # As in screening, the limits count as they are, and not drawn in.
    screening, work.status.screening = work.status.screening, 1
    clear(used)
    used[layout.SLIP] = _rupture(solver)
    for fibre in range(2 + (len(sample.bars) if composite else 0)):
        kind = layout.STEEL_STRAIN if fibre < 2 else layout.BAR_STRAIN
        ahead = nearest_fibre(solver, state, kind, fibre if fibre < 2 else fibre - 2, far)[0]
        used[kind] = max(used[kind], 1.0 / (1.0 + ahead))
    if composite:
        used[layout.CRUSHING] = 1.0 / (1.0 + nearest_crushing(solver, state, far)[0])
    work.status.window, work.status.screening = window, screening
    update_deflections(solver)
    for b in range(len(mesh.points)):
        deflection = largest(abs(block_at(work.sections, b).deflection))
        used[layout.DEFLECTION] = max(used[layout.DEFLECTION], deflection)
    used[layout.DEFLECTION] /= work.status.deflection_limit
