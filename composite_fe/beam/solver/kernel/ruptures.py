"""Break connectors, and let the others take up their force."""

from composite_fe.beam.solver.kernel.handle import Solver, parts
from composite_fe.beam.solver.kernel.layout import STATE
from composite_fe.beam.solver.kernel.step import FAILED, ROUGH_TOLERANCE, STEPPED, converge
from composite_fe.jit import inline, inner, spliced
from composite_fe.simd import lane_at

# Below these shares of its peak, after a rupture and without one, the rest of a path is only
# screened for a new peak. Higher ones save steps, but send more samples the long way.
_SCREENED_AFTER_RUPTURE, _SCREENED = 0.94, 0.98


@inline
def screen_if_past_peak(solver: Solver) -> None:
    mesh, _, work = parts(solver)
    factor = work.vectors[STATE, len(mesh.unknowns) - 1]
    share = _SCREENED_AFTER_RUPTURE if work.status.ruptures else _SCREENED
    if (
        work.options.screens
        and factor < share * work.status.best_factor
        and not work.status.screening
    ):
        work.status.screening, work.status.careful_ruptures = 1, work.status.ruptures


@inner
def rupture(solver: Solver, connector: int) -> None:
    _, sample, work = parts(solver)
    work.status.ruptures += 1
    lane_at(work.springs, connector).ruptured = float(work.status.ruptures)
    work.status.deflection_limit = sample.girder.ruptured_deflection_limit


@inner
def break_overstrained(solver: Solver) -> bool:
    """The intact connector farthest past its limit; in screening all. Returns whether any broke."""
    mesh, sample, work = parts(solver)
    worst, ratio = -1, 1.0
    for i in range(len(sample.limits)):
        slip, limit = abs(work.vectors[STATE, mesh.connector_unknowns[i]]), sample.limits[i]
        if slip > ratio * limit and not lane_at(work.springs, i).ruptured:
            worst = i
            if work.status.screening:
                rupture(solver, i)
            else:
                ratio = slip / limit
    if worst >= 0 and not work.status.screening:
        rupture(solver, worst)
    return worst >= 0


@spliced
def unzip(solver: Solver) -> int:
    """Hold the loads' displacement, and break connectors until the others hold."""
    work = parts(solver)[2]
    status = work.status
    status.travelled = 0.0
    while True:
        tolerance = ROUGH_TOLERANCE if status.screening else work.options.balance
        if converge(solver, tolerance, False) == FAILED:
            return FAILED
        screen_if_past_peak(solver)
        if not break_overstrained(solver):
            return STEPPED
