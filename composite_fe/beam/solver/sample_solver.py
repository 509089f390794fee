"""Solve checked samples in chunks."""

import math
from dataclasses import dataclass, replace

import numpy as np

from composite_fe.arrays import FloatArray, IntArray
from composite_fe.beam.model.beam import Beam
from composite_fe.beam.model.fields import Fields
from composite_fe.beam.solver.approximation import approximations
from composite_fe.beam.solver.discretisation import Discretised, discretise
from composite_fe.beam.solver.girders import build_girders
from composite_fe.beam.solver.kernel import layout
from composite_fe.beam.solver.kernel.layout import Mesh, Records, Sample
from composite_fe.beam.solver.kernel_call import aimed, path_options, solve_corrected, some_rows
from composite_fe.beam.solver.mesh import build_layout
from composite_fe.beam.solver.reduction import sample_models
from composite_fe.beam.solver.section_lamellae import Cuts
from composite_fe.threads import run_in_chunks

# Shares of the usual step with which a path that diverged is tried again. The last is also
# short enough for the tightest tolerances.
_SECOND_TRIES = (0.37, 0.08)


@dataclass(frozen=True)
class WeakestLink:
    """Connectors rupture when their summed hazard reaches exp(`log_threshold`), one per sample.

    `tables` has shape (1 or samples, 2, points): increasing slips as shares of a connector's limit,
    and the logarithm of the hazard at each.
    """

    log_threshold: FloatArray
    tables: FloatArray

    def rows(self, rows: slice | IntArray) -> "WeakestLink":
        tables = self.tables if len(self.tables) == 1 else self.tables[rows]
        return WeakestLink(self.log_threshold[rows], tables)

    def applied_to(self, girders: Sample) -> Sample:
        girder = np.broadcast_to(girders.girder, len(self.log_threshold)).copy()
        girder["log_hazard"] = self.log_threshold
        return girders._replace(girder=girder, hazard=np.ascontiguousarray(self.tables))


@dataclass(frozen=True)
class Request:
    """What is asked of each sample, as the arguments of `ultimate_loads` say.

    With a `link` the first rupture follows from the connectors' summed hazard. `approximation`
    picks one of the beam's `approximations` in the place of the exact model.
    """

    workers: int | None = None
    gradient: bool = False
    stop_at: float | FloatArray = math.inf
    utilisation: bool = False
    link: WeakestLink | None = None
    approximation: int | None = None

    def rows(self, rows: slice | IntArray) -> "Request":
        """Of some of the samples."""
        stop_at = self.stop_at[rows] if isinstance(self.stop_at, np.ndarray) else self.stop_at
        return replace(self, stop_at=stop_at, link=self.link and self.link.rows(rows))


def _girders(model: Discretised, fields: Fields, request: Request, cuts: Cuts) -> Sample:
    girders = build_girders(fields, cuts) if fields.samples else model.girder
    girders = aimed(girders, request.stop_at, model.guesses(girders.loads))
    return girders if request.link is None else request.link.applied_to(girders)


def _solve_fully(
    beam: Beam, mesh: Mesh, model: Discretised, girders: Sample, request: Request, count: int
) -> tuple[Records, FloatArray]:
    def solved(some: Sample, count: int, pace: float) -> tuple[Records, FloatArray]:
        options = path_options(
            beam, pace, halts=True, differentiates=request.gradient, surveys=request.utilisation
        )
        return solve_corrected(mesh, some, options, count, model.correction)

    outcomes, derivatives = solved(girders, count, model.pace)
    for share in _SECOND_TRIES:
        if len(rows := np.flatnonzero(outcomes["limit"] == layout.DIVERGED)):
            again = solved(some_rows(girders, rows), len(rows), share * model.pace)
            outcomes[rows], derivatives[rows] = again
    return outcomes, derivatives


def solve_samples(fields: Fields, count: int, request: Request) -> tuple[Records, FloatArray]:
    """What was asked of the outcomes, and any derivatives by each connector's three values."""
    beam, moved = fields.beam, fields.moves_stations()
    plain = fields.samples and not moved
    model, reduction = sample_models(beam) if plain else (discretise(beam), None)
    if plain and request.approximation is not None:
        reduction = approximations(beam)[request.approximation].reduction
    kept = [
        "factor",
        "limit",
        *["hazard_slope"] * request.gradient,
        *["utilisations"] * request.utilisation,
    ]
    outcomes = np.zeros(count, [(name, layout.OUTCOME[name]) for name in kept])
    derivatives = np.empty((count, 3 * request.gradient, model.girder.limits.shape[1]))

    def solve_fully(rows: IntArray, some: Fields, mesh: Mesh) -> None:
        own = replace(model, girder=build_girders(some, model.cuts)) if moved else model
        girders = _girders(own, some, request.rows(rows), model.cuts)
        solved, derivatives[rows] = _solve_fully(beam, mesh, model, girders, request, len(rows))
        outcomes[rows] = solved[kept]

    def solve_range(start: int, stop: int) -> None:
        chunk, rows = slice(start, stop), np.arange(start, stop)
        if reduction is not None:
            girders = _girders(model, fields.rows(chunk), request.rows(chunk), reduction.cuts)
            solved, derivatives[chunk], missed = reduction.solve(
                beam, girders, len(rows), request.gradient, request.utilisation
            )
            outcomes[chunk], rows = solved[kept], rows[missed]
        for row in rows if moved else ():
            one = fields.laid_out(int(row))
            solve_fully(np.array([row]), one, build_layout(one.beam, model.refinement).mesh)
        if len(rows) and not moved:
            solve_fully(rows, fields.rows(rows), model.layout.mesh)

    run_in_chunks(solve_range, count, request.workers)
    factor, limit = outcomes["factor"], outcomes["limit"]
    factor[limit == layout.NO_LIMIT], factor[limit == layout.DIVERGED] = np.inf, np.nan
    stopped = (limit == layout.TARGET) | (factor > request.stop_at)
    factor[:], limit[stopped] = np.where(stopped, request.stop_at, factor), layout.TARGET
    if request.gradient:
        derivatives[stopped] = outcomes["hazard_slope"][stopped] = 0.0
    return outcomes, derivatives
