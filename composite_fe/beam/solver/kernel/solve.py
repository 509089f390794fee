"""The entry to the solver: a batch of samples, one after the other."""

from composite_fe.arrays import FloatArray
from composite_fe.beam.solver.kernel import layout
from composite_fe.beam.solver.kernel.handle import Solver, handle_of, parts, put_sample
from composite_fe.beam.solver.kernel.layout import Mesh, Record, Records, Sample, Work
from composite_fe.beam.solver.kernel.stages import solve_sample
from composite_fe.beam.solver.kernel.vectors import clear
from composite_fe.jit import inner, lean_entry, spliced


@inner
def _report(
    solver: Solver, ending: int, scale: float, outcome: Record, derivatives: FloatArray
) -> None:
    work = parts(solver)[2]
    status = work.status
    outcome.limit, outcome.where = status.best_limit, status.best_where
    if status.best_limit == layout.TARGET:
        outcome.limit = layout.PEAK
    if ending == layout.DIVERGED or ending == layout.NO_LIMIT or ending == layout.TARGET:
        outcome.limit = ending
    outcome.ending, outcome.last_where = -1 if status.screening else ending, status.where
    outcome.step, outcome.steps = status.best_step, status.steps
    outcome.iterations, outcome.hazard_slope = status.iterations, scale * status.hazard_slope
    for limit in range(len(work.utilisations)):
        outcome.utilisations[limit] = work.utilisations[limit]
    clear(work.utilisations)
    for row in range(len(derivatives)):
        for i in range(derivatives.shape[1]):
            derivatives[row, i] = scale * work.derivatives[row, i]
        clear(work.derivatives[row])


@spliced
def _sample_at(batch: Sample, i: int) -> Sample:
    return Sample(
        batch.girder[min(i, len(batch.girder) - 1)],
        batch.steel[min(i, len(batch.steel) - 1)],
        batch.slab[min(i, len(batch.slab) - 1)],
        batch.bars[min(i, len(batch.bars) - 1)],
        batch.stiffnesses[min(i, len(batch.stiffnesses) - 1)],
        batch.resistances[min(i, len(batch.resistances) - 1)],
        batch.limits[min(i, len(batch.limits) - 1)],
        batch.loads[min(i, len(batch.loads) - 1)],
        batch.curve[min(i, len(batch.curve) - 1)],
        batch.hazard[min(i, len(batch.hazard) - 1)],
    )


@lean_entry
def solve_batch(
    mesh: Mesh, batch: Sample, work: Work, outcomes: Records, derivatives: FloatArray
) -> None:
    """Fill `outcomes` and `derivatives`, whose shape is (samples, 3 or 0, connectors)."""
    solver = handle_of((mesh, _sample_at(batch, 0), work))
    for i in range(len(outcomes)):
        put_sample(solver, _sample_at(batch, i))
        ending, outcomes[i].factor, scale = solve_sample(solver)
        _report(solver, ending, scale, outcomes[i], derivatives[i])
