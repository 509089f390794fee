"""Store the converged states of a path."""

from composite_fe.beam.solver.kernel.deflection import update_deflections
from composite_fe.beam.solver.kernel.handle import Solver, parts
from composite_fe.beam.solver.kernel.layout import STATE
from composite_fe.jit import inner
from composite_fe.simd import lane_at


@inner
def record(solver: Solver) -> None:
    """Count the present state as a step, and store it if there is room."""
    mesh, _, work = parts(solver)
    trace = work.trace
    step = work.status.steps
    work.status.steps += 1
    if step >= len(trace.stages):
        return
    update_deflections(solver)
    trace.stages[step] = work.status.stage
    size = work.vectors.shape[1]
    row = trace.states[step]
    for i in range(size):
        row[i] = work.vectors[STATE, i]
    for p in range(mesh.sections):
        section = lane_at(work.sections, p)
        row[size + 2 * p], row[size + 2 * p + 1] = section.steel_moment, section.deflection
    for i in range(len(mesh.connector_unknowns)):
        spring, at = lane_at(work.springs, i), size + 2 * mesh.sections + 3 * i
        row[at], row[at + 1], row[at + 2] = spring.force, spring.accumulated, spring.ruptured
